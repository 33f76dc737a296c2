/** What is known of a type's fields, for values that people build by hand. Values that were read need none of it. */
import { alternatives, explainOverflow, placelessError, quote } from '../errors.js';
import { force, type Lazy } from '../lazy.js';

export type Shape = Lazy<ShapeTable>;

export interface ShapeTable {
  /** The class name of a type in a hierarchy. */
  readonly $type?: string;
  readonly isAbstract?: boolean;
  readonly base?: Shape;
  /** Those that have other fields than this one. */
  readonly subtypes?:
    { shapes: readonly Shape[]; pick(value: FieldValues, declared: Shape): Shape | undefined } | undefined;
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

export type FieldValues = Record<string, unknown>;

interface Indexed extends ShapeTable {
  index?: { rules: Map<string, FieldRule>; names: string[] };
}

/** All fields, inherited ones too. */
export function fieldsOf(shape: Shape): NonNullable<Indexed['index']> {
  const table: Indexed = force(shape);
  if (table.index !== undefined) return table.index;
  const rules = new Map(table.base && fieldsOf(table.base).rules);
  for (const [name, rule] of Object.entries(table.fields ?? {}))
    rules.set(name, typeof rule === 'function' ? { isRequired: true, shape: rule } : rule);
  return (table.index = { rules, names: [...rules.keys()] });
}

/** Whether a field's value is more than its absence. */
export function holdsData(value: unknown): boolean {
  return value !== undefined && typeof value !== 'function' && !(Array.isArray(value) && value.length === 0);
}

export function isRuntimeKey(key: string): boolean {
  return /^\$(?:type|unknown|nil)$/.test(key);
}

/** The keys of a value that hold data, but are none of the shape's fields. */
export function strayKeys(value: object, shape: Shape): string[] {
  const { rules } = fieldsOf(shape);
  return Object.keys(value).filter(
    (key) => !rules.has(key) && !isRuntimeKey(key) && holdsData((value as FieldValues)[key]),
  );
}

/** Why an object cannot stand for the shape: it has data, but none of the fields. Other extra keys are ignored. */
export function describeForeign(value: object, shape: Shape): string | undefined {
  const { names } = fieldsOf(shape);
  for (let i = 0; i < names.length; i++) if (names[i]! in value) return undefined;
  // A promise or a map has its data in no key.
  const kind = (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag];
  const [key] = strayKeys(value, shape);
  const found = key !== undefined ? `an object with ${quote(key)}` : kind && `a ${kind}`;
  const fields = alternatives(names.filter((name) => name !== '$type'));
  return found ? `Found ${found} and none of the fields here; expected ${fields}` : undefined;
}

/**
 * Whether a constructor makes its own class, which extends `base`, and no derived one, whose fields it does not know.
 * Naming the class in its own body would make bundlers rename it.
 */
export function makesOwnClass(made: object, base: object = Function.prototype): boolean {
  return Object.getPrototypeOf(made) === base;
}

/** For the constructor of a type that needs no field, since its value would be empty and yet valid. */
export function checkInit(init: object, shape: Shape, made: object, base?: object): void {
  const message = makesOwnClass(made, base) && describeForeign(init, shape);
  if (message) throw placelessError('invalid-value', message);
}

/** Whether it is an object of no class, from any realm. */
export function isLiteral(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

function filledIn(value: unknown, declared: Shape | undefined): unknown {
  if (declared === undefined || typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) {
    const items = value.map((item) => filledIn(item, declared));
    return items.every((item, i) => Object.is(item, value[i])) ? value : items;
  }
  if (!isLiteral(value) || '$nil' in value) return value;
  const given = value as FieldValues;
  let result = given;
  const fill = (name: string, shape: Shape | undefined, make?: () => unknown): void => {
    const field = given[name] === undefined ? make?.() : filledIn(given[name], shape);
    if (!Object.is(field, given[name])) (result = result === given ? { ...given } : result)[name] = field;
  };
  const { kinds, subtypes } = force(declared);
  const kind = String(given['kind']);
  if (kinds !== undefined) fill('value', Object.hasOwn(kinds, kind) ? kinds[kind] : undefined);
  else {
    const shape = subtypes ? subtypes.pick(given, declared) : declared;
    // Filling in a value that the writer will refuse would hide its fault.
    if (shape !== undefined && !describeForeign(given, shape))
      for (const [name, rule] of fieldsOf(shape).rules) fill(name, rule.shape, rule.fill);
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
    const { rules, names } = fieldsOf(shape);
    for (const name in force(shape).fields) {
      const given = (init as FieldValues)[name];
      const value = filledIn(given, rules.get(name)!.shape);
      if (Object.is(value, given)) continue;
      if (result === init) result = Object.fromEntries(names.map((key) => [key, result[key]]));
      result[name] = value;
    }
  } catch (error) {
    // A value that overflows the stack is left to the writer, which says where it contains itself.
    if (explainOverflow(error) === error) throw error;
  }
  return result as T;
}
