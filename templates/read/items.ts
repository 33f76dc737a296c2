/** Reads what a content model describes: repeated choices, substitution groups and mixed content. */
import { slotOf, type TypeInfo } from '../content/complex-type.js';
import type { ContentModel, Member, ModelState } from '../content/content-model.js';
import { itemOf, listOf } from '../young.js';
import { END } from '../xml/tag.js';
import type { Read, Reader } from './reader.js';
import { applyTextPreset, readWildcard } from './trees.js';

/** Reads the open element as the member of a model that it is. */
export function readMember(reader: Reader, member: Member): unknown {
  if (member.wildcard !== undefined) return readWildcard(reader, member.wildcard);
  return member.type !== undefined ? reader.simple(member.type) : reader.readElement(member.read as Read<unknown>);
}

/** The member that the next child is, where the model can start with it. */
function firstMember(reader: Reader, model: ContentModel): Member | undefined {
  if (reader.notedDepth > 0) reader.catchUp(model);
  return reader.tag === END ? undefined : model.start.on(reader.tag)?.leaf;
}

function itemChild<T>(reader: Reader, member: Member): T {
  const item = itemOf<T>(member.kind, readMember(reader, member));
  reader.next();
  return item;
}

function reportMisplaced(reader: Reader): void {
  reader.report('unexpected-element', `Found <${reader.tag.local}> out of place`, reader.start);
}

export function atItem(reader: Reader, model: ContentModel): boolean {
  return firstMember(reader, model) !== undefined;
}

export function readItem<T>(reader: Reader, model: ContentModel<T>): T {
  return readOptionalItem(reader, model) ?? reader.missing(model);
}

export function readOptionalItem<T>(reader: Reader, model: ContentModel<T>): T | undefined {
  const member = firstMember(reader, model);
  return member === undefined ? undefined : itemChild<T>(reader, member);
}

/** Repeats a model that takes one element. */
export function readItems<T>(reader: Reader, model: ContentModel<T>, min = 0, max = Infinity): T[] {
  let member = firstMember(reader, model);
  const items = member === undefined ? listOf<T>() : listOf(itemChild<T>(reader, member));
  let count = items.length;
  for (; count > 0 && (member = firstMember(reader, model)) !== undefined; count++) {
    if (count === max) reader.tooMany(max, model);
    reader.append(items, itemChild<T>(reader, member));
  }
  if (count < min) reader.missing(model);
  return items;
}

/** Follows a model that prescribes an order. */
export function readOrderedItems<T>(reader: Reader, model: ContentModel<T>): T[] {
  const items = listOf<T>();
  let state = model.start;
  if (reader.notedDepth > 0) reader.catchUp(model);
  while (reader.tag !== END) {
    const move = state.on(reader.tag);
    const member = move?.leaf ?? misplacedMember(reader, model);
    if (member === undefined) break;
    reader.append(items, itemChild<T>(reader, member));
    state = move?.to ?? state;
  }
  if (!state.isComplete) reader.missing(...state.expected().map(slotOf));
  return items;
}

/** The member to read the next child as, though the model does not allow it here, and no later place does. */
function misplacedMember(reader: Reader, model: ContentModel): Member | undefined {
  const member = reader.isLenient ? model.find(reader.tag) : undefined;
  if (member === undefined || reader.layout.ranksOf(reader.tag).at(-1)! > reader.layout.rankOf(model)) return undefined;
  reportMisplaced(reader);
  return member;
}

/** Ends the attributes, and reads text and elements in their order. */
export function readMixed<T>(reader: Reader, type: TypeInfo, model?: ContentModel<T>): (string | T)[] {
  const preset = reader.declaration?.preset;
  let content = listOf<string | T>();
  let state = model?.start;
  reader.enter(type);
  if (reader.isEmpty === true) reader.tag = END;
  else {
    for (let endsInText = false; ;) {
      const text = reader.keep(reader.readText());
      // Pushing onto an empty array makes room for 17, and most mixed content is one text.
      if (text.length > 0 && content.length === 0) content = listOf(text);
      else if (text.length > 0) content.push(endsInText ? (content.pop() as string) + text : text);
      endsInText ||= text.length > 0;
      reader.readTag(reader.position);
      if (reader.tag === END) break;
      if (reader.ignoresNamespaces === true) reader.tag = reader.layout.alias(reader.tag, true);
      const move = state?.on(reader.tag);
      const member =
        move?.leaf ?? recoverInMixed(reader, model, state, endsInText ? (content.at(-1) as string).length : 0);
      if (member === undefined) continue;
      content.push(itemOf<T>(member.kind, readMember(reader, member)));
      endsInText = false;
      state = move?.to ?? state;
    }
  }
  if (state?.isComplete === false) reader.missing(...state.expected().map(slotOf));
  if (preset !== undefined) applyTextPreset(reader, content, preset, reader.path.open.start);
  return content;
}

/** Deals with an element that cannot come here. Returns the member to read it as, if any. */
function recoverInMixed(
  reader: Reader,
  model: ContentModel | undefined,
  state: ModelState | undefined,
  offset: number,
): Member | undefined {
  if (!reader.isLenient) reader.missing(...(state?.expected().map(slotOf) ?? []));
  const member = model?.find(reader.tag);
  if (member === undefined) reader.setAsideUnknown(offset);
  else reportMisplaced(reader);
  return member;
}
