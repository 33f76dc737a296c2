/** Finds content models that break a rule but still have a clear meaning. */
import { admits } from '../../templates/content/wildcard.js';
import { groupBy } from '../common/collections.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { clarkName } from '../load/xml-file.js';
import { isAmbiguous, conflictsIn } from './ambiguity.js';
import { ANY_TYPE } from './builtins.js';
import {
  canBeEmpty,
  contentTreeOf,
  isLeaf,
  leavesOf,
  sizeOf,
  type ContentNode,
  type ElementNode,
  type Leaf,
} from './content-tree.js';
import type { ComplexType, ElementDeclaration, Particle, QName } from './model.js';
import { derivationSteps } from './substitution.js';
import { isSubset } from './wildcards.js';

const LARGEST_MODEL = 100_000;

function takes(leaf: Leaf, name: QName): boolean {
  if (leaf.kind === 'wildcard') return admits(leaf.wildcard, name);
  const isNamed = (other: ElementDeclaration): boolean =>
    other.name.local === name.local && other.name.namespace === name.namespace;
  return isNamed(leaf.element) || leaf.element.substitutes.some(isNamed);
}

/** How often an element can occur at most, or must at least. */
function occurrences(node: ContentNode, name: QName, bound: 'min' | 'max'): number {
  const counts = isLeaf(node)
    ? [Number(takes(node, name))]
    : node.children.map((child) => occurrences(child, name, bound));
  const perRound =
    node.kind === 'choice' && counts.length > 0
      ? Math[bound](...counts)
      : counts.reduce((sum, count) => sum + count, 0);
  return perRound === 0 || node[bound] === 0 ? 0 : perRound * node[bound];
}

function contentFault(tree: ContentNode | undefined, baseTree: ContentNode | undefined): string | undefined {
  const baseLeaves = baseTree ? leavesOf(baseTree) : [];
  if (baseTree && !canBeEmpty(baseTree) && (tree === undefined || canBeEmpty(tree))) return 'it can be empty';
  for (const leaf of tree ? leavesOf(tree) : []) {
    if (leaf.kind === 'wildcard') {
      if (!baseLeaves.some((other) => other.kind === 'wildcard')) return 'it has a wildcard';
      continue;
    }
    const { name, type, isAbstract } = leaf.element;
    const matches = baseLeaves.filter((other) => takes(other, name));
    if (isAbstract) continue;
    if (matches.length === 0) return `it has the element "${name.local}"`;
    if (occurrences(tree!, name, 'max') > occurrences(baseTree!, name, 'max'))
      return `it allows "${name.local}" more often`;
    if (!matches.some((other) => other.kind === 'wildcard' || derivationSteps(type, other.element.type)))
      return `it gives "${name.local}" an unrelated type`;
  }
  const required = baseLeaves.find(
    (leaf): leaf is ElementNode =>
      leaf.kind === 'element' &&
      leaf.min > 0 &&
      !leaf.element.isGlobal &&
      occurrences(baseTree!, leaf.element.name, 'min') > (tree ? occurrences(tree, leaf.element.name, 'min') : 0),
  );
  return required && `it can do with fewer of "${required.element.name.local}"`;
}

function attributeFault({ attributes, anyAttribute }: ComplexType, base: ComplexType): string | undefined {
  const own = new Map(attributes.map((use) => [clarkName(use.name), use]));
  for (const inherited of base.attributes) {
    const use = own.get(clarkName(inherited.name));
    own.delete(clarkName(inherited.name));
    if (inherited.isRequired && !use?.isRequired) return `it does not require the attribute "${inherited.name.local}"`;
    if (use && !derivationSteps(use.type, inherited.type))
      return `it gives the attribute "${use.name.local}" an unrelated type`;
  }
  const added = [...own.values()].find(({ name }) => !base.anyAttribute || !admits(base.anyAttribute, name));
  if (added) return `it has the attribute "${added.name.local}"`;
  return anyAttribute && !(base.anyAttribute && isSubset(anyAttribute, base.anyAttribute))
    ? 'its attribute wildcard takes more'
    : undefined;
}

/** Looks for the usual ways in which a restriction allows more than its base. */
function checkRestriction(type: ComplexType, tree: ContentNode | undefined, diagnostics: Diagnostics): void {
  const { base, content } = type;
  if (type.derivation !== 'restriction' || base?.kind !== 'complex' || base === ANY_TYPE) return;
  let fault = attributeFault(type, base);
  if (content.kind === 'elements' && base.content.kind === 'elements' && base.content.open === undefined) {
    fault ??=
      content.isMixed && !base.content.isMixed
        ? 'it is mixed'
        : contentFault(tree, contentTreeOf(base.content.particle));
  }
  if (fault === undefined) return;
  diagnostics.warning(
    type.at,
    `This is no proper restriction of "${base.name?.local ?? base.owner?.name}": ${fault}`,
    'It is read and written by its own rules.',
  );
}

function checkConsistency(tree: ContentNode, diagnostics: Diagnostics): void {
  const elements = leavesOf(tree).filter((leaf) => leaf.kind === 'element');
  for (const [first, ...others] of groupBy(elements, ({ element }) => clarkName(element.name)).values()) {
    const other = others.find(({ element }) => element.type !== first!.element.type);
    if (other)
      diagnostics.warning(
        other.at,
        `The element "${other.element.name.local}" has two types in one content model`,
        'Each place is read by its own type.',
      );
  }
}

export function checkComplexTypes(types: readonly ComplexType[], diagnostics: Diagnostics): void {
  const particleOf = ({ content }: ComplexType): Particle | undefined =>
    content.kind === 'elements' ? content.particle : undefined;
  for (const type of types) {
    const particle = particleOf(type);
    if (particle && sizeOf(particle) > LARGEST_MODEL) {
      return diagnostics.error(
        type.at,
        `This content model has more than ${LARGEST_MODEL} parts once its groups are expanded`,
        'Use maxOccurs in place of repeated references.',
      );
    }
  }
  for (const type of types) {
    const tree = contentTreeOf(particleOf(type));
    checkRestriction(type, tree, diagnostics);
    if (tree === undefined) continue;
    checkConsistency(tree, diagnostics);
    const { second } = conflictsIn(tree).find(isAmbiguous) ?? {};
    if (second === undefined) continue;
    const what = second.kind === 'element' ? `"${second.element.name.local}"` : 'an element';
    diagnostics.warning(
      second.at,
      `The content model is ambiguous: ${what} can match here or at another place`,
      'Every reading of it is accepted.',
    );
  }
}
