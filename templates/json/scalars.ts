import { alternatives, describeValue } from '../errors.js';
import { isDate } from '../native.js';
import { decodeBase64, encodeBase64, isBytes } from '../values/binary.js';
import { isRecord, symmetric, type Shape } from './shape.js';

/** A value that JSON holds as it is. */
export function plain(expected: string, test: (data: unknown) => boolean): Shape {
  return symmetric(
    () => expected,
    test,
    (data, walk) => (test(data) ? data : walk.mismatch(data, expected)),
  );
}

export const string = /* @__PURE__ */ plain('a string', (data) => typeof data === 'string');
export const boolean = /* @__PURE__ */ plain('a boolean', (data) => typeof data === 'boolean');
export const never = /* @__PURE__ */ plain('nothing', () => false);

interface Spelling {
  /** The one key of the object that holds the text in a union. */
  tag: string;
  value: string;
  json: string;
  /** Both give undefined for what is not of the type. */
  format(value: unknown): string | undefined;
  parse(text: string): unknown;
}

/** A value that JSON holds as a string. */
function spelled(spelling: Spelling): Shape {
  const { tag } = spelling;
  const untagged = (json: unknown): unknown =>
    isRecord(json) && Object.keys(json).length === 1 ? json[tag] : undefined;
  const parse = (text: unknown): unknown => (typeof text === 'string' ? spelling.parse(text) : undefined);
  return {
    expected: (side) => (side === 'value' ? spelling.value : `{ "${tag}": ${spelling.json} }`),
    fits: (data, side) => (side === 'value' ? spelling.format(data) : parse(untagged(data))) !== undefined,
    write: (value, walk, isTagged) => {
      const text = spelling.format(value);
      if (text === undefined) return walk.mismatch(value, spelling.value);
      return isTagged ? { [tag]: text } : text;
    },
    read: (json, walk) => {
      const text = untagged(json) ?? json;
      return parse(text) ?? walk.mismatch(text, spelling.json);
    },
  };
}

function numberShape(): Shape {
  const specials = new Map(Object.entries({ NaN: NaN, INF: Infinity, '-INF': -Infinity, '-0': -0 }));
  const special = spelled({
    tag: '$number',
    value: 'a number',
    json: 'a number, "NaN", "INF", "-INF" or "-0"',
    format: (value) => [...specials].find(([, other]) => Object.is(value, other))?.[0],
    parse: (text) => specials.get(text),
  });
  return {
    expected: () => 'a number',
    fits: (data, side) => typeof data === 'number' || special.fits(data, side),
    write: (value, walk, isTagged) =>
      Number.isFinite(value) && !Object.is(value, -0) ? value : special.write(value, walk, isTagged),
    read: (json, walk) => (typeof json === 'number' ? json : special.read(json, walk)),
  };
}

function bigintShape(): Shape {
  const digits = spelled({
    tag: '$bigint',
    value: 'a bigint',
    json: 'an integer in a string',
    format: (value) => (typeof value === 'bigint' ? String(value) : undefined),
    parse: (text) => (/^-?\d+$/.test(text) ? BigInt(text) : undefined),
  });
  // Stored JSON has a number where the schema once had narrower bounds.
  return {
    ...digits,
    read: (json, walk) => (Number.isSafeInteger(json) ? BigInt(json as number) : digits.read(json, walk)),
  };
}

export const number = /* @__PURE__ */ numberShape();
export const bigint = /* @__PURE__ */ bigintShape();

export const bytes = /* @__PURE__ */ spelled({
  tag: '$bytes',
  value: 'a Uint8Array',
  json: 'base64 data',
  format: (value) => (isBytes(value) ? encodeBase64(value) : undefined),
  parse: decodeBase64,
});

function formatDate(value: unknown): string | undefined {
  return isDate(value) && !Number.isNaN(value.getTime()) ? value.toISOString() : undefined;
}

export const date = /* @__PURE__ */ spelled({
  tag: '$date',
  value: 'a valid Date',
  json: 'a time such as "2030-01-31T12:00:00.000Z"',
  format: formatDate,
  // Date alone would take 30 February, and read a time with no zone differently on each machine.
  parse: (text) => {
    const value = new Date(text);
    return formatDate(value) === text.replace(/(:\d\d)Z$/, '$1.000Z') ? value : undefined;
  },
});

function attempt<T>(step: () => T): T | undefined {
  try {
    return step();
  } catch {
    return undefined;
  }
}

/** A type of the user's, as the text that it has in XML. */
export function converted<T>(name: string, parse: (text: string) => T, format: (value: T) => string): Shape {
  const textOf = (value: unknown): string | undefined => {
    const text: unknown = value === null ? undefined : attempt(() => format(value as T));
    return typeof text === 'string' ? text : undefined;
  };
  const shape = spelled({
    tag: `$${name}`,
    value: `a value of ${name}`,
    json: `the text of a value of ${name}`,
    format: textOf,
    parse: (text) => attempt(() => parse(text)),
  });
  /** A format function may take anything, so a value counts as this type only if it comes back as it was. */
  const comesBack = (value: unknown): boolean => {
    const text = textOf(value);
    const again = text === undefined ? undefined : attempt(() => parse(text));
    if (again === undefined || again === null) return false;
    return textOf(again) === text && Object.getPrototypeOf(again) === Object.getPrototypeOf(value);
  };
  return { ...shape, fits: (data, side) => (side === 'value' ? comesBack(data) : shape.fits(data, side)) };
}

/** An enumeration, from its values or from the constant that lists them. */
export function oneOf(base: Shape, listing: readonly unknown[] | Readonly<Record<string, unknown>>): Shape {
  const values = new Set(Object.values(listing));
  const expected = (): string => alternatives([...values].map(describeValue));
  const check: Shape['read'] = (value, walk) => {
    if (!values.has(value) && base.fits(value, 'value'))
      walk.report('not-in-enumeration', `Found ${describeValue(value)}, expected ${expected()}`);
    return value;
  };
  return {
    expected,
    fits: (data, side) => (side === 'value' ? values.has(data) : base.fits(data, side)),
    write: (value, walk, isTagged) => base.write(check(value, walk), walk, isTagged),
    read: (json, walk) => check(base.read(json, walk), walk),
  };
}
