import { describeValue, placelessError, XmlError, type Issue, type IssueCode } from '../errors.js';

/** What `JSON.stringify` and `JSON.parse` give back unchanged. */
export type JsonValue = string | number | boolean | null | JsonValue[] | { [key: string]: JsonValue };

export interface JsonOptions {
  /** Reports each issue and goes on, where converting would stop at the first. The result may then not fit its type. */
  onIssue?: ((issue: Issue) => void) | undefined;
}

/** How the values of one TypeScript type look as JSON. */
export interface Shape {
  /** Completes "expected …", for a value and for its JSON. */
  readonly expected: (side: Side) => string;
  /** In a union, `isTagged` makes the JSON say which member it is. */
  readonly write: (value: unknown, walk: Walk, isTagged?: boolean) => unknown;
  readonly read: (json: unknown, walk: Walk) => unknown;
  /** Whether a value of a union, or its JSON, is of this member. */
  readonly fits: (data: unknown, side: Side) => boolean;
  /** What a property of this shape is where it is absent. Without this, it is required. */
  readonly whenAbsent?: () => unknown;
}

export type Side = 'value' | 'json';

export function isRecord(data: unknown): data is Record<string, unknown> {
  return typeof data === 'object' && data !== null && !Array.isArray(data);
}

const SHALLOW = 16;
const DEEP = 256;

/** One conversion, in either direction. It knows the path, as a JSON Pointer. */
export class Walk {
  /** Which side is being converted. */
  readonly side: Side;
  private readonly options: JsonOptions;
  private readonly steps: (string | number)[] = [];
  /** The objects that are being converted, below the first few levels. */
  private readonly ancestors = new Set<object>();
  /** How many of the steps were taken before the stack was last unwound. */
  private readonly unwoundAt: number = 0;
  private readonly postponed: (() => void)[] = [];

  constructor(side: Side, options: JsonOptions) {
    this.side = side;
    this.options = options;
  }

  convert(shape: Shape, data: unknown, isTagged = false): unknown {
    return this.side === 'value' ? shape.write(data, this, isTagged) : shape.read(data, this);
  }

  /** Converts all of the data, also what `descend` has put off. */
  run(shape: Shape, data: unknown): unknown {
    const result = this.convert(shape, data);
    for (const task of this.postponed) task();
    return result;
  }

  /** Runs `fill`, which converts the properties of `data`: at once, or later where the stack has grown deep. */
  descend(data: object, fill: () => void): void {
    if (this.steps.length < SHALLOW) return fill();
    if (this.ancestors.has(data)) throw placelessError('limit-exceeded', 'The data holds itself');
    this.ancestors.add(data);
    if (this.steps.length - this.unwoundAt < DEEP) fill();
    else {
      const state = { steps: [...this.steps], ancestors: new Set(this.ancestors), unwoundAt: this.steps.length };
      this.postponed.push(() => (Object.assign(this, state), fill()));
    }
    this.ancestors.delete(data);
  }

  /** Converts a property or an item. */
  into(step: string | number, shape: Shape, data: unknown, isTagged = false): unknown {
    this.steps.push(step);
    const result = this.side === 'value' ? shape.write(data, this, isTagged) : shape.read(data, this);
    this.steps.pop();
    return result;
  }

  report(code: IssueCode, message: string, step?: string): void {
    const steps = step === undefined ? this.steps : [...this.steps, step];
    const path = steps.map((one) => `/${String(one).replaceAll('~', '~0').replaceAll('/', '~1')}`).join('');
    const issue = { code, message, path, line: 0, column: 0 };
    if (this.options.onIssue === undefined) throw new XmlError(issue);
    this.options.onIssue(issue);
  }

  /** Reports data that is not of a shape, and returns what of it can be kept: text, as lenient reading leaves it. */
  mismatch(data: unknown, expected: string): string | undefined {
    this.report('invalid-value', `Found ${describeValue(data)}, expected ${expected}`);
    return typeof data === 'string' ? data : undefined;
  }
}

/** A shape that converts alike in both directions, given the walk's side. */
export function symmetric(
  expected: Shape['expected'],
  fits: Shape['fits'],
  convert: (data: unknown, walk: Walk, isTagged?: boolean) => unknown,
): Shape {
  return { expected, fits, write: convert, read: convert };
}

/** Made on first use, so that types can refer to one another in any order. */
export function lazy<T>(make: () => T): () => T {
  let made: T | undefined;
  return () => (made ??= make());
}
