/** Loops, filters, and the functions on sequences. */
import { calculateAtoms } from './arithmetic.js';
import { asNumeric, castAtom } from './casts.js';
import { equalityKey, orderIfComparable, orderOfAtoms } from './comparisons.js';
import { integerOf } from './decimal.js';
import { raise } from './errors.js';
import {
  Atomic,
  data,
  doubleIn,
  isList,
  isNumeric,
  isTrue,
  isUntyped,
  itemsOf,
  nodeList,
  optionalAtom,
  primitiveOf,
  raiseType,
  stringOf,
  type AtomicValue,
  type Item,
  type Nodes,
  type Sequence,
} from './items.js';
import { inDocumentOrder, NONE, TreeNode } from './nodes.js';

/** The type of the items in a sequence. */
export type ItemOf<S> = S extends readonly (infer T)[] ? T : S;
type WithFocus<S, R> = (item: ItemOf<S>, position: number, size: number) => R;

function typedItems<S extends Sequence>(value: S): readonly ItemOf<S>[] {
  return itemsOf(value) as readonly ItemOf<S>[];
}

export function where<S extends Sequence>(value: S, test: WithFocus<S, boolean>): readonly ItemOf<S>[] {
  const items = typedItems(value);
  const found: ItemOf<S>[] = [];
  for (let i = 0; i < items.length; i++) if (test(items[i]!, i + 1, items.length)) found.push(items[i]!);
  return found;
}

/** A predicate whose type is not known ahead: a number is compared with the position. */
export function passes(value: Sequence, position: number): boolean {
  const [first, second] = itemsOf(value);
  return first !== undefined && second === undefined && isNumeric(first)
    ? doubleIn(first as AtomicValue) === position
    : isTrue(value);
}

export function itemAt<S extends Sequence>(value: S, position: number): readonly ItemOf<S>[] {
  const item = typedItems(value)[position - 1];
  return item === undefined ? NONE : [item];
}

export function lastItem<S extends Sequence>(value: S): readonly ItemOf<S>[] {
  return typedItems(value).slice(-1);
}

export function forEach<S extends Sequence, R extends Sequence>(
  value: S,
  select: WithFocus<S, R>,
): readonly ItemOf<R>[] {
  const items = typedItems(value);
  const results: ItemOf<R>[] = [];
  for (let i = 0; i < items.length; i++) {
    const result: Sequence = select(items[i]!, i + 1, items.length);
    if (isList(result)) for (const item of result) results.push(item as ItemOf<R>);
    else results.push(result as ItemOf<R>);
  }
  return results;
}

/** The last step of a path, where that may give nodes or values. */
export function select(from: Nodes, last: (node: TreeNode, position: number, size: number) => Sequence): Sequence {
  const results = forEach(nodeList(from), last);
  const nodes = results.filter((item): item is TreeNode => item instanceof TreeNode);
  if (nodes.length === 0) return results;
  return nodes.length === results.length
    ? inDocumentOrder(nodes)
    : raise('XPTY0018', 'A path gives both nodes and values');
}

export function some<S extends Sequence>(value: S, test: (item: ItemOf<S>) => boolean): boolean {
  return typedItems(value).some(test);
}

export function every<S extends Sequence>(value: S, test: (item: ItemOf<S>) => boolean): boolean {
  return typedItems(value).every(test);
}

export function sequenceOf(...parts: Sequence[]): readonly Item[] {
  return parts.flat();
}

export function count(value: Sequence): number {
  return isList(value) ? value.length : 1;
}

export function exists(value: Sequence): boolean {
  return count(value) > 0;
}

export function empty(value: Sequence): boolean {
  return count(value) === 0;
}

export function head(value: Sequence): Sequence {
  return itemAt(value, 1);
}

export function tail(value: Sequence): Sequence {
  return itemsOf(value).slice(1);
}

export function reverse(value: Sequence): Sequence {
  return [...itemsOf(value)].reverse();
}

export function unordered(value: Sequence): Sequence {
  return value;
}

/** The bounds for `slice`, by the rounding rules of `substring` and `subsequence`. */
export function sliceBounds(start: number, length: number | undefined): [number, number] {
  const first = Math.round(start);
  const end = length === undefined ? Infinity : first + Math.round(length);
  return first < end ? [Math.max(first - 1, 0), Math.max(end - 1, 0)] : [0, 0];
}

export function subsequence(value: Sequence, start: number, length?: number): Sequence {
  return itemsOf(value).slice(...sliceBounds(start, length));
}

