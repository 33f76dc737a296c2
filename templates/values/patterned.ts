import { collapse } from '../xml/characters.js';
import { LinearPattern, type PatternState } from './linear-pattern.js';
import { Fault, NO_SCOPE, settled, simpleType, type SimpleType } from './simple-type.js';

/** Ways to write one value: each is a row of slots, and each slot is filled with one of its options. */
type Wording = string[][];

const ZEROS = /* @__PURE__ */ Array.from({ length: 41 }, (_, count) => '0'.repeat(count));

function signs(text: string): string[] {
  return text.startsWith('-') ? ['-'] : /^0*$/.test(text) ? ['', '+', '-'] : ['', '+'];
}

function floatSpellings(text: string): Wording[] {
  const [, whole, fraction = '', exponent = '0'] = /^-?(\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(text) ?? [];
  if (whole === undefined) return [];
  const sign = text.startsWith('-') ? ['-'] : ['', '+'];
  const digits = (whole + fraction).replace(/^0+/, '');
  const scale = Number(exponent) - fraction.length + digits.length;
  const significant = digits.replace(/0+$/, '');
  const spellings: Wording[] = [];
  // `point` digits stand before the point; the exponent makes up the difference.
  for (const point of new Set([scale, 1, ...Array.from({ length: 41 }, (_, i) => (i <= 20 ? i : 20 - i))])) {
    if (Math.abs(point) > 400) continue;
    const before = significant.slice(0, Math.max(point, 0)).padEnd(point, '0');
    const after = '0'.repeat(Math.max(-point, 0)) + significant.slice(Math.max(point, 0));
    const power = String(scale - point);
    const heads: Wording[] = [[sign, ZEROS, [`${before}.${after || (before ? '' : '0')}`], ZEROS]];
    if (after === '') heads.unshift([sign, ZEROS, [before || '0']]);
    for (const head of heads) {
      if (power === '0') spellings.push(head);
      spellings.push([...head, ['E', 'e'], signs(power), ZEROS, [power.replace('-', '')]]);
    }
  }
  return spellings;
}

function wordingsOf(text: string, primitive: string): Wording[] {
  const asIs = [[text]];
  if (primitive === 'boolean') return [[[text, text === 'true' ? '1' : '0']]];
  if (primitive === 'hexBinary') return [[...text].map((digit) => [digit, digit.toLowerCase()])];
  if (primitive === 'float' || primitive === 'double') return [asIs, ...floatSpellings(text)];
  if (primitive !== 'decimal') return [asIs];
  const number = [signs(text), ZEROS, [text.replace(/^[+-]/, '')]];
  return [asIs, number, text.includes('.') ? [...number, ZEROS] : [...number, ['.'], ZEROS]];
}

/** Walks the patterns through every spelling of each word, keeping one text for each point reached. */
function* fittingTexts(patterns: LinearPattern[], words: Wording[][]): Generator<string> {
  type Progress = Map<string, { text: string; states: PatternState[] }>;
  const extend = (from: Progress, options: string[]): Progress => {
    const to: Progress = new Map();
    for (const { text, states } of from.values()) {
      for (const option of options) {
        const next = states.map((state, i) => patterns[i]!.after(state, option));
        const key = next.map((state) => state?.key).join('/');
        if (!next.includes(undefined) && !to.has(key))
          to.set(key, { text: text + option, states: next as PatternState[] });
      }
    }
    return to;
  };
  let progress: Progress = new Map([['', { text: '', states: patterns.map((pattern) => pattern.start) }]]);
  for (const [index, spellings] of words.entries()) {
    const from = index === 0 ? progress : extend(progress, [' ']);
    progress = new Map();
    for (const slots of spellings) {
      for (const [key, reached] of slots.reduce(extend, from)) if (!progress.has(key)) progress.set(key, reached);
    }
  }
  for (const { text, states } of progress.values()) if (states.every((state) => state.isComplete)) yield text;
}

/**
 * Patterns on a type whose values do not keep their spelling. Where the usual one does not match,
 * writing looks for one that does, such as 00123 for the number 123 under `\d{5}`.
 */
export function patterned<T>(base: SimpleType<T>, shown: string, ...sources: RegExp[]): SimpleType<T> {
  const expected = `a match for ${shown}`;
  const patterns = sources.map((source) => new LinearPattern(source));
  const matches = (text: string): boolean => patterns.every((pattern) => pattern.test(text));
  return simpleType<T>(
    '',
    (text, scope) => {
      const value = base.parse(text, scope);
      if (value instanceof Fault || matches(typeof value === 'string' ? value : collapse(text))) return value;
      return new Fault('facet-violation', expected, value);
    },
    (value, scope) => {
      const text = base.format(value, scope);
      if (typeof text !== 'string' || matches(text)) return text;
      const atoms = typeof value === 'string' ? [] : base.atoms(value);
      const words = text.split(' ').map((word, i) => wordingsOf(word, atoms[i]?.primitive ?? 'string'));
      for (const other of fittingTexts(patterns, words)) {
        if (!(base.parse(other, NO_SCOPE) instanceof Fault)) return other;
      }
      return new Fault('facet-violation', expected, text);
    },
    (value) => base.atoms(value),
    { isPlain: settled(base).isPlain, isIdFree: base.isIdFree },
  );
}
