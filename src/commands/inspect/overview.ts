import { likelyRoots } from '../../bind/likely-roots.js';
import type { Binding } from '../../bind/model.js';
import { groupBy } from '../../common/collections.js';
import { clarkName } from '../../load/xml-file.js';
import type { ElementDeclaration, Schema } from '../../schema/model.js';
import { Labels, shortened } from './labels.js';
import { table } from './print.js';

/** How many of the elements that others contain are named. */
const LISTED = 40;
/** How many of them are offered as roots where every element is contained in another. */
const GUESSED = 5;

function section(title: string, lines: string[]): string[] {
  return lines.length === 0 ? [] : [title, ...lines.map((line) => `  ${line}`), ''];
}

function wrapped(words: string[]): string[] {
  return (words.join(', ').match(/\S.{0,100}(?= |$)|\S+/g) ?? []).map((line) => line.trimEnd());
}

function namespaceRows(schema: Schema, { modules }: Binding): string[][] {
  const elements = groupBy(schema.elements, ({ name }) => name.namespace);
  const types = groupBy(schema.types, ({ name }) => name?.namespace);
  return modules
    .filter(({ namespace }) => (schema.namespaces.get(namespace)?.distance ?? Infinity) < Infinity)
    .map(({ namespace, prefix }) => [
      prefix,
      ...[elements, types].map((groups) => String(groups.get(namespace)?.length ?? 0)),
      namespace || '(none)',
    ]);
}

/** The inputs' global elements: the likely roots, and those that others contain. */
export function globalElementsOf(schema: Schema): Record<'likely' | 'others', ElementDeclaration[]> {
  const candidates = likelyRoots(schema);
  const free = candidates.filter(({ isReferredTo }) => !isReferredTo).length || GUESSED;
  const elements = candidates.map(({ element }) => element);
  return { likely: elements.slice(0, free), others: elements.slice(free) };
}

/** What a schema holds, and where a document is likely to start. `command` is how it was asked for. */
export function printOverview(schema: Schema, binding: Binding, command: string): string[] {
  const labels = new Labels(binding);
  const roots = new Map(binding.roots.map((root) => [clarkName(root.name), root]));
  const { likely, others } = globalElementsOf(schema);
  const rowOf = ({ name, type, documentation = type.documentation ?? '' }: ElementDeclaration): string[] => {
    const root = roots.get(clarkName(name));
    const reading = root ? `${root.parse}(xml): ${labels.tsType(root.element.type)}` : '';
    return [labels.name(name), reading, shortened(documentation, 60)];
  };
  const names = others.slice(0, LISTED).map(({ name }) => labels.name(name));
  if (others.length > LISTED) names.push(`and ${others.length - LISTED} more`);
  return [
    ...section('Namespaces', table([['Prefix', 'Elements', 'Types', 'Name'], ...namespaceRows(schema, binding)])),
    ...section('Likely roots', table(likely.map(rowOf))),
    ...section('Global elements that others contain', wrapped(names)),
    likely[0] === undefined
      ? 'These files declare no global element. Inspect a schema that imports them, or read their types with parseAs.'
      : `To see what one holds: ${command} --element ${labels.name(likely[0].name)}`,
  ];
}
