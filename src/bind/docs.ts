import { checksOf, describeCheck, facetsOf } from '../schema/facets.js';
import type { Preset, SimpleType, TypeDefinition } from '../schema/model.js';

const SELF_EVIDENT = ['string', 'boolean', 'anySimpleType'];

/** What a value must be, beyond what its TypeScript type says. */
function rulesOf(type: SimpleType): string[] {
  const { root, patterns, enumeration } = facetsOf(type);
  if (enumeration !== undefined) return [];
  const builtin = root.isBuiltin && !SELF_EVIDENT.includes(root.name!.local) ? [`xs:${root.name!.local}`] : [];
  const matches = patterns.map(
    (alternatives) => `matching ${alternatives.map(({ text }) => `\`${text}\``).join(' or ')}`,
  );
  return [...builtin, ...checksOf(type).map(describeCheck), ...matches];
}

export function describeOccurrence(min: number, max: number): string[] {
  if (max === 1 || (min === 0 && max === Infinity)) return [];
  return [
    max === Infinity
      ? `${min} or more`
      : min === max
        ? `exactly ${min}`
        : min === 0
          ? `up to ${max}`
          : `${min} to ${max}`,
  ];
}

export function describePreset(preset: Preset | undefined): string[] {
  return preset ? [`${preset.isFixed ? 'always' : 'by default'} \`${preset.text}\``] : [];
}

/** A sentence such as "Element `zip`: xs:decimal, at most 5 digits.", and one for each assertion. */
export function notesOn(subject: string, type: TypeDefinition | undefined, more: string[] = []): string[] {
  const rules = [...more, ...(type?.kind === 'simple' ? rulesOf(type) : [])];
  const assertions =
    type?.assertions.map(
      ({ text }) => `Asserts \`${text.replace(/\s+/g, ' ').trim()}\`, which \`validateDocument\` checks.`,
    ) ?? [];
  return [`${subject}${rules.length > 0 ? `: ${rules.join(', ')}` : ''}.`, ...assertions];
}

export function subjectOf({ name, owner }: TypeDefinition): string {
  if (name !== undefined) return `Type \`${name.local}\``;
  if (owner!.kind === 'redefined') return `Type \`${owner!.name}\`, before it is redefined`;
  return owner!.kind === 'part'
    ? `The type of the ${owner!.name}`
    : `The type of the ${owner!.kind} \`${owner!.name}\``;
}
