/** Guesses at values of an atomic type, from its facets. The caller keeps those that the type accepts. */
import { encodeBase64, encodeHex } from '../../../templates/values/binary.js';
import { collapse } from '../../../templates/xml/characters.js';
import { BOUNDS, countOf, derivesFrom, facetsOf, primitiveOf } from '../../schema/facets.js';
import type { SimpleType } from '../../schema/model.js';

const LANGUAGES = ['en', 'de', 'fr', 'en-US', 'de-CH'];

/** `wish`, or the nearest length that the facets allow. */
export function lengthFor(type: SimpleType, wish: number): number {
  const facets = facetsOf(type);
  const [least = 0, most = Infinity] = [countOf(facets, 'minLength'), countOf(facets, 'maxLength')];
  return countOf(facets, 'length') ?? Math.max(least, Math.min(wish, most));
}

function fitted(type: SimpleType, stem: string, suffix: string): string {
  const characters = [...stem];
  const room = Math.max(0, lengthFor(type, characters.length + suffix.length) - suffix.length);
  return characters.slice(0, room).join('') + 'x'.repeat(Math.max(0, room - characters.length)) + suffix;
}

function words(type: SimpleType, stem: string, round: number): string[] {
  const letter = String.fromCharCode(0x61 + (round % 26));
  return [fitted(type, stem, round === 0 ? '' : `${round + 1}`), ...(round > 0 ? [fitted(type, stem, letter)] : [])];
}

/** A decimal, moved by so many units of the given decimal place. */
function shifted(decimal: string, units: number, place: number): string {
  const [whole = '', fraction = ''] = decimal.split('.');
  const scale = Math.max(place, fraction.length);
  const sum =
    BigInt(`${whole.replace(/^[+-]?/, '$&0')}${fraction.padEnd(scale, '0')}`) +
    BigInt(units) * 10n ** BigInt(scale - place);
  const digits = (sum < 0n ? -sum : sum).toString().padStart(scale + 1, '0');
  const point = digits.length - scale;
  return `${sum < 0n ? '-' : ''}${digits.slice(0, point)}.${digits.slice(point)}`.replace(/\.?0*$/, '');
}

function numbersNear(limit: string, round: number): string[] {
  if (!/^[+-]?\d*\.?\d*$/.test(limit)) return [1, 1.5, 0.5].map((factor) => `${Number(limit) * factor ** (round + 1)}`);
  const finest = (limit.split('.')[1]?.length ?? 0) + 1;
  const places = [...new Set([0, 1, 2, finest - 1, finest])];
  const near = places.flatMap((place) => [shifted(limit, round + 1, place), shifted(limit, -round - 1, place)]);
  const whole = `${limit.split('.')[0]}.0`;
  return [shifted(limit, 0, 0), ...[0, round + 1, -round - 1].map((units) => shifted(whole, units, 0)), ...near];
}

/** A date or a dateTime some days, seconds and tenths of a second away, which may change several of its fields. */
function instantsNear(text: string, round: number): string[] {
  const [, day, clock, zone] = /^(\d{4}-\d\d-\d\d)(T[\d:.]+)?(.*)$/.exec(text) ?? [];
  if (day === undefined) return [];
  const start = Date.parse(`${day}${clock ?? 'T00:00:00'}Z`);
  return [86_400_000, -86_400_000, 1000, -1000, 100].map((step) => {
    const moved = new Date(start + step * (round + 1)).toISOString();
    return (clock ? moved.replace(/(?:\.000)?Z$/, '') : moved.slice(0, 10)) + zone;
  });
}

/** A date or a duration with each of its fields in turn a little higher and a little lower. */
function timesNear(text: string, round: number): string[] {
  const near = [...text.replace(/(?:Z|[+-]\d\d:\d\d)$/, '').matchAll(/\d+/g)].flatMap(({ 0: field, index }) =>
    [round + 1, -round - 1].map((step) => {
      const moved = `${BigInt(field) + BigInt(step)}`.padStart(field.length, '0');
      return text.slice(0, index) + moved + text.slice(index + field.length);
    }),
  );
  const longer = /P.*[^S]$/.test(text) ? [`${text}${text.includes('T') ? '' : 'T'}${round + 1}S`] : [];
  return [text, ...instantsNear(text, round), ...near, ...longer];
}

const EXAMPLES: Record<string, string[]> = {
  dateTime: ['2024-01-15T09:30:00Z', '2024-01-15T09:30:00', '2024-01-15T09:30:00+01:00', '2024-01-15T09:30:00.000Z'],
  date: ['2024-01-15', '2024-01-15Z', '2024-01-15+01:00'],
  time: ['09:30:00', '09:30:00Z', '09:30:00+01:00'],
  gYearMonth: ['2024-01', '2024-01Z'],
  gYear: ['2024', '2024Z'],
  gMonthDay: ['--01-15', '--01-15Z'],
  gMonth: ['--01', '--01Z'],
  gDay: ['---15', '---15Z'],
  duration: ['P1D', 'PT1H', 'P1Y', 'PT1S'],
};

function bytes(type: SimpleType, round: number): Uint8Array {
  return Uint8Array.from({ length: lengthFor(type, 3) }, (_, i) => (i < 4 ? (round + 1) >> (8 * i) : 0));
}

/** Each round has new guesses. `hint` is a name, from which strings are made. */
export function guessesFor(type: SimpleType, hint: string, round: number): string[] {
  const primitive = primitiveOf(type);
  const limits = BOUNDS.flatMap((name) => facetsOf(type).single.get(name) ?? []).map(({ text }) => collapse(text));
  switch (primitive) {
    case 'boolean':
      return ['true', 'false', '1', '0'];
    case 'decimal':
    case 'float':
    case 'double':
      return [`${round + 1}`, ...limits.flatMap((limit) => numbersNear(limit, round)), `${-round}`];
    case 'hexBinary':
      return [encodeHex(bytes(type, round))];
    case 'base64Binary':
      return [encodeBase64(bytes(type, round))];
    case 'anyURI':
      return words(type, lengthFor(type, 40) < 40 ? 'uri' : 'https://example.com/', round);
    case 'QName':
      return words(type, hint, round);
    // These name declarations, which only an enumeration or a DOCTYPE could supply.
    case 'NOTATION':
      return [];
    case 'string':
    case 'any':
      if (derivesFrom(type, 'ENTITY')) return [];
      if (derivesFrom(type, 'language')) return [LANGUAGES[round] ?? `x-${round}`, ...words(type, 'x', round)];
      return words(type, hint, round);
    default:
      return [...EXAMPLES[primitive]!, ...limits].flatMap((text) => (round === 0 ? text : timesNear(text, round - 1)));
  }
}
