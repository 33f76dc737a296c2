/** What is known of a type's fields, for values that people build by hand. Values that were read need none of it. */
import { explainOverflow } from '../errors.js';
import { force, type Lazy } from '../lazy.js';

export type Shape = Lazy<ShapeTable>;

export interface ShapeTable {
  /** The class name of a type in a hierarchy. */
  readonly $type?: string;
  readonly isAbstract?: boolean;
  readonly base?: Shape;
  /** Those that have other fields than this one. */
  readonly subtypes?: readonly Shape[];
  /** Those that the type itself declares. */
  readonly fields?: Readonly<Record<string, FieldRule | Shape>>;
  /** For `{ kind, value }`: the shape of each kind of value that has something to fill in. */
  readonly kinds?: Readonly<Record<string, Shape>>;
}

/** A required field with a shape is given as just that shape. */
export interface FieldRule {
  readonly isRequired: boolean;
  /** That of its value or its items, where they have something to fill in. */
  readonly shape?: Shape | undefined;
  /** Makes what it is where it is left out. */
  readonly fill?: () => unknown;
}

export const REQUIRED: FieldRule = { isRequired: true };
export const OPTIONAL: FieldRule = { isRequired: false };

export function optional(shape: Shape): FieldRule {
  return { isRequired: false, shape };
}

export function array(shape?: Shape): FieldRule {
  return { isRequired: false, shape, fill: () => [] };
}

export function preset(fill: () => unknown): FieldRule {
  return { isRequired: false, fill };
}

type FieldValues = Record<string, unknown>;

interface Indexed extends ShapeTable {
  index?: { rules: Map<string, FieldRule>; names: string[]; ownNested: [string, Shape][] };
}

/** All fields, inherited ones too. */
export function fieldsOf(shape: Shape): NonNullable<Indexed['index']> {
  const table: Indexed = force(shape);
  if (table.index !== undefined) return table.index;
  const rules = new Map(table.base && fieldsOf(table.base).rules);
  for (const [name, rule] of Object.entries(table.fields ?? {}))
    rules.set(name, typeof rule === 'function' ? { isRequired: true, shape: rule } : rule);
  const ownNested = Object.keys(table.fields ?? {}).flatMap((name): [string, Shape][] => {
    const { shape: nested } = rules.get(name)!;
    return nested ? [[name, nested]] : [];
  });
  return (table.index = { rules, names: [...rules.keys()], ownNested });
}

/** Whether a field's value is more than its absence. */
export function holdsData(value: unknown): boolean {
  return value !== undefined && typeof value !== 'function' && !(Array.isArray(value) && value.length === 0);
}

/** The keys of a value that hold data, but are none of the shape's fields. */
export function strayKeys(value: object, shape: Shape): string[] {
  const { rules } = fieldsOf(shape);
  return Object.keys(value).filter(
    (key) => !rules.has(key) && !/^\$(?:type|unknown|nil)$/.test(key) && holdsData((value as FieldValues)[key]),
  );
}

function descendantShapes(shape: Shape): Shape[] {
  return force(shape).subtypes?.flatMap((subtype) => [subtype, ...descendantShapes(subtype)]) ?? [];
}

/** What a value with no `$type` may be, where it sets fields that only derived types have. */
export interface Inference {
  keys: string[];
  candidates: Shape[];
}

export function inferSubtype(value: object, base: Shape): Inference | undefined {
  const stray = force(base).subtypes === undefined ? [] : strayKeys(value, base);
  if (stray.length === 0) return undefined;
  const descendants = descendantShapes(base);
  const keys = stray.filter((key) => descendants.some((shape) => fieldsOf(shape).rules.has(key)));
  if (keys.length === 0) return undefined;
  const holders = descendants.filter(
    (shape) => !force(shape).isAbstract && keys.every((key) => fieldsOf(shape).rules.has(key)),
  );
  const whole = holders.filter((shape) =>
    [...fieldsOf(shape).rules].every(
      ([name, { isRequired }]) => !isRequired || (value as FieldValues)[name] !== undefined,
    ),
  );
  const fitting = whole.length > 0 ? whole : holders;
  // A type that only adds what the value does not set fits no better than its base.
  const refinements = new Set(fitting.flatMap(descendantShapes));
  return { keys, candidates: fitting.filter((shape) => !refinements.has(shape)) };
}

/** Whether it is an object of no class, from any realm. */
export function isLiteral(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

/** The shape that a literal has where `declared` is expected. Undefined where the writer will have to refuse it. */
function actualShape(value: FieldValues, declared: Shape): Shape | undefined {
  const name = value['$type'];
  if (name !== undefined) {
    if (name === force(declared).$type) return declared;
    const named = descendantShapes(declared).find((shape) => force(shape).$type === name);
    if (named !== undefined) return named;
  }
  const inference = inferSubtype(value, declared);
  if (inference !== undefined) return inference.candidates.length === 1 ? inference.candidates[0] : undefined;
  const isForeign = fieldsOf(declared).names.every((key) => !(key in value)) && strayKeys(value, declared).length > 0;
  return isForeign ? undefined : declared;
}

function filledIn(value: unknown, declared: Shape): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => filledIn(item, declared));
    return items.every((item, i) => Object.is(item, value[i])) ? value : items;
  }
  if (!isLiteral(value) || '$nil' in value) return value;
  const given = value as FieldValues;
  let result = given;
  const fill = (name: string, shape: Shape | undefined, make?: () => unknown): void => {
    const field = given[name] === undefined ? make?.() : shape ? filledIn(given[name], shape) : given[name];
    if (!Object.is(field, given[name])) (result = result === given ? { ...given } : result)[name] = field;
  };
  const { kinds } = force(declared);
  const kind = String(given['kind']);
  if (kinds !== undefined) fill('value', Object.hasOwn(kinds, kind) ? kinds[kind] : undefined);
  else {
    const shape = actualShape(given, declared);
    if (shape !== undefined) for (const [name, rule] of fieldsOf(shape).rules) fill(name, rule.shape, rule.fill);
  }
  return result;
}

/**
 * For a constructor: `init`, with the arrays, defaults and fixed values that the literals in the shape's own fields
 * leave out, at any depth. A complete value stays the same object.
 */
export function complete<T>(init: object, shape: Shape): T {
  let result = init as FieldValues;
  try {
    for (const [name, nested] of fieldsOf(shape).ownNested) {
      const given = (init as FieldValues)[name];
      const value = filledIn(given, nested);
      if (Object.is(value, given)) continue;
      if (result === init) result = Object.fromEntries(fieldsOf(shape).names.map((key) => [key, result[key]]));
      result[name] = value;
    }
  } catch (error) {
    // A value that overflows the stack is left to the writer, which says where it contains itself.
    if (explainOverflow(error) === error) throw error;
  }
  return result as T;
}
