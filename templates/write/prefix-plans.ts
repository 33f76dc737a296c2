import { compact } from '../xml/characters.js';
import type { DocumentInfo, Namespaces } from '../xml/document.js';
import type { Tag } from '../xml/tag.js';
import type { MarkupWriter } from '../xml/markup-writer.js';
import { isChosen, Prefixes } from '../xml/prefixes.js';
import type { AnyWriteOptions } from './write-options.js';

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

export function planPrefixes(root: Tag, schema: Namespaces, info: DocumentInfo, options: AnyWriteOptions): PrefixPlan {
  const { namespace } = root;
  const { prefixes: wanted, declareLocally, unprefixed } = options;
  const isCommon = wanted === undefined && !declareLocally && !unprefixed;
  for (let i = 0; i < recentPlans.length && isCommon; i++) {
    const plan = recentPlans[i]!;
    if (plan.schema === schema && plan.rootNamespace === namespace && hasWishes(plan, info.prefixes)) return plan;
  }
  const prefixes = new Prefixes(schema);
  prefixes.local = declareLocally || undefined;
  prefixes.unprefixed = unprefixed;
  if (wanted !== undefined) {
    prefixes.wish(wanted, false);
    prefixes.demanded = new Map(
      Object.entries(wanted)
        .map(([prefix, other]) => [other, prefix] as const)
        .reverse(),
    );
  }
  // Text may use a document's prefix where no schema tells, so all of them stay declared.
  if (info.prefixes !== undefined) prefixes.wish(info.prefixes, true);
  const isDefault = schema.defaults.includes(namespace) || !schema.prefixes.has(namespace);
  if (isDefault && namespace !== '' && prefixes.existing(namespace) === '') prefixes.defaultNamespace ??= namespace;
  const outer = prefixes.defaultNamespace;
  if (namespace !== '' && prefixes.takesDefault(namespace)) prefixes.defaultNamespace = namespace;
  else if (outer !== undefined && (isChosen(declareLocally, outer) || isChosen(unprefixed, outer))) {
    // It is still the default namespace, but only from where it starts.
    prefixes.defaultNamespace = undefined;
    if (unprefixed !== true) prefixes.unprefixed = [...(unprefixed || []), outer];
  }

  const wishes = Object.entries(info.prefixes ?? {}).flat();
  const plan = { schema, rootNamespace: namespace, wishes, prefixes, declarations: undefined };
  if (isCommon && recentPlans.unshift(plan) > MOST_PLANS) recentPlans.pop();
  return plan;
}

/** All of the root's `xmlns` attributes. */
export function rootDeclarations(writer: MarkupWriter, prefixes: Prefixes, plan: PrefixPlan): string {
  const isAsPlanned = prefixes.isStill(plan.prefixes) && writer.trustsPlain && !writer.allowsControls;
  if (isAsPlanned && plan.declarations !== undefined) return plan.declarations;
  const { defaultNamespace } = prefixes;
  const own =
    defaultNamespace && plan.rootNamespace !== '' ? ` xmlns="${writer.escapeAttribute(defaultNamespace)}"` : '';
  const declarations = [...prefixes.declared].map(
    ([prefix, namespace]) => ` xmlns:${prefix}="${writer.escapeAttribute(namespace)}"`,
  );
  const text = [own, ...declarations].join('');
  return isAsPlanned ? (plan.declarations = compact(text)) : text;
}
