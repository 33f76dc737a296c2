/** Decides where a value goes in XML: in elements, in an attribute or in the text. */
import type { ts } from 'ts-morph';
import { XML_NAMESPACE } from '../../../../templates/xml/tag.js';
import { isSimple, type ComplexType, type Container, type Member, type ModelType } from '../model.js';
import { namedAfter, noteNamespace, refuse, within, type Context, type Usage } from './context.js';
import type { TagName, Tags } from './tags.js';
import { split } from './types.js';

const PLACING_TAGS: TagName[] = ['xmlElement', 'xmlAttribute', 'xmlText', 'xmlArray'];

/** The types that the XML specification gives its own attributes. */
const XML_ATTRIBUTES: Record<string, string> = { 'xml:lang': 'language', 'xml:base': 'anyURI', 'xml:id': 'ID' };

/** The element of an item or an alternative is named after its type. */
export function elementNameOf(type: ModelType): string {
  return type.kind === 'scalar' ? type.dataType : type.isDeclared ? type.xmlName : 'item';
}

/** A required element. */
export function newMember({ program }: Context, usage: Usage, name: string, type: ModelType): Member {
  return {
    key: name,
    role: 'element',
    name,
    namespace: undefined,
    owner: undefined,
    type,
    container: undefined,
    isOptional: false,
    isNillable: false,
    isNullAbsent: false,
    isExact: true,
    access: { write: 'plain', isPrivate: false, isOmittable: false },
    origin: undefined,
    renamings: [],
    docs: undefined,
    at: program.at(usage.node),
  };
}

/** The element that repeats, once for each item. */
function readItems(context: Context, container: Container, item: ts.Type, usage: Usage): Member | undefined {
  const { parts, allowsNull, allowsUndefined } = split(item);
  if (allowsUndefined) return refuse(context, usage, 'its items may be undefined', 'Use null for a missing item.');
  const type = context.types.read(parts, { ...within(usage, 'Item'), dataType: usage.dataType });
  if (type === undefined) return undefined;
  const member = newMember(context, usage, usage.itemName ?? elementNameOf(type), type);
  return { ...member, key: 'items', container, isNillable: allowsNull };
}

function isBareChoice({ type, isNillable }: Member): boolean {
  return type.kind === 'choice' && type.container === undefined && !isNillable;
}

/** The alternatives of a union stand right in the wrapper, unless the items are given a name. */
function wrap(context: Context, items: Member, usage: Usage): ComplexType {
  const named = namedAfter(context, usage);
  return isBareChoice(items) && usage.itemName === undefined
    ? { kind: 'choice', ...named, members: (items.type as ComplexType).members, container: items.container }
    : { kind: 'collection', ...named, members: [items] };
}

/** An array or a Set in an element of its own. */
export function readCollection(
  context: Context,
  container: Container,
  item: ts.Type,
  usage: Usage,
): ComplexType | undefined {
  const items = readItems(context, container, item, usage);
  return items && wrap(context, items, usage);
}

/** The role and the XML name that a member's tags give it. */
export function placementOf(
  context: Context,
  key: string,
  tags: Tags,
  usage: Usage,
): Pick<Member, 'role' | 'name' | 'namespace'> | undefined {
  const [placing, other] = PLACING_TAGS.filter((name) => name in tags);
  if (other) return refuse(context, usage, `it has both @${placing} and @${other}`, 'Keep one of them.');
  const role = placing === 'xmlAttribute' ? 'attribute' : placing === 'xmlText' ? 'text' : 'element';
  const name = (placing && tags[placing]![0]) ?? key;
  return role === 'attribute' && Object.hasOwn(XML_ATTRIBUTES, name)
    ? { role, name: name.slice('xml:'.length), namespace: XML_NAMESPACE }
    : { role, name, namespace: noteNamespace(context, tags.xmlNamespace) };
}

/** An attribute or text holds an array as a list with spaces between its items. */
function asText(context: Context, member: Member, usage: Usage): Member | undefined {
  const { type, container, role } = member;
  const place = role === 'text' ? "an element's text" : 'an attribute';
  if (!isSimple(type) || container === 'set' || (container && member.isNillable))
    return refuse(context, usage, `${place} holds only a simple value or an array of them`, 'Make it an element.');
  const isString = type.kind === 'scalar' && type.dataType === 'string' && container === undefined;
  if (role === 'text' && !isString && (member.isOptional || member.isNullAbsent))
    return refuse(context, usage, 'only text that is a string can be missing', 'Make it required.');
  return container
    ? { ...member, container: undefined, type: { kind: 'list', ...namedAfter(context, usage), item: type } }
    : member;
}

function holdsScalars(type: ModelType): boolean {
  if (type.kind === 'collection' || type.kind === 'map' || type.kind === 'record' || type.kind === 'entry')
    return holdsScalars(type.members.at(-1)!.type);
  return type.kind === 'scalar';
}

function faultOfTags({ type, container }: Member, tags: Tags, isArray: boolean): string | undefined {
  const isContainer = isArray || container !== undefined || type.kind === 'map' || type.kind === 'record';
  const listing = (['xmlArray', 'xmlArrayItem'] as const).find((name) => name in tags);
  if (listing && !isContainer) return `@${listing} is for an array, a Set, a Map or a Record`;
  if (listing && (tags.xmlAttribute || tags.xmlText)) return `@${listing} is for elements`;
  return tags.xmlDataType && !holdsScalars(type) ? '@xmlDataType is for a plain value, such as a number' : undefined;
}

export function readMember(context: Context, key: string, type: ts.Type, tags: Tags, at: Usage): Member | undefined {
  const placement = placementOf(context, key, tags, at);
  if (placement === undefined) return undefined;
  const builtin = placement.namespace === XML_NAMESPACE ? XML_ATTRIBUTES[`xml:${placement.name}`] : undefined;
  const usage = { ...at, dataType: builtin ?? tags.xmlDataType?.[0] ?? at.dataType, itemName: tags.xmlArrayItem?.[0] };
  const { parts, allowsNull, allowsUndefined } = split(type);
  const array = parts.length === 1 ? context.types.itemsOf(parts[0]!, usage) : undefined;
  const isElement = placement.role === 'element';

  let member: Member | undefined;
  if (array === undefined) {
    const content = context.types.read(parts, usage);
    member = content && newMember(context, usage, key, content);
  } else {
    member = context.types.guarded(parts[0]!, usage, () => readItems(context, array.container, array.item, usage));
    // Null needs an element to stand on, and alternatives read better side by side.
    const wantsWrapper = !tags.xmlElement && member !== undefined && (allowsNull || isBareChoice(member));
    if (member && isElement && (tags.xmlArray || tags.xmlArrayItem || wantsWrapper))
      member = newMember(context, usage, key, wrap(context, member, usage));
  }
  if (member === undefined) return undefined;
  const fault = faultOfTags(member, tags, array !== undefined);
  if (fault !== undefined) return refuse(context, usage, fault, 'Remove the tag.');

  const canBeNil = isElement && member.container === undefined;
  const placed: Member = {
    ...member,
    ...placement,
    key,
    isOptional: allowsUndefined,
    isNillable: canBeNil ? allowsNull : member.isNillable,
    isNullAbsent: allowsNull && !canBeNil,
  };
  return isElement ? placed : asText(context, placed, usage);
}
