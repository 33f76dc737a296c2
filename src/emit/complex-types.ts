/** Prints all that codecs.ts has for one complex type: its read and write functions, and what the runtime knows of it. */
import type { Identifier, Part, Struct } from '../bind/model.js';
import { deepSlots, isSkippable, isSlot } from '../bind/parts.js';
import { array, block, call, code, constants, id, lines, object, paragraphs, type Code, type Value } from './code.js';
import type { GeneratedFile } from './generated-file.js';
import { printReadFunction } from './read-functions.js';
import { printShapeName } from './shapes.js';
import { printSlot } from './slots.js';
import { fieldsIdOf, isClass, isInHierarchy } from './structs.js';
import { printWriteFunction } from './write-functions.js';

/** Slots in schema order. Those that may repeat, or come in any order among themselves, are in an inner array. */
function printChildren(file: GeneratedFile, part: Part): Code[] {
  if (part.kind === 'group' || part.kind === 'all' || (part.kind === 'element' && part.field.isArray))
    return [array(deepSlots(part).map((slot) => printSlot(file, slot)))];
  return isSlot(part) ? [printSlot(file, part)] : part.parts.flatMap((inner) => printChildren(file, inner));
}

function printHierarchy(file: GeneratedFile, { subtypes, blocks }: Struct): Record<string, Value | undefined> {
  return {
    blocks: subtypes.length > 0 && blocks.length > 0 ? array(blocks) : undefined,
    subtypes: subtypes.length > 0 ? array(subtypes.map(({ info }) => file.value(info))) : undefined,
  };
}

function printClass(file: GeneratedFile, struct: Struct): Code | undefined {
  return isClass(file, struct) ? file.value(fieldsIdOf(struct)) : undefined;
}

function printOwnInfo(file: GeneratedFile, struct: Struct): Code {
  const { body, base, sharedBodies } = struct;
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
  return object({
    name: struct.tag && file.tag(struct.tag),
    class: printClass(file, struct),
    shape: printShapeName(file, struct),
    children: children.length > 0 ? array(children) : undefined,
    optional: optional.join(' ') || undefined,
    formerNames: formerNames.length > 0 ? array(formerNames) : undefined,
    $type: isInHierarchy(struct) ? struct.id.name : undefined,
    isAbstract: struct.isAbstract || undefined,
    derivation: base && struct.derivation,
    ...printHierarchy(file, struct),
    read: isNameable ? id(struct.read.name) : undefined,
    write: isNameable || optional.length > 0 ? id(struct.write.name) : undefined,
    readFields: sharedBodies && id(sharedBodies.read.name),
    writeFields: sharedBodies && id(sharedBodies.write.name),
  });
}

function printAlikeInfo(file: GeneratedFile, struct: Struct): Code {
  const { tag, derivation } = struct;
  const { owners } = file.binding.shapes;
  const own = object({
    $type: tag?.module.tags.get(struct.id.name) === tag?.name && tag !== undefined ? undefined : struct.id.name,
    shape: owners.get(struct) === owners.get(struct.base!) ? undefined : printShapeName(file, struct),
    derivation: derivation === 'extension' ? undefined : derivation,
    ...printHierarchy(file, struct),
  });
  const values = [
    file.value(struct.base!.info),
    tag && file.tag(tag),
    printClass(file, struct),
    own.text === '{}' ? undefined : own,
  ];
  const given = values.slice(0, Math.max(values.findLastIndex(Boolean) + 1, 2));
  return call(file.runtime('alike'), ...given.map((value) => value ?? code`undefined`));
}

export function printComplexType(file: GeneratedFile, struct: Struct): Code {
  const info = id(struct.info.name);
  const describe = (table: Code): Code =>
    code`export function ${info}(): ${file.runtimeType('ComplexType')} ${block(code`return ${table};`)}`;
  if (struct.bodyOwner === undefined)
    return paragraphs(
      printReadFunction(file, struct),
      printWriteFunction(file, struct),
      struct.kind === 'class' && describe(printOwnInfo(file, struct)),
    );
  return describe(printAlikeInfo(file, struct));
}

/** The read and write functions of those of a module's types that add nothing to their bases. */
export function printSharedFunctions(file: GeneratedFile, structs: readonly Struct[]): Code {
  const declare = (struct: Struct, { name }: Identifier, maker: string): Code =>
    code`${id(name)} = /* @__PURE__ */ ${file.runtime(maker)}<${file.type(struct.id)}>(${id(struct.info.name)})`;
  return lines(
    code`// These types add nothing to their bases, and are read and written by the same code.`,
    constants(
      structs.flatMap((struct) => [
        declare(struct, struct.read, 'readerOf'),
        declare(struct, struct.write, 'writerOf'),
      ]),
    ),
  );
}
