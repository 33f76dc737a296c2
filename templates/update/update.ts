/**
 * Writes a changed value into the document that it was read from. The old and the new value are written in canonical
 * form and compared, and only what differs is changed in the original.
 */
import type { ContentModel, Item } from '../content/content-model.js';
import { placelessError, XmlError, type Issue } from '../errors.js';
import { limitsFrom } from '../limits.js';
import { parseDocument } from '../read/parse.js';
import type { ReadOptions } from '../read/read-options.js';
import { printProlog } from '../write/prolog.js';
import { serializeDocument } from '../write/serialize.js';
import type { DocumentInfo, Namespaces } from '../xml/document.js';
import { canonicalForm, saySame, type Canonical } from './canonical.js';
import { Draft, type Edit } from './draft.js';
import { compare } from './identity.js';
import { leadOf, startsLine } from './layout.js';
import { findSources } from './matching.js';
import { OUTERMOST, resolveIn, type ElementNode } from './nodes.js';
import { Original, textOfOriginal } from './original.js';
import { Patcher } from './patcher.js';
import { prologEdits } from './prolog.js';

/** A string for a string, and bytes for bytes. */
export type Updated<Given extends string | Uint8Array> = Given extends string ? string : Uint8Array;

type WholeDocument = Item & DocumentInfo;

/** Reports what is wrong with the new value, but was not with the old. Items may have moved, so indexes do not count. */
function reportNewIssues(old: Issue[], next: Issue[], { onIssue }: ReadOptions): void {
  const keyOf = ({ path, message }: Issue): string => `${path.replace(/\[\d+\]/g, '')} ${message}`;
  const known = new Map<string, number>();
  for (const issue of old) known.set(keyOf(issue), (known.get(keyOf(issue)) ?? 0) + 1);
  for (const issue of next) {
    const count = known.get(keyOf(issue)) ?? 0;
    if (count > 0) known.set(keyOf(issue), count - 1);
    else if (onIssue === undefined) throw new XmlError(issue);
    else onIssue(issue);
  }
}

/** Has the root declare the prefixes that were added to the document, where they are free. */
function declareNewPrefixes(root: ElementNode, source: ElementNode, old: DocumentInfo, next: DocumentInfo): void {
  for (const [prefix, namespace] of Object.entries(next.prefixes ?? {})) {
    if (old.prefixes?.[prefix] === namespace || resolveIn(source.scope, prefix) !== undefined) continue;
    root.needs = { ...root.needs, [prefix]: namespace };
    root.id = -1;
  }
}

function rootEdit(patcher: Patcher, { source, newline }: Draft, old: ElementNode, next: ElementNode): Edit {
  const { start, end, children } = old.source!;
  const first = children[0] && leadOf(source, children[0].start);
  const hasLines = first === undefined ? source.includes(newline) : startsLine(first);
  const unit = first?.replace(/[\r\n]/g, '') ?? '  ';
  const setting = { scope: OUTERMOST, lead: hasLines ? newline : '', unit, model: undefined };
  return [start, end, () => patcher.put(old, next, setting)];
}

export function updateDocument<Given extends string | Uint8Array>(
  given: Given,
  document: WholeDocument,
  roots: ContentModel<Item>,
  schema: Namespaces,
  options: ReadOptions = {},
): Updated<Given> {
  const limits = limitsFrom(options.limits);
  const canonical = (value: WholeDocument): Canonical => canonicalForm(value, roots, schema, limits);
  const text = textOfOriginal(given);
  const before: WholeDocument = parseDocument(text, roots, options);
  const [old, next] = [canonical(before), canonical(document)];
  reportNewIssues(old.issues, next.issues, options);
  const hasSameProlog = printProlog(before, {}, undefined) === printProlog(document, {}, undefined);
  if (old.text === next.text && hasSameProlog) return given as unknown as Updated<Given>;

  const original = new Original(given, text, limits, options.entities ?? {});
  const { oldRoot, newRoot, twins } = compare(old, next);
  const aliases = options.ignoreNamespaces ? new Map<string, string>() : undefined;
  findSources(oldRoot, original.root, aliases);
  if (oldRoot.id === newRoot.id) twins[oldRoot.id] = undefined;
  declareNewPrefixes(newRoot, original.root, before, document);

  const quiet = { ...options, onIssue: () => undefined };
  const readBack = (xml: string | Uint8Array): Canonical =>
    canonical({ ...parseDocument(xml, roots, quiet), prefixes: document.prefixes });
  const holdsValue = (result: string | Uint8Array): boolean => {
    const found = readBack(result);
    if (found.text === next.text) return true;
    // Some values read back as others however they are written, such as one that leaves a default unset.
    const written = serializeDocument<undefined>(document, roots, schema, { limits, onIssue: quiet.onIssue });
    return saySame(found.nodes(), readBack(written).nodes());
  };
  let cause = 'it would read back as another value';
  // The old spelling can mislead, as padding does in a union of a number and a string. Then it is given up.
  for (const isLiteral of [false, true]) {
    const draft = new Draft(original, isLiteral);
    const root = rootEdit(new Patcher(draft, twins, aliases), draft, oldRoot, newRoot);
    draft.apply(0, draft.source.length, [...prologEdits(draft, original.root.start, before, document), root]);
    const result = original.join(draft.pieces);
    try {
      if (holdsValue(result)) return result as Updated<Given>;
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      cause = error.message;
    }
  }
  throw placelessError('invalid-value', `The change cannot be made in place (${cause}); use serializeDocument`);
}
