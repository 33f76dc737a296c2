/** Finds restrictions that allow more than their base. */
import { admits } from '../../templates/content/wildcard.js';
import { sameValue } from '../../templates/values/equality.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { clarkName } from '../load/xml-file.js';
import { ANY_TYPE } from './builtins.js';
import { valueTypeOf } from './check-values.js';
import {
  canBeEmpty,
  contentTreeOf,
  isLeaf,
  leavesOf,
  type ContentNode,
  type ElementNode,
  type Leaf,
} from './content-tree.js';
import { evaluate, evaluatorOf, Fault } from './evaluate.js';
import type { AttributeDeclaration, ComplexType, ElementDeclaration, QName, WildcardDeclaration } from './model.js';
import { derivationSteps } from './substitution.js';
import { isSubset, overlap, unionOf } from './wildcards.js';

const STRENGTHS = ['skip', 'lax', 'strict'];

function takes(leaf: Leaf, name: QName): boolean {
  if (leaf.kind === 'wildcard') return admits(leaf.wildcard, name);
  const isNamed = (other: ElementDeclaration): boolean =>
    other.name.local === name.local && other.name.namespace === name.namespace;
  return isNamed(leaf.element) || leaf.element.substitutes.some(isNamed);
}

/** How often the leaves that pass a test can be matched at most, or must at least. */
function occurrences(node: ContentNode | undefined, test: (leaf: Leaf) => boolean, bound: 'min' | 'max'): number {
  if (node === undefined) return 0;
  const counts = isLeaf(node) ? [Number(test(node))] : node.children.map((child) => occurrences(child, test, bound));
  const perRound =
    node.kind === 'choice' && counts.length > 0
      ? Math[bound](...counts)
      : counts.reduce((sum, count) => sum + count, 0);
  return perRound === 0 || node[bound] === 0 ? 0 : perRound * node[bound];
}

function losesFixedValue<T extends ElementDeclaration | AttributeDeclaration>(own: T, { preset }: T): boolean {
  if (!preset?.isFixed) return false;
  const type = valueTypeOf(own);
  if (!own.preset?.isFixed || type === undefined) return !own.preset?.isFixed;
  const values = [own.preset, preset].map((lexical) => evaluate(type, lexical));
  return !values.some((value) => value instanceof Fault) && !sameValue(evaluatorOf(type), values[0], values[1]);
}

function elementFault(element: ElementDeclaration, inherited: ElementDeclaration): string | undefined {
  const { local } = element.name;
  const steps = derivationSteps(element.type, inherited.type);
  if (steps === undefined) return `it gives "${local}" an unrelated type`;
  // A substitute answers to its own declaration.
  if (element.isGlobal && inherited.isGlobal) return undefined;
  if (element.isNillable && !inherited.isNillable) return `it makes "${local}" nillable`;
  if (losesFixedValue(element, inherited)) return `it does not keep the fixed value of "${local}"`;
  return inherited.block.every((blocked) => element.block.includes(blocked))
    ? undefined
    : `it blocks less for "${local}"`;
}

function wildcardFault(
  wildcard: WildcardDeclaration,
  tree: ContentNode,
  baseTree: ContentNode | undefined,
): string | undefined {
  const meets = (leaf: Leaf): boolean => leaf.kind === 'wildcard' && overlap(leaf.wildcard, wildcard);
  const met = (baseTree ? leavesOf(baseTree) : []).flatMap((leaf) =>
    leaf.kind === 'wildcard' && meets(leaf) ? [leaf.wildcard] : [],
  );
  if (wildcard.only?.length === 0) return undefined;
  if (met.length === 0 || !isSubset(wildcard, met.reduce(unionOf))) return 'its wildcard takes more';
  if (met.every(({ process }) => STRENGTHS.indexOf(process) > STRENGTHS.indexOf(wildcard.process)))
    return 'its wildcard checks less';
  const isOwn = (leaf: Leaf): boolean => leaf.kind === 'wildcard' && leaf.wildcard === wildcard;
  return occurrences(tree, isOwn, 'max') > occurrences(baseTree, meets, 'max')
    ? 'its wildcard repeats more often'
    : undefined;
}

function leafFault(
  leaf: Leaf,
  tree: ContentNode,
  baseTree: ContentNode | undefined,
  baseLeaves: Leaf[],
): string | undefined {
  if (leaf.kind === 'wildcard') return wildcardFault(leaf.wildcard, tree, baseTree);
  const { name, isAbstract } = leaf.element;
  if (isAbstract) return undefined;
  const test = (other: Leaf): boolean => takes(other, name);
  const faults = baseLeaves
    .filter(test)
    .map((other) => (other.kind === 'wildcard' ? undefined : elementFault(leaf.element, other.element)));
  if (faults.length === 0) return `it has the element "${name.local}"`;
  if (occurrences(tree, test, 'max') > occurrences(baseTree, test, 'max'))
    return `it allows "${name.local}" more often`;
  return faults.includes(undefined) ? undefined : faults[0];
}

function contentFault(tree: ContentNode | undefined, baseTree: ContentNode | undefined): string | undefined {
  const baseLeaves = baseTree ? leavesOf(baseTree) : [];
  if (baseTree && !canBeEmpty(baseTree) && (tree === undefined || canBeEmpty(tree))) return 'it can be empty';
  for (const leaf of tree ? leavesOf(tree) : []) {
    const fault = leafFault(leaf, tree!, baseTree, baseLeaves);
    if (fault !== undefined) return fault;
  }
  const needsFewer = (test: (leaf: Leaf) => boolean): boolean =>
    occurrences(baseTree, test, 'min') > occurrences(tree, test, 'min');
  const required = baseLeaves.find(
    (leaf): leaf is ElementNode =>
      leaf.kind === 'element' &&
      leaf.min > 0 &&
      !leaf.element.isGlobal &&
      needsFewer((other) => takes(other, leaf.element.name)),
  );
  if (required) return `it can do with fewer of "${required.element.name.local}"`;
  if (needsFewer(() => true)) return 'it can do with fewer elements';
  const canOccur = (leaf: Leaf): boolean => leaf.kind === 'wildcard' || leaf.element.substitutes.length > 0;
  return occurrences(tree, canOccur, 'max') > occurrences(baseTree, () => true, 'max')
    ? 'it allows more elements'
    : undefined;
}

function attributeFault({ attributes, anyAttribute }: ComplexType, base: ComplexType): string | undefined {
  const own = new Map(attributes.map((use) => [clarkName(use.name), use]));
  for (const inherited of base.attributes) {
    const use = own.get(clarkName(inherited.name));
    own.delete(clarkName(inherited.name));
    if (inherited.isRequired && !use?.isRequired) return `it does not require the attribute "${inherited.name.local}"`;
    if (use && !derivationSteps(use.type, inherited.type))
      return `it gives the attribute "${use.name.local}" an unrelated type`;
    if (use && losesFixedValue(use, inherited)) return `it does not keep the fixed value of "${use.name.local}"`;
  }
  const added = [...own.values()].find(({ name }) => !base.anyAttribute || !admits(base.anyAttribute, name));
  if (added) return `it has the attribute "${added.name.local}"`;
  return anyAttribute && !(base.anyAttribute && isSubset(anyAttribute, base.anyAttribute))
    ? 'its attribute wildcard takes more'
    : undefined;
}

/** Looks for the usual ways in which a restriction allows more than its base. */
export function checkRestriction(type: ComplexType, tree: ContentNode | undefined, diagnostics: Diagnostics): void {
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
