import type { QName } from '../data.js';
import type { IssueCode } from '../errors.js';
import { DEFAULT_LIMITS, type Limits } from '../limits.js';
import { constantPiece, type Piece } from '../xml/joined-markup.js';
import { collapse } from '../xml/characters.js';
import type { LinearPattern } from './linear-pattern.js';
import { NOTHING_VERBATIM, verbatimForm, verbatimLengths, verbatimMatches, type Verbatim } from './verbatim.js';
import type { Words } from './words.js';

/** What reading a value needs to know of the document around it. */
export interface ReadScope {
  readonly limits: Readonly<Limits>;
  resolvePrefix(prefix: string): string | undefined;
  /** Which of a type's assertions a value fails. Only a validator can tell. */
  failedAssertion?(name: string, atoms: readonly Atom[]): string | undefined;
}

/** What writing a value needs of the document around it. */
export interface WriteScope {
  /** The name with a prefix that is bound to `namespace`. */
  qualify(namespace: string, local: string): string;
}

/** One value of a built-in type. A list has several. */
export interface Atom {
  /** The name of the built-in type, and of the primitive that it derives from. */
  builtin: string;
  primitive: string;
  value: unknown;
}

/** Converts between text and values, and checks both ways. */
export interface SimpleType<T> extends Readonly<Shortcuts> {
  /** The local name of a built-in type; otherwise empty. */
  readonly builtin: string;
  /** The name that the schema gives it. */
  readonly name: QName | undefined;
  parse(this: void, text: string, scope: ReadScope): T | Fault;
  format(this: void, value: T, scope: WriteScope): string | Fault;
  atoms(this: void, value: T): Atom[];
  /** Set until a type that is made on first use has been. */
  readonly make: (() => unknown) | undefined;
}

/** What lets a reader or writer save work on a type's values. */
export interface Shortcuts {
  /** Whether it is known that its texts never hold a character that needs escaping. */
  isPlain: boolean;
  /** Whether it is known to hold no ID, IDREF or ENTITY. */
  isIdFree: boolean;
  verbatim: Verbatim;
  words: Words | undefined;
  numeric: Numeric<never> | undefined;
  /** The markup of some of its values, where it has few. */
  constants: ReadonlyMap<unknown, Piece> | undefined;
}

/** A type whose values are written as plain digits: what holds them, and which of them it takes, if not all. */
export interface Numeric<T> {
  readonly kind: 'double' | 'integer' | 'bigint' | 'decimal';
  readonly fits: ((value: T) => boolean) | undefined;
}

/** Why a text or a value is not of a type. Returned, not thrown, since unions meet many. */
export class Fault {
  declare readonly code: IssueCode;
  /** What the conversion gave, where it was only a facet that failed. */
  declare readonly result: unknown;
  declare private readonly words: string | (() => string);

  /** Words that are costly to put together come as a function, since most faults are never reported. */
  constructor(code: IssueCode, expected: string | (() => string), result?: unknown) {
    this.code = code;
    this.words = expected;
    this.result = result;
  }

  get expected(): string {
    return typeof this.words === 'string' ? this.words : this.words();
  }
}

/** For checking a value outside any document. */
export const NO_SCOPE: ReadScope & WriteScope = {
  limits: DEFAULT_LIMITS,
  resolvePrefix: () => '',
  qualify: (_, local) => local,
};

/** Every simple type comes from here, so that all have one shape. */
export function simpleType<T>(
  builtin: string,
  parse: SimpleType<T>['parse'],
  format: SimpleType<T>['format'],
  atoms: SimpleType<T>['atoms'],
  {
    isPlain = false,
    isIdFree = false,
    verbatim = NOTHING_VERBATIM,
    words,
    numeric,
    constants,
  }: Partial<Shortcuts> = {},
  make?: () => unknown,
): SimpleType<T> {
  return {
    builtin,
    name: undefined,
    isPlain,
    isIdFree,
    verbatim,
    words,
    numeric,
    constants,
    parse,
    format,
    atoms,
    make,
  };
}

/** Those of the values whose usual spelling needs no escaping. */
export function constantsOf(values: readonly unknown[]): Map<unknown, Piece> {
  const plain = values.filter((value) => /^[\w .:/+-]+$/.test(String(value)));
  return new Map(plain.map((value) => [value, constantPiece(String(value))]));
}

