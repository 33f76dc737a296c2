/** Prints the constants that compiled functions refer to. Each is lazy or plain, so that modules load in any order. */
import type { ItemSet, ItemTerm, Module, Part, SimpleDeclaration, Struct, WildcardBinding } from '../bind/model.js';
import { deepSlots, isSlot, isSkippable } from '../bind/parts.js';
import { sortedBy } from '../common/collections.js';
import type { QName } from '../schema/model.js';
import { array, call, code, id, lines, object, paragraphs, type Code } from './code.js';
import { isInHierarchy } from './declarations.js';
import type { GeneratedFile } from './generated-file.js';
import { distinct, printFunction, printSlot } from './slots.js';
import { printCodec, printType } from './values.js';

export function printTags(file: GeneratedFile, { namespace, tags }: Module): Code {
  return paragraphs(
    lines(
      code`/* @__NO_SIDE_EFFECTS__ */`,
      code`function declareTag(local: string): ${file.runtimeType('Tag')} {\n  return ${file.runtime('tag')}(${namespace}, local);\n}`,
    ),
    lines(
      sortedBy(tags, ([local]) => local).map(([local, name]) => code`export const ${id(name)} = declareTag(${local});`),
    ),
  );
}

export function printSimpleCodec(file: GeneratedFile, { id: name, definition, type }: SimpleDeclaration): Code {
  return code`export const ${id(name.name)} = /* @__PURE__ */ ${file.runtime('define')}<${printType(file, type)}>(() => ${printCodec(file, definition)});`;
}

export function printWildcard(file: GeneratedFile, { id: name, wildcard }: WildcardBinding): Code {
  const { process, only, except, exceptNames, namesakes, isOpen } = wildcard;
  const printName = ({ namespace, local }: QName): Code => object({ namespace, local });
  const names = exceptNames && array(distinct(exceptNames.map(printName)));
  const fields = object({
    process,
    only: only && array(only),
    except: except && array(except),
    exceptNames: names,
    namesakes:
      namesakes &&
      array(
        namesakes.map(({ name, fitsGlobal, types }) =>
          object({ name: printName(name), fitsGlobal, types: array(types.map(printName)) }),
        ),
      ),
    isOpen,
  });
  return code`export const ${id(name.name)}: ${file.runtimeType('Wildcard')} = ${fields};`;
}

function printTerm(file: GeneratedFile, term: ItemTerm): Code {
  switch (term.kind) {
    case 'member': {
      const { tag, content } = term.element;
      if (content.kind === 'simple')
        return code`${file.runtime('text')}(${term.itemKind}, ${file.tag(tag)}, ${printCodec(file, content.codec)})`;
      return code`${file.runtime('element')}(${term.itemKind}, ${file.tag(tag)}, ${printFunction(file, content, 'read')}, ${printFunction(file, content, 'write')})`;
    }
    case 'wildcard':
      return code`${file.runtime('anyElement')}(${file.value(term.wildcard.id)})`;
    case 'set':
      return code`${file.value(term.set.model)}.term`;
    case 'repeat':
      return call(file.runtime('repeat'), term.min, term.max, printTerm(file, term.term));
    default:
      return call(file.runtime(term.kind), ...term.terms.map((inner) => printTerm(file, inner)));
  }
}

export function printModel(file: GeneratedFile, set: ItemSet): Code {
  const type = code`${file.runtimeType('ContentModel')}<${file.type(set.id)}>`;
  return code`export const ${id(set.model.name)}: ${type} = /* @__PURE__ */ ${file.runtime('model')}(() => ${printTerm(file, set.term)});`;
}

/** Slots in schema order. Those that may repeat, or come in any order among themselves, are in an inner array. */
function printChildren(file: GeneratedFile, part: Part): Code[] {
  if (part.kind === 'group' || part.kind === 'all' || (part.kind === 'element' && part.field.isArray))
    return [array(deepSlots(part).map((slot) => printSlot(file, slot)))];
  return isSlot(part) ? [printSlot(file, part)] : part.parts.flatMap((inner) => printChildren(file, inner));
}

export function printTypeInfo(file: GeneratedFile, struct: Struct): Code {
  const { body, base, subtypes, blocks } = struct;
  const parts = body.kind === 'elements' ? body.parts : [];
  const children =
    body.kind === 'mixed' && body.set
      ? [file.value(body.set.model)]
      : parts.flatMap((part) => printChildren(file, part));
  const formerNames = parts
    .flatMap(deepSlots)
    .flatMap((slot) =>
      slot.kind === 'element'
        ? slot.formerTags.map((former) => array([file.tag(former), file.tag(slot.element.tag)]))
        : [],
    );
  const optional = parts.flatMap((part) => (isSkippable(part) && !part.field.isArray ? [part.field.name] : []));
  const isNameable = base !== undefined && struct.tag !== undefined;
  const fields = object({
    name: struct.tag && file.tag(struct.tag),
    children: children.length > 0 ? code`() => ${array(children)}` : undefined,
    optional: optional.length > 0 ? array(optional) : undefined,
    formerNames: formerNames.length > 0 ? array(formerNames) : undefined,
    $type: isInHierarchy(struct) ? struct.id.name : undefined,
    isAbstract: struct.isAbstract || undefined,
    derivation: base && struct.derivation,
    blocks: subtypes.length > 0 && blocks.length > 0 ? array(blocks) : undefined,
    subtypes: subtypes.length > 0 ? code`() => ${array(subtypes.map(({ info }) => file.value(info)))}` : undefined,
    read: isNameable ? id(struct.read.name) : undefined,
    write: isNameable || optional.length > 0 ? id(struct.write.name) : undefined,
  });
  return code`export const ${id(struct.info.name)}: ${file.runtimeType('ComplexType')} = ${fields};`;
}
