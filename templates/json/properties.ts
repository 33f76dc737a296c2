import { isRecord, type Shape, type Side, type Walk } from './shape.js';

export type Properties = Readonly<Record<string, Shape>>;

export interface PropertyRules {
  /** Keys that the caller has dealt with. */
  readonly own: readonly string[];
  /** Whether any property may be absent, and stays so. */
  readonly isPartial?: boolean;
}

function strangersIn(data: Record<string, unknown>, properties: Properties, own: readonly string[]): string[] {
  return Object.keys(data).filter(
    (key) => data[key] !== undefined && !Object.hasOwn(properties, key) && !own.includes(key),
  );
}

/** Converts the properties of `data` into `target`. As in XML, a value's other properties are no part of it. */
export function convertProperties(
  data: Record<string, unknown>,
  target: Record<string, unknown>,
  properties: Properties,
  walk: Walk,
  { own, isPartial }: PropertyRules,
): Record<string, unknown> {
  if (walk.side === 'json') {
    for (const key of strangersIn(data, properties, own))
      walk.report('unknown-element', 'Found a property that the type does not have', key);
  }
  walk.descend(data, () => {
    for (const name in properties) {
      const shape = properties[name]!;
      let result: unknown;
      if (data[name] !== undefined) result = walk.into(name, shape, data[name]);
      else if (isPartial) continue;
      else if (shape.whenAbsent === undefined) walk.report('missing-element', 'A required property is missing', name);
      else if (walk.side === 'json') result = shape.whenAbsent();
      if (result !== undefined) target[name] = result;
    }
  });
  return target;
}

/** For objects in a union that do not say what they are. */
export function hasProperties(data: unknown, properties: Properties, side: Side, rules: PropertyRules): boolean {
  if (!isRecord(data) || strangersIn(data, properties, rules.own).length > 0) return false;
  return Object.entries(properties).every(([name, shape]) =>
    data[name] === undefined
      ? rules.isPartial === true || shape.whenAbsent !== undefined
      : side === 'json' || shape.fits(data[name], side),
  );
}