export interface Builtin<T> {
  name: string;
  primitive?: string;
  /** Completes "expected …" for text, and for a value where that differs. */
  expected: string;
  expectedValue?: string;
  /** Accepts normalised text alone, so that the usual value is never searched for white space. */
  read: (text: string, scope: ReadScope) => T | Fault | undefined;
  write: (value: T, scope: WriteScope) => string | undefined;
  normalize?: (text: string) => string;
  shortcuts?: Partial<Shortcuts>;
}

export function builtin<T>(definition: Builtin<T>): SimpleType<T> {
  const { name, primitive = name, expected, expectedValue = expected, read, write, normalize = collapse } = definition;
  const badText = new Fault('invalid-value', expected);
  const badValue = new Fault('invalid-value', expectedValue);
  return simpleType<T>(
    name,
    (text, scope) => read(text, scope) ?? read(normalize(text), scope) ?? badText,
    (value, scope) => write(value, scope) ?? badValue,
    (value) => [{ builtin: name, primitive, value }],
    {
      isPlain: definition.shortcuts?.numeric !== undefined,
      isIdFree: !/^(?:ID|ENTITY)/.test(name),
      ...definition.shortcuts,
    },
  );
}

/** A built-in type whose values are strings, as written. `form` is a pattern for the usual ones. */
export function textual(
  name: string,
  primitive: string,
  expected: string,
  form: string,
  isValid: (text: string) => boolean,
  normalize = collapse,
): SimpleType<string> {
  return builtin<string>({
    name,
    primitive,
    expected,
    expectedValue: `a string that holds ${expected}`,
    read: (text) => (isValid(text) ? text : undefined),
    write: (value) => (typeof value === 'string' && isValid(value) ? value : undefined),
    normalize,
    shortcuts: { verbatim: verbatimForm(form) },
  });
}

/** Adds facets to a type. `check` returns what was expected of a value that fails them; `verbatim` texts pass. */
export function restrict<T>(
  base: SimpleType<T>,
  check: (value: T) => string | undefined = () => undefined,
  verbatim = NOTHING_VERBATIM,
): SimpleType<T> {
  const outer = settled(base).numeric as Numeric<T> | undefined;
  const numeric = outer && {
    kind: outer.kind,
    fits: (value: T) => (outer.fits?.(value) ?? true) && check(value) === undefined,
  };
  return simpleType<T>(
    '',
    (text, scope) => {
      const value = base.parse(text, scope);
      if (value instanceof Fault) return value;
      const expected = check(value);
      return expected === undefined ? value : new Fault('facet-violation', expected, value);
    },
    (value, scope) => {
      const text = base.format(value, scope);
      if (typeof text !== 'string') return text;
      const expected = check(value);
      return expected === undefined ? text : new Fault('facet-violation', expected, text);
    },
    (value) => base.atoms(value),
    { isPlain: base.isPlain, isIdFree: base.isIdFree, verbatim, numeric },
  );
}

/** Only strings that match. `shown` is the pattern as the schema writes it. */
export function matching(base: SimpleType<string>, shown: string, pattern: RegExp | LinearPattern): SimpleType<string> {
  const expected = `a match for ${shown}`;
  const verbatim =
    pattern instanceof RegExp
      ? verbatimMatches(base.verbatim, pattern)
      : verbatimMatches(verbatimLengths(base.verbatim, 0, pattern.safeLength), pattern.pattern);
  return restrict(base, (value) => (pattern.test(value) ? undefined : expected), verbatim);
}

/** A type that is made on first use, so that a large schema loads quickly, and in any order. */
export function define<T>(make: () => SimpleType<T>, name?: QName): SimpleType<T> {
  const made = (): SimpleType<T> => Object.assign(type, settled(make()), { builtin: '', name });
  const type: SimpleType<T> = simpleType<T>(
    '',
    (text, scope) => made().parse(text, scope),
    (value, scope) => made().format(value, scope),
    (value) => made().atoms(value),
    {},
    made,
  );
  return Object.assign(type, { name });
}

/** The type, made if it was not, so that its shortcuts can be built on. */
export function settled<T>(type: SimpleType<T>): SimpleType<T> {
  type.make?.();
  return type;
}

/** As the built-in one, which TypeScript has only from 5.4. */
export type NoInfer<T> = [T][T extends unknown ? 0 : never];
