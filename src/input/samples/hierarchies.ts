/** An element with an xsi:type needs a declared type that all its xsi:types extend. */
import { remember } from '../../common/collections.js';
import { mergedOf } from './merge.js';
import { EDGE, Shape, type Name, type Observations } from './shapes.js';

export interface Hierarchy {
  /** The elements that are declared with the base type. */
  elements: Shape[];
  derived: Shape[];
  /** The namespace of the base type. */
  namespace: string;
  /** All instances of the base and of the derived types, added up. */
  total: Shape;
  /** Whether no element goes without an xsi:type. */
  isAbstract: boolean;
  /** What the base type declares. */
  children: Set<Name>;
  attributes: Set<Name>;
}

/** What the base's own instances have; failing those, what several derived types all have. */
function baseMembers(plain: Shape[], derived: Shape[], namesOf: (shape: Shape) => Name[]): Set<Name> {
  const lists = derived.map(namesOf);
  const common = lists.length > 1 ? lists[0]!.filter((name) => lists.every((list) => list.includes(name))) : [];
  return new Set(plain.length > 0 ? plain.flatMap(namesOf) : common);
}

function hierarchyOf(elements: Shape[], derived: Shape[]): Hierarchy {
  const plain = elements.filter(({ count }) => count > 0);
  const total = new Shape(elements[0]!.name);
  for (const shape of [...plain, ...derived]) total.absorb(shape);

  // An extension can only append, so whatever came before a child of the base belongs to the base.
  const children = baseMembers(plain, derived, (shape) => [...shape.children.keys()]);
  for (const name of children)
    for (const [from, following] of total.successors) if (from !== EDGE && following.has(name)) children.add(from);
  const attributes = baseMembers(plain, derived, (shape) => [...shape.attributes.keys()]);
  const { namespace } = derived[0]!.name;
  return { elements, derived, namespace, total, isAbstract: plain.length === 0, children, attributes };
}

/** Types that stand in for one element have one base, and so have elements that share a type. */
export function findHierarchies({ elements, types }: Observations): Hierarchy[] {
  const typed = mergedOf(elements).filter((shape) => shape.types.size > 0 && !shape.hasBuiltinType);
  const users = new Map<Shape, Shape[]>();
  for (const element of typed) for (const type of element.types) remember(users, type, () => []).push(element);

  const placed = new Set<Shape>();
  return typed.flatMap((first) => {
    if (placed.has(first)) return [];
    const family = new Set([first]);
    for (const member of family) {
      placed.add(member);
      for (const relative of users.get(member) ?? member.types) family.add(relative);
    }
    const isMember = (shape: Shape): boolean => family.has(shape);
    return hierarchyOf(typed.filter(isMember), types.filter(isMember));
  });
}
