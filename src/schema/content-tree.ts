/** A content model in its simplest form: groups inlined, and nesting that changes nothing removed. */
import { remember } from '../common/collections.js';
import type { Position } from '../common/diagnostics.js';
import type { ElementDeclaration, ModelGroup, Particle, WildcardDeclaration } from './model.js';
import { without } from './wildcards.js';

interface Occurring {
  min: number;
  max: number;
  at: Position | undefined;
}

export interface ElementNode extends Occurring {
  kind: 'element';
  element: ElementDeclaration;
  documentation: string | undefined;
}

export interface WildcardNode extends Occurring {
  kind: 'wildcard';
  wildcard: WildcardDeclaration;
}

export interface GroupNode extends Occurring {
  kind: ModelGroup['kind'];
  children: ContentNode[];
  /** The group that the children come from. */
  source: ModelGroup | undefined;
}

export type Leaf = ElementNode | WildcardNode;
export type ContentNode = Leaf | GroupNode;

export function isLeaf(node: ContentNode): node is Leaf {
  return node.kind === 'element' || node.kind === 'wildcard';
}

export function leavesOf(node: ContentNode): Leaf[] {
  const leaves: Leaf[] = [];
  const collect = (inner: ContentNode): void =>
    isLeaf(inner) ? void leaves.push(inner) : inner.children.forEach(collect);
  collect(node);
  return leaves;
}

/** Whether one round of a group can be empty. */
export function hasEmptyRound(node: ContentNode): boolean {
  return !isLeaf(node) && (node.kind === 'choice' ? node.children.some(canBeEmpty) : node.children.every(canBeEmpty));
}

export function canBeEmpty(node: ContentNode): boolean {
  return node.min === 0 || hasEmptyRound(node);
}

export function sequenceOf(children: ContentNode[]): GroupNode {
  return { kind: 'sequence', min: 1, max: 1, children, source: undefined, at: children[0]?.at };
}

/** `(a{2,3}){1,2}` is `a{2,6}`, but `(a{2}){1,2}` is not `a{2,4}`: it has a gap. */
function repeatsWithoutGap(outer: Occurring, inner: Occurring): boolean {
  return outer.min === outer.max || (outer.min + 1) * inner.min <= (outer.min === 0 ? 0 : outer.min * inner.max) + 1;
}

function simplify(particle: Particle): ContentNode | undefined {
  const { min, max, term, at } = particle;
  if (term.kind === 'wildcard') return { kind: 'wildcard', min, max, at, wildcard: term };
  if (term.kind === 'element') {
    if (min === 0 && term.substitutes.length === 0) return undefined;
    return {
      kind: 'element',
      min,
      max,
      at,
      element: term,
      documentation: particle.documentation ?? term.documentation,
    };
  }
  const { kind } = term;
  const parts = term.particles.map(simplify);
  const children: ContentNode[] = [];
  for (const child of parts) {
    const isSeamless =
      child?.kind === kind && child.max === 1 && child.min === 1 && (kind !== 'choice' || !child.source?.name);
    if (isSeamless) for (const inner of child.children) children.push(inner);
    else if (child !== undefined) children.push(child);
  }
  // A branch that holds nothing makes the choice optional.
  const isOptional = min === 0 || (kind === 'choice' && parts.includes(undefined));
  const node: GroupNode = { kind, min: isOptional ? 0 : min, max, at, children, source: term };
  if (children.length === 0) return kind === 'choice' && !isOptional ? node : undefined;
  const [only] = children;
  if (children.length === 1 && repeatsWithoutGap(node, only!))
    return { ...only!, min: node.min * only!.min, max: max * only!.max };
  if (hasEmptyRound(node)) node.min = max === 1 && kind === 'sequence' ? 1 : 0;
  return node;
}

/** A fresh tree, in which each place has a node of its own. */
export function contentTreeOf(particle: Particle | undefined): ContentNode | undefined {
  const tree = particle && simplify(particle);
  const leaves = tree ? leavesOf(tree) : [];
  for (const leaf of leaves) if (leaf.kind === 'wildcard') leaf.wildcard = withoutSiblings(leaf.wildcard, leaves);
  return tree;
}

export function withoutSiblings(wildcard: WildcardDeclaration, leaves: readonly Leaf[]): WildcardDeclaration {
  if (!wildcard.exceptsSiblings) return wildcard;
  return without(
    wildcard,
    leaves.flatMap((leaf) => (leaf.kind === 'element' ? leaf.element.substitutes.map(({ name }) => name) : [])),
  );
}

const sizes = new WeakMap<ModelGroup, number>();

/** How many leaves the tree would have. Groups that refer to groups can make that astronomical. */
export function sizeOf({ term }: Particle): number {
  if (term.kind === 'element' || term.kind === 'wildcard') return 1;
  return remember(sizes, term, () => term.particles.reduce((sum, particle) => sum + sizeOf(particle), 1));
}
