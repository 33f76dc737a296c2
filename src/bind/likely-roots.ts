import { groupBy, remember } from '../common/collections.js';
import { contentTreeOf, leavesOf } from '../schema/content-tree.js';
import type { ElementDeclaration, Schema, TypeDefinition } from '../schema/model.js';

export interface LikelyRoot {
  element: ElementDeclaration;
  /** Whether it is a part of other elements, and not just of itself. */
  isReferredTo: boolean;
}

/** Where all elements hold one another, a whole walk for each takes quadratic time. A rough ranking does then. */
const MOST_STEPS = 1_000_000;
const SHORT_WALK = 50;

/** Which elements can stand inside which. */
class Containment {
  private readonly children = new Map<TypeDefinition, ElementDeclaration[]>();
  private readonly derived: Map<TypeDefinition | undefined, TypeDefinition[]>;
  private steps = 0;

  constructor(schema: Schema) {
    this.derived = groupBy(schema.types, (type) => (type.base?.at ? type.base : undefined));
  }

  childrenOf(type: TypeDefinition): ElementDeclaration[] {
    return remember(this.children, type, () => {
      const tree =
        type.kind === 'complex' && type.content.kind === 'elements' ? contentTreeOf(type.content.particle) : undefined;
      return (tree ? leavesOf(tree) : []).flatMap((leaf) => (leaf.kind === 'element' ? leaf.element.substitutes : []));
    });
  }

  /** The types of these elements and of all that they can hold. */
  reachOf(elements: ElementDeclaration[]): Set<TypeDefinition> {
    const types = new Set(elements.map(({ type }) => type));
    const most = this.steps < MOST_STEPS ? Infinity : SHORT_WALK;
    for (const type of types) {
      if (types.size > most) break;
      for (const child of this.childrenOf(type)) types.add(child.type);
      if (isAbstract(type)) for (const other of this.derived.get(type) ?? []) types.add(other);
    }
    this.steps += types.size;
    return types;
  }
}

function isAbstract(type: TypeDefinition): boolean {
  return type.kind === 'complex' && type.isAbstract;
}

/** The inputs' global elements, the likeliest roots of documents first. */
export function likelyRoots(schema: Schema): LikelyRoot[] {
  const containment = new Containment(schema);
  const holders = new Map<ElementDeclaration, TypeDefinition[]>();
  for (const type of schema.types)
    for (const child of containment.childrenOf(type)) remember(holders, child, () => []).push(type);
  const elements = schema.elements.filter((element) => element.isEntry && !element.isAbstract);
  const parts = containment.reachOf(elements.filter((element) => !holders.has(element) && !isAbstract(element.type)));
  const isReferredTo = (element: ElementDeclaration): boolean => {
    const types = holders.get(element);
    if (types === undefined || types.some((type) => parts.has(type))) return types !== undefined;
    const inner = containment.reachOf([element]);
    return types.some((type) => !inner.has(type));
  };

  const ranked = elements.map((element) => {
    const root = { element, isReferredTo: isReferredTo(element) };
    const size = containment.childrenOf(element.type).length;
    const merits = [!isAbstract(element.type), !root.isReferredTo, size > 0, element.isInInput];
    return { root, size, reach: 0, merit: merits.reduce((sum, merit) => sum * 2 + Number(merit), 0) };
  });
  // Only the best are worth a walk through all that they hold.
  const best = ranked.reduce((most, { merit }) => Math.max(most, merit), 0);
  for (const entry of ranked) if (entry.merit === best) entry.reach = containment.reachOf([entry.root.element]).size;
  return ranked.sort((a, b) => b.merit - a.merit || b.reach - a.reach || b.size - a.size).map(({ root }) => root);
}
