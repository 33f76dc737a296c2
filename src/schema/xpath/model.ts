/** An XPath expression, with its names resolved and its abbreviations written out. */
import type { Axis } from '../../../templates/xpath/axes.js';
import type { NodeKind } from '../../../templates/xpath/nodes.js';

export type { Axis, NodeKind };

/** Each part that is left out matches all. */
export interface NodeTest {
  kind?: NodeKind;
  namespace?: string;
  local?: string;
  /** The prefix that it was written with, which code is named after. */
  prefix?: string;
  /** The built-in type in `element(name, type)`. */
  type?: string;
  /** The test in `document-node(element(name))`. */
  root?: NodeTest;
}

export interface SequenceType {
  /** As it is written. */
  name: string;
  min: number;
  max: number;
  /** The local name of a built-in type. */
  atomic?: string;
  node?: NodeTest;
}

export interface Variable {
  name: string;
  /** A global one has one value for a whole document, and an `item` runs through the items of its `value`. */
  kind: 'global' | 'local' | 'item' | 'parameter';
  value?: Expression;
  /** Whether the context item of its value is known to be a node. */
  isAtNode?: boolean;
}

export interface UserFunction {
  name: string;
  parameters: { variable: Variable; type: SequenceType | undefined }[];
  type: SequenceType | undefined;
  body: Expression;
}

/** All the `xsl:key` elements of one name. */
export interface Key {
  name: string;
  parts: { match: Expression; use: Expression }[];
}

/** XML that is read when generating. A fragment is the content of the one element in `xml`. */
export interface EmbeddedXml {
  name: string;
  xml: string;
  isFragment: boolean;
}

export interface Step {
  kind: 'step';
  axis: Axis;
  test: NodeTest;
  predicates: Expression[];
}

export type Expression =
  | Step
  | { kind: 'string'; value: string }
  | { kind: 'number'; type: 'integer' | 'decimal' | 'double'; text: string }
  | { kind: 'regex'; source: string; flags: string }
  | { kind: 'variable'; variable: Variable }
  | { kind: 'context' }
  | { kind: 'root' }
  | { kind: 'embedded'; content: EmbeddedXml }
  | { kind: 'sequence'; operands: Expression[] }
  /** These evaluate `right` for each item of `left`. */
  | { kind: 'path' | 'map' | 'filter'; left: Expression; right: Expression }
  | { kind: 'operator'; operator: string; operands: Expression[] }
  | { kind: 'if'; operands: [test: Expression, then: Expression, otherwise: Expression] }
  | { kind: 'for' | 'some' | 'every' | 'let'; variable: Variable; body: Expression }
  | {
      kind: 'cast' | 'castable';
      operands: [Expression];
      type: string;
      isOptional: boolean;
      prefixes?: Record<string, string>;
    }
  | { kind: 'instance' | 'treat' | 'convert'; operands: [Expression]; type: SequenceType }
  | { kind: 'call'; name: string; operands: Expression[] }
  | { kind: 'invoke'; target: UserFunction; operands: Expression[] }
  | { kind: 'key'; key: Key; operands: [values: Expression, top: Expression] };

/** An expression with the text that it was parsed from. */
export interface XPath {
  text: string;
  expression: Expression;
}

/** What an expression's names may refer to. */
export interface StaticContext {
  prefixes: ReadonlyMap<string, string>;
  /** That of elements and types that have no prefix. */
  defaultNamespace?: string;
  /** Names are as `{namespace}local`. */
  variable?(name: string): Variable | undefined;
  userFunction?(name: string, arity: number): UserFunction | undefined;
  /** Given where XSLT's functions are available. */
  key?(name: string): Key | undefined;
  /** Given where documents can be read. It returns why, where this one cannot. */
  document?(location: string): EmbeddedXml | string;
}

/** A fault that is found without a document. */
export class StaticError extends Error {}

export const CONTEXT: Expression = { kind: 'context' };
export const ROOT: Expression = { kind: 'root' };
export const EMPTY: Expression = { kind: 'sequence', operands: [] };
/** What `//` stands for. */
export const ANY_DEPTH: Step = { kind: 'step', axis: 'descendant-or-self', test: {}, predicates: [] };

export function stringLiteral(value: string): Expression {
  return { kind: 'string', value };
}

export function callOf(name: string, ...operands: Expression[]): Expression {
  return { kind: 'call', name, operands };
}

export function pathOf(first: Expression, ...steps: Expression[]): Expression {
  return steps.reduce((left, right) => ({ kind: 'path', left, right }), first);
}

export function sequenceOf(operands: Expression[]): Expression {
  return operands.length === 1 ? operands[0]! : { kind: 'sequence', operands };
}
