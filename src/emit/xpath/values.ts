/** The code for an XPath value, with what is known of it. */
import type { Shape } from '../../schema/xpath/library.js';
import type { Variable } from '../../schema/xpath/model.js';
import { call, Code, code, id, join, type Value } from '../code.js';

export interface Compiled {
  code: Code;
  shape: Shape;
  /** Whether it is known to be a document node. */
  isDocument?: boolean;
  /** Where it is a run of child steps: what it starts from, and the names. */
  childSteps?: Code[];
}

/** What an expression can see where it stands. */
export interface Place {
  focus?: { item: Compiled; position: Code; size: Code };
  current?: Compiled;
  variables: ReadonlyMap<Variable, Compiled>;
  /** How many focuses are around it, which keeps their names apart. */
  depth: number;
}

export const NOWHERE: Place = { variables: new Map(), depth: 0 };

/** The top of an expression, where a node is both the context and the current one. */
export function placeAt(name: string, isDocument = false): Place {
  const item: Compiled = { code: id(name), shape: 'node', isDocument };
  return { ...NOWHERE, focus: { item, position: code`1`, size: code`1` }, current: item };
}

/** A call to the XPath runtime. */
export function xp(name: string, ...operands: Value[]): Code {
  return call(code`xp.${id(name)}`, ...operands);
}

export function isNodes({ shape }: Compiled): boolean {
  return shape === 'node' || shape === 'nodes';
}

export function isNumber({ shape }: Compiled): boolean {
  return shape === 'count' || shape === 'double';
}

/** The shape of one of its items. */
export function itemShape({ shape }: Compiled): Shape {
  return shape === 'nodes' ? 'node' : shape === 'strings' ? 'string' : shape === 'count' ? 'any' : shape;
}

/** The shape of any number of its items. */
export function listShape(value: Compiled): Shape {
  return isNodes(value) ? 'nodes' : itemShape(value) === 'string' ? 'strings' : 'any';
}

/** Whether code uses an identifier, so that none is declared in vain. */
export function mentions({ text }: Code, name: Code): boolean {
  if (!text.includes(name.text)) return false;
  const bare = text.replace(/^\s*\/\/.*|'(?:[^'\\]|\\.)*'/gm, '');
  return new RegExp(`(?<![\\p{ID_Continue}$.])${name.text.replaceAll('$', '\\$')}(?![\\p{ID_Continue}$])`, 'u').test(
    bare,
  );
}

/** An arrow function, with only the parameters that it needs. */
export function arrow(parameters: readonly Code[], body: Code): Code {
  const used = parameters.map((parameter) => mentions(body, parameter));
  const needed = parameters
    .slice(0, used.lastIndexOf(true) + 1)
    .map((name, i) => (used[i] ? name : new Code(`_${name.text}`)));
  return code`(${join(needed)}) => ${body}`;
}

/** A comment of one line. It must start with words of ours, so that no text becomes a pragma. */
export function lineComment(text: string): Code {
  return new Code(`// ${text.replace(/[\s\p{C}]+/gu, ' ').trim()}`);
}
