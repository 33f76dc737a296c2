/** Decides which integer types a JavaScript number can hold. */
import { enumerationOf } from '../schema/evaluate.js';
import { checksOf, rootOf, type Check } from '../schema/facets.js';
import type { SimpleType } from '../schema/model.js';

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** The built-in types whose values are bigints, with their bounds. */
const RANGES: Record<string, { least?: bigint; most?: bigint }> = {
  integer: {},
  positiveInteger: { least: 1n },
  nonNegativeInteger: { least: 0n },
  negativeInteger: { most: -1n },
  nonPositiveInteger: { most: 0n },
  long: { least: -(2n ** 63n), most: 2n ** 63n - 1n },
  unsignedLong: { least: 0n, most: 2n ** 64n - 1n },
};

function rangeOf(type: SimpleType): { least?: bigint; most?: bigint } | undefined {
  const root = rootOf(type);
  return root.isBuiltin ? RANGES[root.name!.local] : undefined;
}

export function hasBigintBase(type: SimpleType): boolean {
  return rangeOf(type) !== undefined;
}

function isSafe(value: bigint | undefined): value is bigint {
  return value !== undefined && value >= -SAFE && value <= SAFE;
}

function ownBounds(type: SimpleType, side: '<' | '>'): bigint[] {
  return checksOf(type).flatMap((check) => {
    if (check.measure !== 'value' || !check.relation.startsWith(side)) return [];
    return BigInt(check.limit) + (check.relation === '<' ? -1n : check.relation === '>' ? 1n : 0n);
  });
}

export function fitsNumber(type: SimpleType): boolean {
  const { least, most } = rangeOf(type)!;
  if (checksOf(type).some((check) => check.measure === 'digits' && check.limit <= 15)) return true;
  if (enumerationOf(type)?.every(({ value }) => isSafe(value as bigint))) return true;
  return [least, ...ownBounds(type, '>')].some(isSafe) && [most, ...ownBounds(type, '<')].some(isSafe);
}

/** The built-in base's own bounds, where the type is read as a number and its facets do not imply them. */
export function impliedChecks(type: SimpleType): Check[] {
  const { least, most } = rangeOf(type)!;
  const bound = (relation: '>=' | '<=', limit: bigint | undefined): Check[] =>
    isSafe(limit) && ownBounds(type, relation[0] as '<' | '>').length === 0
      ? [{ measure: 'value', order: 'number', relation, limit: `${limit}` }]
      : [];
  return [...bound('>=', least), ...bound('<=', most)];
}
