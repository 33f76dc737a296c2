import { alternatives } from '../errors.js';
import { isSpace } from '../xml/characters.js';
import { formatNumbers, parseNumbers } from './number-lists.js';
import { Fault, NO_SCOPE, restrict, settled, simpleType, type Numeric, type SimpleType } from './simple-type.js';
import { ENTITY, IDREF, NMTOKEN } from './strings.js';
import { verbatimOfFirst } from './verbatim.js';

/** Items with spaces between them. */
export function list<T>(item: SimpleType<T>): SimpleType<T[]> {
  const numeric = settled(item).numeric as Numeric<T> | undefined;
  const ofEach = (fault: Fault): Fault => new Fault(fault.code, () => `a list, each item ${fault.expected}`);
  return simpleType<T[]>(
    '',
    (text, scope) => {
      if (numeric !== undefined) {
        const numbers = parseNumbers(text, item, scope);
        return numbers instanceof Fault ? ofEach(numbers) : numbers;
      }
      const values: T[] = [];
      for (let start = 0, end = 0; start < text.length; start = ++end) {
        while (end < text.length && !isSpace(text.charCodeAt(end))) end++;
        if (end === start) continue;
        const value = item.parse(text.slice(start, end), scope);
        if (value instanceof Fault) return ofEach(value);
        values.push(value);
      }
      return values;
    },
    (values, scope) => {
      if (!Array.isArray(values)) return new Fault('invalid-value', 'an array');
      const digits = numeric && formatNumbers(values, numeric);
      if (digits !== undefined) return digits;
      const words: string[] = [];
      for (const value of values) {
        const word = item.format(value, scope);
        if (typeof word !== 'string') return ofEach(word);
        if (!/^[^ \t\n\r]+$/.test(word))
          return new Fault('invalid-value', 'list items that are not empty and hold no space');
        words.push(word);
      }
      return words.join(' ');
    },
    (values) => values.flatMap((value) => item.atoms(value)),
    { isPlain: item.isPlain, isIdFree: item.isIdFree },
  );
}

/** A value of the first member that takes it. */
export function union<T extends unknown[]>(...members: { [K in keyof T]: SimpleType<T[K]> }): SimpleType<T[number]> {
  const types: SimpleType<T[number]>[] = members.map(settled);
  const ofNone = (attempt: (type: SimpleType<T[number]>) => unknown): Fault =>
    new Fault('invalid-value', () =>
      alternatives([...new Set(types.map((type) => (attempt(type) as Fault).expected))]),
    );

  /** An earlier member may take a number's usual digits for something else, as a boolean takes 1. */
  function unmistakable(text: string, value: unknown, index: number): string {
    if (typeof value !== 'number' && typeof value !== 'bigint') return text;
    const isSafe = (candidate: string): boolean =>
      types.every((type, i) => {
        const other = i < index ? type.parse(candidate, NO_SCOPE) : value;
        return other instanceof Fault || other === value;
      });
    if (isSafe(text)) return text;
    const others = [text.replace(/\d/, '0$&'), `+${text}`, `${text}.0`, `${text}E0`];
    return others.find((other) => isSafe(other) && types[index]!.parse(other, NO_SCOPE) === value) ?? text;
  }

  return simpleType<T[number]>(
    '',
    (text, scope) => {
      for (const type of types) {
        const value = type.parse(text, scope);
        if (!(value instanceof Fault) || value.code === 'limit-exceeded') return value;
      }
      return ofNone((type) => type.parse(text, scope));
    },
    (value, scope) => {
      for (let i = 0; i < types.length; i++) {
        const text = types[i]!.format(value, scope);
        if (typeof text === 'string') return typeof value === 'string' || i === 0 ? text : unmistakable(text, value, i);
      }
      return ofNone((type) => type.format(value, NO_SCOPE));
    },
    (value) => types.find((type) => typeof type.format(value, NO_SCOPE) === 'string')?.atoms(value) ?? [],
    {
      isPlain: types.every(({ isPlain }) => isPlain),
      isIdFree: types.every(({ isIdFree }) => isIdFree),
      verbatim: verbatimOfFirst(types.map(({ verbatim }) => verbatim)),
      words: types[0]?.words,
      constants: types[0]?.constants,
    },
  );
}

/* @__NO_SIDE_EFFECTS__ */
function nonEmptyList(item: SimpleType<string>): SimpleType<string[]> {
  return restrict(list(item), (values) => (values.length === 0 ? 'at least 1 item' : undefined));
}

export const NMTOKENS = nonEmptyList(NMTOKEN);
export const IDREFS = nonEmptyList(IDREF);
export const ENTITIES = nonEmptyList(ENTITY);
/** XSD 1.1's type with no values. */
export const error = /* @__PURE__ */ union<never[]>();
