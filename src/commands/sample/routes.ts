import { passes, type KeyPath } from '../../../templates/validate/constraints.js';
import { leavesOf } from '../../schema/content-tree.js';
import type { ElementDeclaration, QName, TypeDefinition } from '../../schema/model.js';
import type { Sizes } from './sizes.js';
import type { Need, SampleElement } from './tree.js';

/** Whether a route may end at an element, and if so at which of its attributes. */
export type Goal = (type: TypeDefinition, element: ElementDeclaration | undefined) => QName | boolean;

/** The shortest way down through the schema from an element that follows `steps` and ends at the goal. */
export function findRoute(sizes: Sizes, from: SampleElement, { isDeep, steps }: KeyPath, goal: Goal): Need | undefined {
  const queue = [{ type: from.type, path: [] as ElementDeclaration[], taken: 0 }];
  const seen = [...steps, undefined].map(() => new Set<ElementDeclaration>());
  for (const { type, path, taken } of queue) {
    const end = taken === steps.length && goal(type, path.at(-1) ?? from.declaration);
    if (end !== false) return { path, attribute: end === true ? undefined : end };
    const tree = sizes.treeOf(type);
    const children = (tree ? leavesOf(tree) : []).flatMap((leaf) =>
      leaf.kind === 'element' ? leaf.element.substitutes : [],
    );
    for (const child of children) {
      const step = steps[taken];
      const onwards = [...(step && passes(step, child.name) ? [taken + 1] : []), ...(isDeep && taken === 0 ? [0] : [])];
      for (const next of onwards.filter((count) => !seen[count]!.has(child))) {
        seen[next]!.add(child);
        const childType = sizes.smallestTypeOf(child);
        if (childType !== undefined) queue.push({ type: childType, path: [...path, child], taken: next });
      }
    }
  }
  return undefined;
}
