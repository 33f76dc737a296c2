/** The values of XPath, and the conversions that its operators and functions apply to their operands. */
import { quote } from '../errors.js';
import { plainDigits } from '../values/decimals.js';
import { Decimal } from './decimal.js';
import { raise } from './errors.js';
import { NONE, TreeNode } from './nodes.js';

/** A value of any atomic type that JavaScript has nothing for, held as its canonical text. */
export class Atomic {
  /** The name of its built-in type, and of the primitive that it derives from. */
  readonly type: string;
  readonly primitive: string;
  readonly text: string;
  /** That of a QName. */
  readonly namespace: string;

  constructor(type: string, text: string, primitive = type, namespace = '') {
    this.type = type;
    this.primitive = primitive;
    this.text = text;
    this.namespace = namespace;
  }
}

/** A string is an xs:string, and a number an xs:double. */
export type AtomicValue = string | boolean | number | Decimal | Atomic;
export type Item = TreeNode | AtomicValue;

/** An item is the same as the sequence of just that item. */
export type Sequence = Item | readonly Item[];
export type Nodes = TreeNode | readonly TreeNode[];

export function isList(value: Sequence): value is readonly Item[] {
  return Array.isArray(value);
}

export function itemsOf(value: Sequence): readonly Item[] {
  return isList(value) ? value : [value];
}

export function nodeList(nodes: Nodes): readonly TreeNode[] {
  return nodes instanceof TreeNode ? [nodes] : nodes;
}

export function typeNameOf(value: AtomicValue): string {
  return typeof value === 'object' ? value.type : typeof value === 'number' ? 'double' : typeof value;
}

export function primitiveOf(value: AtomicValue): string {
  return value instanceof Atomic ? value.primitive : value instanceof Decimal ? 'decimal' : typeNameOf(value);
}

export function isUntyped(value: AtomicValue): boolean {
  return value instanceof Atomic && value.type === 'untypedAtomic';
}

export function isNumeric(value: Item): boolean {
  return typeof value === 'number' || value instanceof Decimal || (value instanceof Atomic && value.type === 'float');
}

/** The text of a value that counts as a string; otherwise undefined. */
export function textIn(value: Item): string | undefined {
  if (typeof value === 'string') return value;
  if (value instanceof TreeNode) return value.typed === undefined ? value.text : undefined;
  if (!(value instanceof Atomic)) return undefined;
  const { primitive } = value;
  return primitive === 'untypedAtomic' || primitive === 'string' || primitive === 'anyURI' ? value.text : undefined;
}

/** The value of an item that is numeric. */
export function doubleIn(value: AtomicValue): number {
  if (value instanceof Decimal) return value.toNumber();
  return value instanceof Atomic ? Math.fround(Number(value.text.replace('INF', 'Infinity'))) : Number(value);
}

export function doubleText(value: number): string {
  if (!Number.isFinite(value)) return String(value).replace('Infinity', 'INF');
  if (value === 0) return Object.is(value, -0) ? '-0' : '0';
  if (Math.abs(value) >= 1e-6 && Math.abs(value) < 1e6) return plainDigits(value);
  return value
    .toExponential()
    .replace(/^(-?\d)e/, '$1.0e')
    .replace(/e\+?/, 'E');
}

export function floatOf(value: number): Atomic {
  const single = Math.fround(value);
  let digits = 1;
  while (digits < 9 && Math.fround(Number(single.toPrecision(digits))) !== single) digits++;
  return new Atomic('float', doubleText(single === 0 ? single : Number(single.toPrecision(digits))));
}

export function itemText(item: Item): string {
  if (typeof item === 'number') return doubleText(item);
  return item instanceof TreeNode || item instanceof Atomic ? item.text : String(item);
}

export function describeItem(item: Item): string {
  if (item instanceof TreeNode) return `the ${item.kind} ${item.name || 'node'}`;
  return isUntyped(item) ? quote(itemText(item)) : `the xs:${typeNameOf(item)} ${quote(itemText(item))}`;
}

export function raiseType(item: Item | undefined, expected: string): never {
  raise('XPTY0004', `Found ${item === undefined ? 'nothing' : describeItem(item)}, expected ${expected}`);
}

function atomOfText({ kind, text }: TreeNode): AtomicValue {
  return kind === 'comment' || kind === 'processing-instruction' ? text : new Atomic('untypedAtomic', text);
}

/** Atomizes. */
export function data(value: Sequence): readonly AtomicValue[] {
  const atoms: AtomicValue[] = [];
  for (const item of itemsOf(value)) {
    if (!(item instanceof TreeNode)) atoms.push(item);
    else if (item.typed !== undefined) for (const atom of item.typed) atoms.push(atom);
    else atoms.push(atomOfText(item));
  }
  return atoms;
}

export function optionalItem(value: Sequence): Item | undefined {
  if (!isList(value)) return value;
  if (value.length > 1)
    raise('XPTY0004', `Found ${value.length} items, starting with ${describeItem(value[0]!)}, expected at most one`);
  return value[0];
}

export function optionalAtom(value: Sequence): AtomicValue | undefined {
  const item = isList(value) && value.length > 1 ? optionalItem(data(value)) : optionalItem(value);
  if (!(item instanceof TreeNode)) return item;
  return item.typed === undefined ? atomOfText(item) : (optionalItem(item.typed) as AtomicValue | undefined);
}

/** Applies `convert` to the one atomic value, if there is one. */
export function withAtom(value: Sequence, convert: (atom: AtomicValue) => Sequence): Sequence {
  const atom = optionalAtom(value);
  return atom === undefined ? NONE : convert(atom);
}

export function optionalNode(value: Sequence): TreeNode | undefined {
  const item = optionalItem(value);
  if (item === undefined) return undefined;
  return item instanceof TreeNode ? item : raiseType(item, 'a node');
}

export function asNodes(value: Sequence): readonly TreeNode[] {
  const items = itemsOf(value);
  for (const item of items) if (!(item instanceof TreeNode)) raiseType(item, 'a node');
  return items as readonly TreeNode[];
}

/** An argument of type `xs:string?`, where nothing counts as the empty string. */
export function asText(value: Sequence): string {
  const item = optionalItem(value);
  const text = item === undefined ? '' : textIn(item);
  if (text !== undefined) return text;
  const atom = optionalAtom(value);
  return atom === undefined ? '' : (textIn(atom) ?? raiseType(atom, 'a string'));
}

/** `fn:string`. */
export function stringOf(value: Sequence): string {
  const item = optionalItem(value);
  return item === undefined ? '' : itemText(item);
}

/** The effective boolean value. */
export function isTrue(value: Sequence): boolean {
  const item = isList(value) ? value[0] : value;
  if (item === undefined || item instanceof TreeNode) return item !== undefined;
  if (isList(value) && value.length > 1)
    raise('FORG0006', `A sequence of ${value.length} values is neither true nor false`);
  if (typeof item !== 'object') return Boolean(item);
  if (item instanceof Decimal) return item.sign !== 0;
  if (isNumeric(item)) return Boolean(doubleIn(item));
  return (textIn(item) ?? raise('FORG0006', `Found ${describeItem(item)}, which is neither true nor false`)) !== '';
}

export function noContext(): never {
  raise('XPDY0002', 'There is no context item here');
}
