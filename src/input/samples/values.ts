/** Finds the narrowest built-in type that holds a set of texts and writes each of them back unchanged. */
import { date, dateTime, duration, gYearMonth, time } from '../../../templates/values/dates.js';
import { int, long } from '../../../templates/values/numbers.js';
import { Fault, NO_SCOPE, type SimpleType } from '../../../templates/values/simple-type.js';
import { allBindings, type Bindings } from '../../../templates/xml/bindings.js';
import { collapse, intern, isNcName } from '../../../templates/xml/characters.js';

/** Longer texts are strings, so no more than this need be read of any. */
export const LONGEST_TYPED_TEXT = 100;
/** Some validators hold no more digits than this. */
const MOST_DIGITS = 24;
const MOST_LISTED_VALUES = 12;
const LONGEST_LISTED_VALUE = 40;
/** How often values must occur on average to count as a closed list. */
const LEAST_REPETITION = 1.5;

// A plus sign or a leading zero marks a code or a phone number, and a number would lose it.
const INTEGER = /^(?:0|-?[1-9]\d*)$/;
const DECIMAL = /^-?(?:0|[1-9]\d*)(?:\.\d+)?$/;
const SCIENTIFIC = /^-?((?:0|[1-9]\d*)(?:\.\d+)?)(?:[eE][+-]?\d+)?$/;
const NOT_FINITE = /^(?:-?INF|NaN)$/;
/** `1e5` and `12E4` are as likely to be codes. */
const CLEARLY_A_NUMBER = /\.|\d[eE][+-]/;

type Test = (text: string, bindings: Bindings) => boolean;

function parsing(type: SimpleType<unknown>, layout: RegExp): Test {
  return (text) => layout.test(text) && !(type.parse(text, NO_SCOPE) instanceof Fault);
}

function numeral(layout: RegExp): Test {
  return (text) => layout.test(text) && (text.length <= MOST_DIGITS || text.replace(/\D/g, '').length <= MOST_DIGITS);
}

const significantDigits = (mantissa: string): string => mantissa.replace(/\D/g, '').replace(/^0+|0+$/g, '');

function isExactDouble(text: string): boolean {
  const mantissa = SCIENTIFIC.exec(text)?.[1];
  if (mantissa === undefined) return NOT_FINITE.test(text);
  const value = Number(text);
  if (value !== 0 && Number.isFinite(value) && mantissa.length <= 15 && Math.abs(value) > 1e-300) return true;
  const digits = significantDigits(mantissa);
  // C and Java print 17 digits where fewer would do.
  const printed = [value.toExponential(), value.toExponential(16)];
  return Number.isFinite(value) && printed.some((form) => significantDigits(form.split('e')[0]!) === digits);
}

/** With a second prefix for the namespace, the name could be written back with the other one. */
function isPrefixedName(text: string, bindings: Bindings): boolean {
  const colon = text.indexOf(':');
  const namespace = colon > 0 ? bindings.resolve(text.slice(0, colon)) : undefined;
  if (namespace === undefined || !isNcName(text.slice(colon + 1))) return false;
  return allBindings(bindings).filter(([, bound]) => bound === namespace).length === 1;
}

/** The narrowest first. */
const TYPES: [name: string, holds: Test][] = [
  ['boolean', (text) => text === 'true' || text === 'false'],
  ['int', parsing(int, INTEGER)],
  ['long', parsing(long, INTEGER)],
  ['integer', numeral(INTEGER)],
  ['decimal', numeral(DECIMAL)],
  ['double', isExactDouble],
  ['date', parsing(date, /^\d{4}-\S+$/)],
  ['dateTime', parsing(dateTime, /^\d{4}-\S+$/)],
  ['time', parsing(time, /^\S+$/)],
  ['gYearMonth', parsing(gYearMonth, /^(?:19|20)\d\d-\d\d$/)],
  ['duration', parsing(duration, /^-?P(?:\w|\d\.\d)+$/)],
  ['QName', isPrefixedName],
];

/** What is known of the texts at one place. Its size has a bound, and the order of the texts is lost. */
export class Values {
  private count = 0;
  private types = TYPES;
  private hasClearNumber = false;
  /** Undefined once the texts are too many or too long for an enumeration. */
  private listed: Set<string> | undefined = new Set();

  add(text: string, bindings: Bindings): void {
    this.count++;
    if (text.length > LONGEST_TYPED_TEXT) this.types = [];
    if (this.types.length > 0) {
      if (!this.types.every(([, holds]) => holds(text, bindings)))
        this.types = this.types.filter(([, holds]) => holds(text, bindings));
      this.hasClearNumber ||= CLEARLY_A_NUMBER.test(text);
    }
    this.list(text);
  }

  absorb(other: Values): void {
    this.count += other.count;
    this.types = this.types.filter((type) => other.types.includes(type));
    this.hasClearNumber ||= other.hasClearNumber;
    if (other.listed === undefined) this.listed = undefined;
    for (const text of other.listed ?? []) this.list(text);
  }

  /** The local name of a built-in type. */
  get type(): string {
    const name = this.count > 0 ? this.types[0]?.[0] : undefined;
    return name === undefined || (name === 'double' && !this.hasClearNumber) ? 'string' : name;
  }

  /** The texts, where they are a few short strings that recur. */
  get enumeration(): string[] | undefined {
    const { listed, count } = this;
    if (this.type !== 'string' || listed === undefined || count === 0) return undefined;
    return count >= listed.size * LEAST_REPETITION ? [...listed].sort() : undefined;
  }

  private list(text: string): void {
    if (this.listed === undefined || this.listed.has(text)) return;
    const isWord = text !== '' && text.length <= LONGEST_LISTED_VALUE && text === collapse(text);
    if (isWord && this.listed.size < MOST_LISTED_VALUES) this.listed.add(intern(text));
    else this.listed = undefined;
  }
}
