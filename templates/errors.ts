import type { XmlAttribute, XmlElement } from './data.js';

/** What kind of fault an issue reports. Codes never change; messages may. */
export type IssueCode =
  | 'malformed-xml'
  | 'bad-encoding'
  | 'limit-exceeded'
  | 'wrong-root'
  | 'unknown-element'
  | 'unknown-attribute'
  | 'unexpected-element'
  | 'unexpected-text'
  | 'out-of-order'
  | 'missing-element'
  | 'missing-attribute'
  | 'too-many'
  | 'choice-conflict'
  | 'invalid-value'
  | 'facet-violation'
  | 'not-in-enumeration'
  | 'invalid-type'
  | 'invalid-nil'
  | 'invalid-character'
  | 'circular-reference'
  | 'duplicate-id'
  | 'duplicate-key'
  | 'invalid-key'
  | 'dangling-reference'
  | 'assertion-failed'
  | 'rule-violation'
  | 'rule-error';

/** One way in which a document or a value fails to fit the schema. */
export interface Issue {
  code: IssueCode;
  message: string;
  /** Local names from the root, such as `/order/item[2]/@sku`. The first of its name has no index. */
  path: string;
  /** Counted from 1, or 0 for an issue found while writing. */
  line: number;
  column: number;
  /** The element that the schema has no place for. */
  element?: XmlElement;
  /** The attribute that the schema has no place for. */
  attribute?: XmlAttribute;
  /** The object read from the element that held `element` or `attribute`, with its fields filled. */
  target?: object;
}

/** What reading and writing throw. */
export class XmlError extends Error implements Issue {
  override readonly name = 'XmlError';
  readonly code: IssueCode;
  readonly path: string;
  readonly line: number;
  readonly column: number;
  /** The message without the place. */
  readonly reason: string;

  constructor(issue: Issue) {
    const place = [issue.path, issue.line > 0 && `line ${issue.line}, column ${issue.column}`];
    const where = place.filter(Boolean).join(', ');
    super(where ? `${issue.message} (at ${where})` : issue.message);
    this.code = issue.code;
    this.path = issue.path;
    this.line = issue.line;
    this.column = issue.column;
    this.reason = issue.message;
    // Until the stack has been turned into text, it holds on to the reader, and so to the whole document.
    void this.stack;
  }
}

/** An error about the input or the options as a whole. */
export function placelessError(code: IssueCode, message: string): XmlError {
  return new XmlError({ code, message, path: '', line: 0, column: 0 });
}

/** Engines differ in what they throw where the stack runs out, but all say so. */
export function explainOverflow(error: unknown): unknown {
  if (!(error instanceof Error) || !/call stack|recursion/i.test(error.message) || error.name === 'XmlError')
    return error;
  return placelessError('limit-exceeded', 'The document nests deeper than the stack allows; lower limits.depth');
}

/** Text as it stands in a message: quoted, and cut where it is long. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text);
}

/** Any value as it stands in a message. */
export function describeValue(value: unknown): string {
  if (typeof value === 'string') return quote(value);
  if (Array.isArray(value)) return 'an array';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null) return 'an object';
  return typeof value === 'bigint' ? `${value}n` : String(value);
}

/** "a, b or c", cut where the list is long. */
export function alternatives(words: readonly string[]): string {
  if (words.length > 12) return `${words.slice(0, 10).join(', ')} or ${words.length - 10} others`;
  if (words.length < 2) return words[0] ?? 'nothing';
  return `${words.slice(0, -1).join(', ')} or ${words.at(-1)}`;
}
