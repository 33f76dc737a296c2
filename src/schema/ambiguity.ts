/** Finds the places in a content model where the next element does not tell which way to go. */
import { admits } from '../../templates/content/wildcard.js';
import { clarkName } from '../load/xml-file.js';
import { canBeEmpty, hasEmptyRound, isLeaf, leavesOf, type ContentNode, type Leaf } from './content-tree.js';
import { overlap } from './wildcards.js';

/** Two leaves that could both take the next element. A reader in schema order would try `first` first. */
export interface Conflict {
  first: Leaf;
  second: Leaf;
  /** The node whose repeating, skipping or branching is in question. */
  decision: ContentNode;
}

export function leavesOverlap(a: Leaf, b: Leaf): boolean {
  if (a.kind === 'wildcard') {
    return b.kind === 'wildcard'
      ? overlap(a.wildcard, b.wildcard)
      : b.element.substitutes.some(({ name }) => admits(a.wildcard, name));
  }
  if (b.kind === 'wildcard') return leavesOverlap(b, a);
  const names = new Set(a.element.substitutes.map(({ name }) => clarkName(name)));
  return b.element.substitutes.some(({ name }) => names.has(clarkName(name)));
}

/** The leaves that share an element with some other leaf. Most models have none. */
export function contestedLeaves(leaves: readonly Leaf[]): Set<Leaf> {
  const contested = new Set<Leaf>();
  const byName = new Map<string, Leaf>();
  for (const leaf of leaves) {
    if (leaf.kind === 'wildcard') {
      for (const other of leaves) if (other !== leaf && leavesOverlap(leaf, other)) contested.add(leaf).add(other);
      continue;
    }
    for (const { name } of leaf.element.substitutes) {
      const key = clarkName(name);
      if (byName.has(key)) contested.add(leaf).add(byName.get(key)!);
      else byName.set(key, leaf);
    }
  }
  return contested;
}

/** The leaves that the node can start with. */
export function firstLeaves(node: ContentNode): Leaf[] {
  if (isLeaf(node)) return [node];
  const stop = node.kind === 'sequence' ? node.children.findIndex((child) => !canBeEmpty(child)) : -1;
  return (stop < 0 ? node.children : node.children.slice(0, stop + 1)).flatMap(firstLeaves);
}

function findPairs(
  tree: ContentNode,
  isRelevant: (leaf: Leaf) => boolean,
  clash: (a: Leaf, b: Leaf) => boolean,
): Conflict[] {
  const pairs: Conflict[] = [];
  const firsts = (node: ContentNode): Leaf[] => firstLeaves(node).filter(isRelevant);
  const compete = (decision: ContentNode, tried: Leaf[], others: Leaf[]): void => {
    for (const first of tried)
      for (const second of others) if (clash(first, second)) pairs.push({ first, second, decision });
  };
  const visit = (node: ContentNode, follow: Leaf[]): void => {
    const own = firsts(node);
    if (node.min === 0 || node.max > 1 || hasEmptyRound(node)) compete(node, own, follow);
    if (isLeaf(node)) return;
    let after = node.max > 1 ? [...own, ...follow] : follow;
    if (node.kind === 'sequence') {
      for (const child of node.children.toReversed()) {
        visit(child, after);
        after = canBeEmpty(child) ? [...firsts(child), ...after] : firsts(child);
      }
      return;
    }
    const branches = node.children.map(firsts);
    node.children.forEach((child, i) => {
      if (branches[i]!.length > 0) compete(node, branches[i]!, branches.slice(i + 1).flat());
      visit(child, after);
    });
  };
  visit(tree, []);
  return pairs;
}

export function conflictsIn(tree: ContentNode): Conflict[] {
  const contested = contestedLeaves(leavesOf(tree));
  return contested.size === 0
    ? []
    : findPairs(
        tree,
        (leaf) => contested.has(leaf),
        (a, b) => a !== b && leavesOverlap(a, b),
      );
}

/** Whether a conflict breaks the rule of unique particle attribution, as XSD 1.1 states it. */
export function isAmbiguous({ first, second, decision }: Conflict): boolean {
  const isCountedOut = decision.min === decision.max && decision.max > 1 && !hasEmptyRound(decision);
  return first.kind === second.kind && first.at !== second.at && !isCountedOut;
}

/**
 * Whether a repeated sequence can be split into rounds by taking as much as fits into each. That fails
 * where an element could end a round or start the next, and counts depend on which, as in `(a{2,3}, b?)*`.
 */
export function splitsGreedily(node: ContentNode): boolean {
  const isCounted = (inner: ContentNode): boolean =>
    inner.min > 1 ||
    (inner !== node && inner.max > 1 && inner.max < Infinity) ||
    (!isLeaf(inner) && inner.children.some(isCounted));
  return (
    !isCounted(node) ||
    findPairs(
      node,
      () => true,
      (a, b) => a === b,
    ).length === 0
  );
}
