import type { DocumentInfo, Namespaces } from '../xml/document.js';
import type { Tag } from '../xml/tag.js';
import type { MarkupWriter } from '../xml/markup-writer.js';
import { Prefixes } from '../xml/prefixes.js';

type Wishes = Record<string, string> | undefined;

/** The prefixes that a document starts out with. Working them out costs as much as writing a dozen elements. */
export interface PrefixPlan {
  readonly schema: Namespaces;
  readonly rootNamespace: string;
  /** The document's own, with prefix and namespace by turns. */
  readonly wishes: string[];
  readonly prefixes: Prefixes;
  /** The root's `xmlns` attributes, where writing adds none. */
  declarations: string | undefined;
}

const MOST_PLANS = 16;
const recentPlans: PrefixPlan[] = [];

function hasWishes({ wishes }: PrefixPlan, given: Wishes): boolean {
  let at = 0;
  for (const prefix in given) if (wishes[at++] !== prefix || wishes[at++] !== given[prefix]) return false;
  return at === wishes.length;
}

export function planPrefixes(root: Tag, schema: Namespaces, info: DocumentInfo, wanted: Wishes): PrefixPlan {
  const { namespace } = root;
  for (let i = 0; i < recentPlans.length && wanted === undefined; i++) {
    const plan = recentPlans[i]!;
    if (plan.schema === schema && plan.rootNamespace === namespace && hasWishes(plan, info.prefixes)) return plan;
  }
  const prefixes = new Prefixes(schema);
  if (wanted !== undefined) prefixes.wish(wanted, false);
  // Text may use a document's prefix where no schema tells, so all of them stay declared.
  if (info.prefixes !== undefined) prefixes.wish(info.prefixes, true);
  const isDefault = schema.defaults.includes(namespace) || !schema.prefixes.has(namespace);
  if (isDefault && namespace !== '' && prefixes.existing(namespace) === '') prefixes.defaultNamespace ??= namespace;

  const wishes = Object.entries(info.prefixes ?? {}).flat();
  const plan = { schema, rootNamespace: namespace, wishes, prefixes, declarations: undefined };
  if (wanted === undefined && recentPlans.unshift(plan) > MOST_PLANS) recentPlans.pop();
  return plan;
}

/** The `xmlns:` attributes for the prefixes that have been used, less those that are in scope already. */
export function declarationsOf(
  writer: MarkupWriter,
  prefixes: Prefixes,
  inScope?: ReadonlyMap<string, string>,
): string {
  let text = '';
  for (const [prefix, namespace] of prefixes.declared) {
    if (!inScope?.has(prefix)) text += ` xmlns:${prefix}="${writer.escapeAttribute(namespace)}"`;
  }
  return text;
}

/** All of the root's `xmlns` attributes. */
export function rootDeclarations(writer: MarkupWriter, prefixes: Prefixes, plan: PrefixPlan): string {
  const isAsPlanned = prefixes.isStill(plan.prefixes) && writer.trustsPlain && !writer.allowsControls;
  if (isAsPlanned && plan.declarations !== undefined) return plan.declarations;
  const { defaultNamespace } = prefixes;
  const own =
    defaultNamespace && plan.rootNamespace !== '' ? ` xmlns="${writer.escapeAttribute(defaultNamespace)}"` : '';
  const text = [own, declarationsOf(writer, prefixes)].join('');
  if (isAsPlanned) plan.declarations = text;
  return text;
}
