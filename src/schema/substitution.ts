import { sortedBy, unique } from '../common/collections.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { clarkName } from '../load/xml-file.js';
import { ancestryOf } from './builtins.js';
import { rootOf } from './facets.js';
import type { Derivation, ElementDeclaration, TypeDefinition } from './model.js';

/** The types from `type` up to `base`, less `base`, or undefined where it does not derive from it. */
export function derivationSteps(type: TypeDefinition, base: TypeDefinition): TypeDefinition[] | undefined {
  const ancestry = ancestryOf(type);
  if (ancestry.includes(base)) return ancestry.slice(0, ancestry.indexOf(base));
  const members = base.kind === 'simple' ? rootOf(base).members : undefined;
  return members?.map((member) => derivationSteps(type, member)).find(Boolean);
}

function derivationOf(type: TypeDefinition): Derivation {
  return type.kind === 'complex' ? type.derivation : 'restriction';
}

function mayStandFor(element: ElementDeclaration, head: ElementDeclaration): boolean {
  const steps = derivationSteps(element.type, head.type) ?? [];
  const blocked = [
    ...head.block,
    ...[head.type, ...steps.slice(1)].flatMap((type) => (type.kind === 'complex' ? type.block : [])),
  ];
  return !blocked.includes('substitution') && !steps.some((step) => blocked.includes(derivationOf(step)));
}

function allHeadsOf(element: ElementDeclaration): ElementDeclaration[] {
  const heads = new Set(element.heads);
  for (const head of heads) for (const outer of head.heads) heads.add(outer);
  return [...heads];
}

/** Fills in each global element's substitutes. */
export function linkSubstitutionGroups(elements: readonly ElementDeclaration[], diagnostics: Diagnostics): void {
  for (const element of sortedBy(elements, ({ name }) => clarkName(name))) {
    for (const head of unique(element.heads)) {
      const steps = derivationSteps(element.type, head.type);
      if (steps === undefined || steps.some((step) => head.final.includes(derivationOf(step)))) {
        const fault = steps ? 'is derived in a way that is final for' : 'does not derive from that of';
        diagnostics.warning(
          element.at,
          `The type of "${element.name.local}" ${fault} its substitution group's head "${head.name.local}"`,
        );
      }
    }
    if (element.isAbstract) continue;
    for (const head of allHeadsOf(element)) if (mayStandFor(element, head)) head.substitutes.push(element);
  }
}
