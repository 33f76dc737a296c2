/** Decides which parts of a content model can be read in one pass into fields, and which must be held as items. */
import { remember } from '../common/collections.js';
import { conflictsIn, splitsGreedily, type Conflict } from '../schema/ambiguity.js';
import { isLeaf, leavesOf, type ContentNode, type Leaf } from '../schema/content-tree.js';
import type { QName } from '../schema/model.js';

/** Whether the node's elements go into one array of items, which alone keeps their order. */
export function needsItems(node: ContentNode): boolean {
  if (isLeaf(node)) return false;
  if (node.kind === 'all') return !node.children.every(isLeaf);
  if (node.children.length === 0) return true;
  return node.max > 1 && (node.kind === 'choice' || !splitsGreedily(node));
}

export interface Plan {
  /** Whether no reading into fields is sure to take every valid document, so that all of it is held as items. */
  isAllItems: boolean;
  /** The elements that a wildcard must leave to the declarations that it competes with. */
  yields: Map<Leaf, QName[]>;
}

/** A wildcard can simply refuse a name only where every way into it competes with that name. */
function canYield({ first, decision }: Conflict): boolean {
  return decision === first
    ? first.min === 0
    : decision.kind !== 'sequence' &&
        !isLeaf(decision) &&
        decision.children.includes(first) &&
        (first.max === 1 || decision.kind === 'all');
}

export function planFor(tree: ContentNode): Plan {
  const itemsOf = new Map<Leaf, ContentNode>();
  const findItems = (node: ContentNode): void => {
    if (needsItems(node)) for (const leaf of leavesOf(node)) itemsOf.set(leaf, node);
    else if (!isLeaf(node)) node.children.forEach(findItems);
  };
  findItems(tree);

  // The loop that reads an `all` into fields runs to the end tag.
  const hasAll = (node: ContentNode): boolean => !isLeaf(node) && (node.kind === 'all' || node.children.some(hasAll));
  const plan: Plan = { isAllItems: !isLeaf(tree) && tree.children.some(hasAll), yields: new Map() };
  for (const conflict of conflictsIn(tree)) {
    const { first, second, decision } = conflict;
    if (itemsOf.has(first) && itemsOf.get(first) === itemsOf.get(second)) continue;
    if (first.kind === 'wildcard' && second.kind === 'element' && !itemsOf.has(first) && canYield(conflict)) {
      remember(plan.yields, first, () => []).push(...second.element.substitutes.map(({ name }) => name));
    } else if (
      first.kind !== 'element' ||
      second.kind !== 'wildcard' ||
      decision.kind === 'all' ||
      (decision.max > 1 && decision.max < Infinity)
    ) {
      plan.isAllItems = true;
    }
  }
  return plan;
}
