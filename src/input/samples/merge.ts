/** Decides which elements share a type. */
import { groupBy, unique } from '../../common/collections.js';
import { componentsOf } from './components.js';
import { addSuccessors, type Name, type Shape, type Successors } from './shapes.js';

/** Makes one shape of two, and so of their children. Returns whether they were two. */
export function merge(first: Shape, second: Shape): boolean {
  const wereApart = first.merged !== second.merged;
  const pairs: [Shape, Shape][] = [[first, second]];
  for (const [{ merged: kept }, { merged: dropped }] of pairs) {
    if (kept === dropped) continue;
    dropped.mergedInto = kept;
    kept.isNillable ||= dropped.isNillable;
    kept.isGlobal ||= dropped.isGlobal;
    kept.hasBuiltinType ||= dropped.hasBuiltinType;
    for (const type of dropped.types) kept.types.add(type);
    for (const pair of kept.absorb(dropped)) pairs.push(pair);
  }
  return wereApart;
}

export function mergedOf(shapes: readonly Shape[]): Shape[] {
  return unique(shapes.map(({ merged }) => merged));
}

function membersOf({ attributes, children, hasText }: Shape): Set<string> {
  return new Set([
    ...[...attributes.keys()].map(({ key }) => `@${key}`),
    ...[...children.keys()].map(({ key }) => key),
    ...(hasText ? ['#text'] : []),
  ]);
}

/** The share of their members that both have. */
function overlap(a: Shape, b: Shape): number {
  const [ofA, ofB] = [membersOf(a), membersOf(b)];
  const shared = [...ofA].filter((member) => ofB.has(member)).length;
  return shared / (ofA.size + ofB.size - shared);
}

function makesMixed(a: Shape, b: Shape): boolean {
  const isMixed = ({ hasText, children }: Shape): boolean => hasText && children.size > 0;
  return (a.hasText || b.hasText) && a.children.size + b.children.size > 0 && !isMixed(a) && !isMixed(b);
}

function unsteadyNames(...shapes: Shape[]): Name[] {
  const successors: Successors = new Map();
  for (const shape of shapes) addSuccessors(successors, shape.successors);
  const names = unique(shapes.flatMap(({ children }) => [...children.keys()]));
  return componentsOf(names, successors).flatMap((component) => (component.length > 1 ? component : []));
}

function upsetsOrder(a: Shape, b: Shape): boolean {
  const together = unsteadyNames(a, b).length;
  return together > 0 && !a.hasText && !b.hasText && unsteadyNames(a).length + unsteadyNames(b).length === 0;
}

/** Whether merging the two would bring together any pair, at any depth, that fails the test. */
function harms(first: Shape, second: Shape, isHarmful: (a: Shape, b: Shape) => boolean): boolean {
  const partners = new Map<Shape, Set<Shape>>();
  const pairs: [Shape, Shape][] = [[first, second]];
  for (const [{ merged: a }, { merged: b }] of pairs) {
    if (a === b || partners.get(a)?.has(b)) continue;
    if (isHarmful(a, b)) return true;
    partners.set(a, (partners.get(a) ?? new Set<Shape>()).add(b));
    for (const [name, { shape }] of a.children) {
      const other = b.children.get(name);
      if (other !== undefined) pairs.push([shape, other.shape]);
    }
  }
  return false;
}

/** An element inside one of its own name is the same thing again, unless the two have nothing in common. */
export function mergeRecursive(elements: readonly Shape[]): void {
  const positions = new Map(elements.map((shape, i) => [shape, i]));
  for (const element of elements) {
    for (const enclosing of [...element.enclosing].sort((a, b) => positions.get(a)! - positions.get(b)!)) {
      const [outer, inner] = [enclosing.merged, element.merged];
      const isRelated = membersOf(inner).size === 0 || overlap(outer, inner) > 0;
      if (isRelated && !harms(outer, inner, makesMixed)) merge(outer, inner);
    }
  }
}

/** Elements of one name share a type where most of their members are the same. */
export function mergeAlike(elements: readonly Shape[]): void {
  const complex = elements.filter(({ merged }) => merged.isComplex);
  for (const namesakes of groupBy(complex, ({ name }) => name).values()) {
    const distinct: Shape[] = [];
    for (const shape of namesakes) {
      const twin = distinct.find(
        ({ merged }) =>
          overlap(merged, shape.merged) > 0.5 && !harms(merged, shape, (a, b) => makesMixed(a, b) || upsetsOrder(a, b)),
      );
      if (twin === undefined) distinct.push(shape);
      else merge(twin, shape);
    }
  }
}
