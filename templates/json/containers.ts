import { alternatives } from '../errors.js';
import { isRecord, symmetric, type Shape } from './shape.js';

export function optional(shape: Shape): Shape {
  return defaulted(shape, () => undefined);
}

export function defaulted(shape: Shape, whenAbsent: () => unknown): Shape {
  return { ...shape, whenAbsent };
}

/** The values of a list type. */
export function list(item: Shape): Shape {
  return symmetric(
    () => 'an array',
    (data, side) => Array.isArray(data) && (side === 'json' || data.every((one) => item.fits(one, side))),
    (data, walk, isTagged) => {
      if (!Array.isArray(data)) return walk.mismatch(data, 'an array');
      const items: unknown[] = [];
      for (let i = 0; i < data.length; i++) {
        const converted = walk.into(i, item, data[i], isTagged);
        if (converted !== undefined) items.push(converted);
      }
      return items;
    },
  );
}

/** A property that is an empty array where it is absent. */
export function repeated(item: Shape): Shape {
  return defaulted(list(item), () => []);
}

/** An object with any keys. */
export function dictionary(entry: Shape): Shape {
  return symmetric(
    () => 'an object',
    isRecord,
    (data, walk) => {
      if (!isRecord(data)) return walk.mismatch(data, 'an object');
      const entries = Object.entries(data).map(([key, one]) => [key, walk.into(key, entry, one)] as const);
      return Object.fromEntries(entries.filter(([, one]) => one !== undefined));
    },
  );
}

/** `shape`, or something that stays as it is and cannot be taken for it. */
function besides(shape: Shape, what: string, test: (data: unknown) => boolean): Shape {
  return symmetric(
    (side) => `${shape.expected(side)} or ${what}`,
    (data, side) => test(data) || shape.fits(data, side),
    (data, walk, isTagged) => (test(data) ? data : walk.convert(shape, data, isTagged)),
  );
}

export function nullable(shape: Shape): Shape {
  return besides(shape, 'null', (data) => data === null);
}

/** An entry of mixed content. */
export function textOr(element: Shape): Shape {
  return besides(element, 'a string', (data) => typeof data === 'string');
}

/** A value of the first member that fits. Members that JSON has no type for are tagged, so that none is mistaken. */
export function union(...members: Shape[]): Shape {
  const expected: Shape['expected'] = (side) => alternatives(members.map((member) => member.expected(side)));
  return symmetric(
    expected,
    (data, side) => members.some((member) => member.fits(data, side)),
    (data, walk) => {
      const member = members.find((one) => one.fits(data, walk.side));
      return member ? walk.convert(member, data, true) : walk.mismatch(data, expected(walk.side));
    },
  );
}
