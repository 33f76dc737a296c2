/** Finds the types that derive from another. */
import { force } from '../lazy.js';
import type { Tag } from '../xml/tag.js';
import { infoOf, listed, type ComplexType, type Derivation } from './complex-type.js';
import { fieldsOf, strayKeys, type FieldValues, type Shape, type ShapeTable } from './shape.js';

interface Descendant {
  type: ComplexType;
  derivations: Derivation[];
}

const descendantsByType = new WeakMap<ComplexType, Map<Tag | string | undefined, Descendant>>();

function descendantsOf(base: ComplexType): Map<Tag | string | undefined, Descendant> {
  let found = descendantsByType.get(base);
  if (found !== undefined) return found;
  descendantsByType.set(base, (found = new Map<Tag | string | undefined, Descendant>()));
  const queue: Descendant[] = [{ type: base, derivations: [] }];
  for (const { type: parent, derivations } of queue) {
    for (const type of listed(parent.subtypes).map(infoOf)) {
      const descendant = { type, derivations: [...derivations, type.derivation!] };
      queue.push(descendant);
      found.set(type.name, descendant).set(type.$type, descendant);
    }
  }
  return found;
}

/** The type that an `xsi:type` or a `$type` names in place of `base`, or what was expected instead. */
export function findSubtype(
  base: ComplexType,
  name: Tag | string,
  blocked: readonly Derivation[] = [],
): ComplexType | string {
  const baseName = (typeof name === 'string' ? base.$type : base.name?.local) ?? 'the declared type';
  const found = descendantsOf(base).get(name);
  if (found === undefined) return `${baseName} or a type derived from it`;
  if (found.type.isAbstract) return 'a type that is not abstract';
  const barred = found.derivations.find(
    (derivation) => blocked.includes(derivation) || base.blocks?.includes(derivation),
  );
  return barred === undefined ? found.type : `${baseName}, since the schema blocks its ${barred}s here`;
}

export function concreteSubtypes(base: ComplexType): ComplexType[] {
  return [...new Set([...descendantsOf(base).values()].map(({ type }) => type))].filter((type) => !type.isAbstract);
}

function descendantShapes(shape: Shape): Shape[] {
  return force(shape).subtypes?.shapes.flatMap((subtype) => [subtype, ...descendantShapes(subtype)]) ?? [];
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

/** The shape that a literal has where `declared` is expected. Undefined where the writer will have to refuse it. */
function actualShape(value: FieldValues, declared: Shape): Shape | undefined {
  const name = value['$type'];
  if (name !== undefined) {
    if (name === force(declared).$type) return declared;
    const named = descendantShapes(declared).find((shape) => force(shape).$type === name);
    if (named !== undefined) return named;
  }
  const candidates = inferSubtype(value, declared)?.candidates ?? [declared];
  return candidates.length === 1 ? candidates[0] : undefined;
}

/** The shapes of derived types, with the code that tells them apart, which a schema without any does not need. */
export function subtypes(...shapes: Shape[]): ShapeTable['subtypes'] {
  return { shapes, pick: actualShape };
}
