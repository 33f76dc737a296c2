/** Writes what a content model describes: repeated choices, substitution groups and mixed content. */
import { slotOf } from '../content/complex-type.js';
import type { ContentModel, Item, Member, ModelState } from '../content/content-model.js';
import { describeWildcard } from '../content/wildcard.js';
import type { XmlElement } from '../data.js';
import { alternatives, describeValue } from '../errors.js';
import { isXmlElement } from '../xml/tree-writer.js';
import { checkFixedContent } from './trees.js';
import type { Write, Writer } from './writer.js';

export function writeItem(writer: Writer, model: ContentModel, item: Item | undefined): void {
  if (item === undefined) writer.missing(model);
  else putItem(writer, model, model.start, item);
}

export function writeOptionalItem(writer: Writer, model: ContentModel, item: Item | undefined): void {
  if (item !== undefined) putItem(writer, model, model.start, item);
}

/** Repeats a model that takes one element. */
export function writeItems(
  writer: Writer,
  model: ContentModel,
  items: readonly (Item | string)[],
  min = 0,
  max = Infinity,
): void {
  if (writer.streamsItems?.(model, items, min, max) || !writer.count(items, min, max, model)) return;
  const { start } = model;
  for (let i = 0; i < items.length; i++) putItem(writer, model, start, items[i] as Item);
}

/** Follows a model that prescribes an order. */
export function writeOrderedItems(writer: Writer, model: ContentModel, items: readonly (Item | string)[]): void {
  let state = model.start;
  if (writer.isList(items, 'items'))
    for (let i = 0; i < items.length; i++) state = putItem(writer, model, state, items[i] as Item);
  if (!state.isComplete) writer.missing(...state.expected().map(slotOf));
}

export function writeMixed(writer: Writer, content: readonly (Item | string)[], model?: ContentModel): void {
  let state = model?.start;
  const { lineBreaks, restorer } = writer;
  writer.noteMixed?.();
  writer.lineBreaks = undefined;
  if (restorer !== undefined) restorer.holdsText = true;
  if (writer.isList(content, 'content')) {
    if (writer.declaration !== undefined) checkFixedContent(writer, content);
    for (let i = 0; i < content.length; i++) {
      const part = content[i]!;
      if (typeof part === 'string') writer.ownText(part);
      else if (model !== undefined) state = putItem(writer, model, state!, part);
      else writer.report('invalid-value', `Found ${describeValue(part)}, expected only text`);
    }
  }
  writer.lineBreaks = lineBreaks;
  if (state?.isComplete === false) writer.missing(...state.expected().map(slotOf));
}

function putItem(writer: Writer, model: ContentModel, state: ModelState, item: Partial<Item> | undefined): ModelState {
  const kind = item?.kind;
  const value = item?.value;
  const isTree = kind === '$any' && isXmlElement(value as XmlElement);
  const key = isTree
    ? `${(value as XmlElement).local} ${(value as XmlElement).namespace}`
    : typeof kind === 'string'
      ? kind
      : '';
  const move = state.on(key);
  const member = move !== undefined ? move.leaf : misplacedItem(writer, model, state, key, item);
  if (member !== undefined && member.wildcard === undefined) {
    if (member.type !== undefined) writer.text(member.tag, value, member.type);
    else writer.element<never>(member.tag, value as never, member.write as Write<never>);
  } else if (member !== undefined || isTree) writer.putTree(value as XmlElement);
  writer.joinPieces();
  return move !== undefined ? move.to : state;
}

function misplacedItem(
  writer: Writer,
  model: ContentModel,
  state: ModelState,
  key: string,
  item: unknown,
): Member | undefined {
  const found = key === '' ? describeValue(item) : `the kind ${describeValue(key.split(' ')[0])}`;
  const kinds = state
    .expected()
    .map((member) => (member.wildcard ? describeWildcard(member.wildcard, 'element') : `"${member.kind}"`));
  const member = model.find(key);
  writer.report(
    member ? 'unexpected-element' : 'unknown-element',
    `Found ${found}, expected ${alternatives([...new Set(kinds)])}`,
  );
  return member;
}
