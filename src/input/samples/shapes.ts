/** What samples show of their structure. Nothing here grows with their size, or depends on their order. */
import type { QName } from '../../../templates/xml/tag.js';
import { remember, sortedBy } from '../../common/collections.js';
import { Values } from './values.js';

/** There is one for each name, so `===` compares. */
export interface Name extends QName {
  key: string;
}

/** Stands before an element's first child and after its last. */
export const EDGE: Name = { namespace: '', local: '', key: '' };

/** For each name, those that came straight after it. */
export type Successors = Map<Name, Set<Name>>;

export interface Attribute {
  count: number;
  values: Values;
}

export interface Child {
  shape: Shape;
  /** The least number of changes of name before it, which orders children that never meet. */
  earliest: number;
}

/** The elements of one name in one place, or all elements with one xsi:type. */
export class Shape {
  readonly name: Name;
  /** Those with an xsi:type are not counted here, nor their content: that goes to the type's shape. */
  count = 0;
  readonly attributes = new Map<Name, Attribute>();
  readonly children = new Map<Name, Child>();
  readonly successors: Successors = new Map();
  /** The texts of those that have no children. */
  readonly values = new Values();
  hasText = false;
  /** Whether one held white space and nothing else. */
  hasBlank = false;
  /** The namespaces of attributes that no schema may declare. */
  readonly reservedNamespaces = new Set<string>();

  isNillable = false;
  readonly types = new Set<Shape>();
  /** Whether an xsi:type named a built-in type. */
  hasBuiltinType = false;
  /** The shapes of the same name that it was found inside. */
  readonly enclosing = new Set<Shape>();
  isGlobal = false;
  mergedInto: Shape | undefined = undefined;

  constructor(name: Name) {
    this.name = name;
  }

  /** The shape that stands for it after all merging so far. */
  get merged(): Shape {
    return this.mergedInto === undefined ? this : (this.mergedInto = this.mergedInto.merged);
  }

  get isComplex(): boolean {
    return this.attributes.size + this.children.size + this.reservedNamespaces.size > 0;
  }

  /** Adds another's attributes and content. Returns the pairs of children that must now be merged too. */
  absorb(other: Shape): [Shape, Shape][] {
    this.count += other.count;
    this.values.absorb(other.values);
    this.hasText ||= other.hasText;
    this.hasBlank ||= other.hasBlank;
    for (const namespace of other.reservedNamespaces) this.reservedNamespaces.add(namespace);
    for (const [name, { count, values }] of other.attributes) {
      const attribute = remember(this.attributes, name, () => ({ count: 0, values: new Values() }));
      attribute.count += count;
      attribute.values.absorb(values);
    }
    addSuccessors(this.successors, other.successors);
    return [...other.children].map(([name, { shape, earliest }]) => {
      const child = remember(this.children, name, () => ({ shape, earliest }));
      child.earliest = Math.min(child.earliest, earliest);
      return [child.shape, shape];
    });
  }
}

export interface Observations {
  roots: Shape[];
  /** The shapes of elements, the roots among them, in an order that does not depend on the samples'. */
  elements: Shape[];
  /** The shapes of the types that xsi:type names. */
  types: Shape[];
  /** An attribute in a namespace has one declaration, wherever it is used. */
  qualifiedAttributes: Map<Name, Values>;
  /** The prefixes that each namespace was written with; `''` where it was the default. */
  prefixes: Map<string, Set<string>>;
}

export function link(successors: Successors, from: Name, to: Name): void {
  const following = successors.get(from);
  if (following === undefined) successors.set(from, new Set([to]));
  else following.add(to);
}

export function addSuccessors(target: Successors, source: Successors): void {
  for (const [from, following] of source) for (const to of following) link(target, from, to);
}

export function byName<T>(entries: Iterable<[Name, T]>): [Name, T][] {
  return sortedBy(entries, ([name]) => name.key);
}
