/** Finds content models that break a rule but still have a clear meaning. */
import { groupBy } from '../common/collections.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { clarkName } from '../load/xml-file.js';
import { isAmbiguous, conflictsIn } from './ambiguity.js';
import { checkRestriction } from './check-restriction.js';
import { contentTreeOf, leavesOf, sizeOf, type ContentNode } from './content-tree.js';
import type { ComplexType, Particle } from './model.js';

const LARGEST_MODEL = 100_000;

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