export function insertBefore(value: Sequence, position: number, inserted: Sequence): Sequence {
  const [items, at] = [itemsOf(value), Math.max(position - 1, 0)];
  return sequenceOf(items.slice(0, at), inserted, items.slice(at));
}

export function remove(value: Sequence, position: number): Sequence {
  return itemsOf(value).filter((_, i) => i !== position - 1);
}

export function indexOf(value: Sequence, wanted: Sequence): Sequence {
  const atom = optionalAtom(wanted) ?? raiseType(undefined, 'a value to search for');
  return data(value).flatMap((other, i) => (orderIfComparable(other, atom, false) === 0 ? [integerOf(i + 1)] : []));
}

function isNotANumber(value: AtomicValue): boolean {
  return isNumeric(value) && Number.isNaN(doubleIn(value));
}

function isSameAtom(a: AtomicValue, b: AtomicValue): boolean {
  return orderIfComparable(a, b, false) === 0 || (isNotANumber(a) && isNotANumber(b));
}

export function distinctValues(value: Sequence): Sequence {
  const seen = new Map<string, AtomicValue[]>();
  return data(value).filter((atom) => {
    const key = equalityKey(atom);
    const alike = seen.get(key) ?? [];
    if (alike.some((other) => isSameAtom(atom, other))) return false;
    seen.set(key, [...alike, atom]);
    return true;
  });
}

function isSameNode(a: TreeNode, b: TreeNode): boolean {
  if (a.kind !== b.kind || a.tag.local !== b.tag.local || a.tag.namespace !== b.tag.namespace) return false;
  const content = ({ children }: TreeNode): TreeNode[] =>
    children.filter(({ kind }) => kind === 'element' || kind === 'text');
  const isLeaf = (a.kind !== 'element' && a.kind !== 'document') || (a.typed !== undefined && b.typed !== undefined);
  return (
    a.attributes.length === b.attributes.length &&
    a.attributes.every((own) => b.attributes.some((other) => isSameNode(own, other))) &&
    (isLeaf ? deepEqual(data(a), data(b)) : deepEqual(content(a), content(b)))
  );
}

export function deepEqual(left: Sequence, right: Sequence): boolean {
  const [lefts, rights] = [itemsOf(left), itemsOf(right)];
  const isSame = (a: Item, b: Item): boolean =>
    a instanceof TreeNode ? b instanceof TreeNode && isSameNode(a, b) : !(b instanceof TreeNode) && isSameAtom(a, b);
  return lefts.length === rights.length && lefts.every((item, i) => isSame(item, rights[i]!));
}

export function zeroOrOne(value: Sequence): Sequence {
  return count(value) <= 1 ? value : raise('FORG0003', `Found ${count(value)} items, expected at most one`);
}

export function oneOrMore(value: Sequence): Sequence {
  return count(value) >= 1 ? value : raise('FORG0004', 'Found nothing, expected one item or more');
}

export function exactlyOne(value: Sequence): Sequence {
  return count(value) === 1 ? value : raise('FORG0005', `Found ${count(value)} items, expected one`);
}

export function sum(value: Sequence, zero?: Sequence): Sequence {
  const terms = data(value).map((atom) =>
    atom instanceof Atomic && atom.primitive === 'duration' ? atom : asNumeric(atom),
  );
  return terms.length === 0 ? (zero ?? integerOf(0)) : terms.reduce((total, term) => calculateAtoms(total, '+', term));
}

export function avg(value: Sequence): Sequence {
  const terms = data(value);
  return terms.length === 0 ? NONE : calculateAtoms(sum(terms) as AtomicValue, 'div', integerOf(terms.length));
}

function extreme(value: Sequence, direction: number): Sequence {
  const atoms = data(value).map((atom) => (isUntyped(atom) ? asNumeric(atom) : atom));
  if (atoms.length === 0) return NONE;
  const best = atoms.reduce((a, b) => (orderOfAtoms(b, a, true) * direction > 0 || isNotANumber(b) ? b : a), atoms[0]!);
  const widest = ['double', 'float'].find((type) => atoms.some((atom) => primitiveOf(atom) === type));
  return widest === undefined ? best : castAtom(best, widest);
}

export function max(value: Sequence): Sequence {
  return extreme(value, 1);
}

export function min(value: Sequence): Sequence {
  return extreme(value, -1);
}

/** `fn:error`. */
export function raiseError(code: Sequence = NONE, description = 'The rule raised an error'): never {
  raise(stringOf(code) || 'FOER0000', description);
}
