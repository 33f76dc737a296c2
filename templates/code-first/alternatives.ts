/** Tells which subtype, or which alternative of a union, a value is. */
import { isRecord } from './containers.js';
import { misfit } from './conversion.js';

/** For each alternative: whether the value is one, or how well it fits, which is above 0 where it does at all. */
type Fits<K extends string> = Record<K, boolean | number>;

/** As `instanceof`, which would narrow a base to `never` where a subclass adds nothing to it. */
export function isInstance(value: object, type: { prototype: object }): boolean {
  return Object.prototype.isPrototypeOf.call(type.prototype, value);
}

export function isOneOf(value: unknown, values: readonly unknown[]): boolean {
  return values.includes(value);
}

/**
 * The type that loses the fewest of an object's properties fits best, then the one whose literals it has,
 * then the smallest. A key that can hold just one literal has to hold it.
 */
export function fitOf(
  value: unknown,
  keys: readonly string[],
  literals: Record<string, readonly unknown[]> = {},
): number {
  if (!isRecord(value)) return 0;
  const present = keys.filter((key) => value[key] !== undefined).length;
  let matches = 0;
  for (const [key, allowed] of Object.entries(literals)) {
    if (allowed.includes(value[key])) matches++;
    else if (allowed.length === 1) return 0;
  }
  return 1 + present + (matches + 1 / (keys.length + 2)) / 1000;
}

/** Of those that fit equally well, the first. */
export function bestFit<K extends string>(fits: Fits<K>): K | undefined {
  let best: K | undefined;
  let most = 0;
  for (const kind in fits) {
    const fit = fits[kind] === true ? Infinity : Number(fits[kind]);
    if (fit > most) [best, most] = [kind, fit];
  }
  return best;
}

export function refuseType(value: unknown, expected: string): never {
  throw misfit(value, expected, 'invalid-type');
}

/** A value as the `{ kind, value }` of the alternative that it fits. */
export function itemOf<T = { kind: string; value: unknown }>(value: unknown, fits: Fits<string>, expected: string): T {
  return { kind: bestFit(fits) ?? refuseType(value, expected), value } as T;
}

/** The record of a choice, in which just this branch is set. */
export function branchOf<T>({ kind, value }: { kind: string; value: unknown }): T {
  return { [kind]: value } as T;
}

/** The value of the one branch that is set. */
export function chosenOf<T>(branches: object): T {
  return Object.entries(branches).find(([key, value]) => value !== undefined && key !== '$unknown')?.[1] as T;
}
