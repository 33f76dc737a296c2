import { contentTreeOf, leavesOf } from '../schema/content-tree.js';
import type { ElementDeclaration, Schema } from '../schema/model.js';

/** The inputs' global elements, the likeliest roots of documents first: those that nothing refers to, and with most children. */
export function likelyRoots(schema: Schema): { element: ElementDeclaration; isReferredTo: boolean }[] {
  const referred = new Set<ElementDeclaration>();
  const sizes = new Map<unknown, number>();
  for (const type of schema.types) {
    const tree =
      type.kind === 'complex' && type.content.kind === 'elements' ? contentTreeOf(type.content.particle) : undefined;
    const leaves = tree ? leavesOf(tree) : [];
    sizes.set(type, leaves.length);
    for (const leaf of leaves) if (leaf.kind === 'element') referred.add(leaf.element);
  }
  for (const head of [...referred]) for (const element of head.substitutes) referred.add(element);
  const sizeOf = ({ type }: ElementDeclaration): number => sizes.get(type) ?? 0;
  return schema.elements
    .filter(({ isEntry, isAbstract }) => isEntry && !isAbstract)
    .map((element) => ({ element, isReferredTo: referred.has(element) }))
    .sort((a, b) => Number(a.isReferredTo) - Number(b.isReferredTo) || sizeOf(b.element) - sizeOf(a.element));
}
