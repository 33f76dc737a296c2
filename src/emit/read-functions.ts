import type { AttributeBinding, Compositor, Part, Slot, Struct } from '../bind/model.js';
import {
  canBeEmpty,
  deepSlots,
  fieldsOf,
  firstSlots,
  guardOf,
  isSlot,
  isSkippable,
  type ElementSlot,
} from '../bind/parts.js';
import { mayBeArray } from '../bind/ts-types.js';
import { block, code, id, join, lines, object, paragraphs, type Code, type Lines } from './code.js';
import { withInheritance } from './conditions.js';
import { fieldsIdOf, isClass, isInHierarchy } from './structs.js';
import type { GeneratedFile } from './generated-file.js';
import { basesOf } from './shapes.js';
import { access, callFor, conditional, distinct, printConverter, printSlot, runtimeCall } from './slots.js';
import { printCodec, printLiteral } from './values.js';

/** Prints the statements that read one struct's children, in schema order. */
class ChildReader {
  private readonly file: GeneratedFile;
  private readonly struct: Struct;

  constructor(file: GeneratedFile, struct: Struct) {
    this.file = file;
    this.struct = struct;
  }

  /**
   * An optional element is tested in place, except after a part that may leave a misplaced child behind:
   * lenient reading needs a call there to put that aside.
   */
  content(parts: Part[]): Code[] {
    return parts.flatMap((part, i) => {
      if (!isSkippable(part) || (parts[i - 1] ?? part).kind !== 'element') return this.part(part);
      const { content } = part.element;
      const child = content.kind === 'simple' ? code`textChild` : code`child`;
      const [read, absent] = part.field.isArray
        ? [callFor(this.file, part, 'read'), code`[]`]
        : [code`reader.${child}(${printConverter(this.file, content, 'read')})`, code`undefined`];
      return code`${access(part.field)} = reader.tag === ${printSlot(this.file, part)} ? ${read} : ${absent};`;
    });
  }

  private part(part: Part): Code[] {
    if (isSlot(part)) return this.slot(part);
    if (part.kind === 'choice') return [this.choice(part)];
    const body =
      part.kind === 'all' ? this.all(part.parts as ElementSlot[]) : part.parts.flatMap((inner) => this.part(inner));
    return part.isOptional && !part.parts.every(canBeEmpty) ? [conditional(this.test(part), body)] : body;
  }

  private slot(slot: Slot): Code[] {
    const { file } = this;
    if (slot.kind !== 'group') return [code`${access(slot.field)} = ${callFor(file, slot, 'read')};`];
    const loop = code`while (${this.testAny(firstSlots(slot))}) ${access(slot.field)}.push(${file.value(slot.struct.read)}(reader));`;
    const isCounted = slot.min > 0 || slot.max < Infinity;
    return [
      loop,
      ...(isCounted
        ? [
            code`${runtimeCall(file, 'checkCount', 'read', access(slot.field), slot.min, slot.max, ...this.starts(slot))};`,
          ]
        : []),
    ];
  }

  private choice(choice: Compositor): Code {
    // An element goes to a branch that declares it before one with a wildcard.
    const startsOpen = (branch: Part): number => Number(firstSlots(branch).some(({ kind }) => kind === 'any'));
    const branches = choice.parts
      .toSorted((a, b) => startsOpen(a) - startsOpen(b))
      .map((branch) => {
        const body = isSlot(branch) ? this.slot(branch) : this.part({ ...branch, isOptional: false });
        return conditional(this.test(branch), body);
      });
    const otherwise = canBeEmpty(choice) ? [] : [code`reader.missing(${join(this.starts(choice))});`];
    return [...branches, ...otherwise].reduce(
      (chain, next) => code`${chain}${chain.text.endsWith('}') ? code` ` : code`\n`}else ${next}`,
    );
  }

  /** The children of an `xs:all` come in any order, so this loops. */
  private all(slots: ElementSlot[]): Code[] {
    const branches = slots.map((slot) => {
      const field = access(slot.field);
      const read = callFor(this.file, { ...slot, field: { ...slot.field, isArray: false }, min: 1 }, 'read');
      const test = this.testAny([slot]);
      return slot.field.isArray
        ? code`if (${test}) ${field}.push(${read});`
        : code`if (${test} && ${field} === undefined) ${field} = ${read};`;
    });
    const checks = slots.flatMap((slot) => {
      const [field, target] = [access(slot.field), printSlot(this.file, slot)];
      if (slot.field.isArray)
        return slot.min > 0 || slot.max < Infinity
          ? [code`${runtimeCall(this.file, 'checkCount', 'read', field, slot.min, slot.max, target)};`]
          : [];
      return slot.min > 0 ? [code`if (${field} === undefined) reader.missing(${target});`] : [];
    });
    return [
      code`while (${runtimeCall(this.file, 'hasChild', 'read')}) ${block(join([...branches, code`reader.unexpected();`], '\nelse '))}`,
      ...checks,
    ];
  }

  private test(part: Part): Code {
    return this.testAny(guardOf(part, this.struct.hasDistinctNames));
  }

  private testAny(slots: ElementSlot[]): Code {
    const tests = slots.map((slot) =>
      slot.kind === 'element'
        ? code`reader.at(${printSlot(this.file, slot)})`
        : runtimeCall(this.file, slot.kind === 'items' ? 'atItem' : 'atAny', 'read', printSlot(this.file, slot)),
    );
    return join(distinct(tests), ' || ');
  }

  private starts(part: Part): Code[] {
    return distinct(firstSlots(part).map((slot) => printSlot(this.file, slot)));
  }
}

function readAttribute(
  file: GeneratedFile,
  { field, tag, codec, isRequired, fallback, formerTags }: AttributeBinding,
  unread: Code,
): Code {
  const method = isRequired
    ? code`reader.attribute`
    : fallback
      ? code`reader.attributeOr`
      : code`${unread}?.optionalAttribute`;
  const values = [file.tag(tag), printCodec(file, codec), ...(fallback ? [printLiteral(file, fallback)] : [])];
  return lines(
    formerTags.map((former) => code`${runtimeCall(file, 'renameAttribute', 'read', file.tag(former), file.tag(tag))};`),
    code`${access(field)} = ${method}(${join(values)});`,
  );
}

/** Where an element can do without attributes it mostly does, and one look then passes them all. */
function readAttributes(file: GeneratedFile, attributes: AttributeBinding[]): Lines {
  const looksOnce =
    attributes.filter(({ fallback }) => !fallback).length > 2 && !attributes.some(({ isRequired }) => isRequired);
  const unread = looksOnce ? code`$unread` : code`reader.unread`;
  return [looksOnce && code`const $unread = reader.unread;`, attributes.map((one) => readAttribute(file, one, unread))];
}

/** Up to this many, calling each constructor is quicker, since an optimising engine folds them into one. */
const FEW_BASES = 3;

function blankInstance(file: GeneratedFile, struct: Struct): Code {
  const [own, bases] = [file.value(fieldsIdOf(struct)), basesOf(struct)];
  return bases.length > FEW_BASES
    ? code`${file.runtime('blankOf')}(${own}, ${file.value(fieldsIdOf(bases[0]!))})`
    : code`new ${own}(${file.runtime('BLANK')})`;
}

function blankValue(file: GeneratedFile, struct: Struct): Code {
  if (isClass(file, struct) && !struct.isAbstract) return blankInstance(file, struct);
  const arrays = struct.fields.filter(({ isArray }) => isArray).map(({ name }): [string, Code] => [name, code`[]`]);
  const fields = object({ $type: isInHierarchy(struct) ? struct.id.name : undefined, ...Object.fromEntries(arrays) });
  return code`${file.runtime('draft')}<${file.type(fieldsIdOf(struct))}>(${fields})`;
}

/** An instance starts with no fields, so those are set here that reading may leave alone. */
function startFields(file: GeneratedFile, struct: Struct): Lines {
  const isInstance = isClass(file, struct) && (!struct.isAbstract || struct.sharedBodies !== undefined);
  if (!isInstance && struct.sharedBodies === undefined) return [];
  const parts = struct.body.kind === 'elements' ? struct.body.parts : [];
  const uncertain = parts.filter((part) => !isSlot(part) || part.kind === 'group').flatMap(fieldsOf);
  return [...uncertain, ...struct.fields.filter(({ isExcluded }) => isExcluded)]
    .filter(({ isArray, isOptional }) => isArray || (isOptional && isInstance))
    .map((field) => code`${access(field)} = ${field.isArray ? code`[]` : code`undefined`};`);
}

function readBody(file: GeneratedFile, struct: Struct, info: Code): Code[] {
  const { body } = struct;
  switch (body.kind) {
    case 'value':
      return [code`${access(body.field)} = reader.value(${info}, ${printCodec(file, body.codec)});`];
    case 'mixed':
      return [
        code`${access(body.field)} = ${runtimeCall(file, 'readMixed', 'read', info, ...(body.set ? [file.value(body.set.model)] : []))};`,
      ];
    case 'elements': {
      const reader = new ChildReader(file, struct);
      const start = file.options.inferLoose
        ? runtimeCall(file, 'looseChildren', 'read', info)
        : code`reader.children(${info})`;
      return [...(struct.kind === 'class' ? [code`${start};`] : []), ...reader.content(body.parts)];
    }
  }
}

function hasFormerNames({ body }: Struct): boolean {
  const slots = body.kind === 'elements' ? body.parts.flatMap(deepSlots) : [];
  return slots.some((slot) => slot.kind === 'element' && slot.formerTags.length > 0);
}

/** The statements that fill `value`. `ending` follows what they return. */
function readFields(file: GeneratedFile, struct: Struct, info: Code, ending: Code): Lines {
  const { anyAttributes, attributes } = struct;
  const lists = attributes
    .filter(({ field }) => struct.canBeNil && mayBeArray(field.type))
    .map(({ field }) => field.name);
  return [
    struct.kind === 'class' && hasFormerNames(struct) && code`${runtimeCall(file, 'allowFormerNames', 'read')};`,
    startFields(file, struct),
    readAttributes(file, attributes),
    anyAttributes &&
      code`${access(anyAttributes.field)} = ${runtimeCall(file, 'readAnyAttributes', 'read', file.value(anyAttributes.wildcard.id))};`,
    struct.canBeNil &&
      code`if (reader.isNil) return ${runtimeCall(file, 'closeNil', 'read', info, code`value`, ...lists)}${ending};`,
    readBody(file, struct, info),
    code`return ${struct.kind === 'class' ? code`reader.close(value)` : code`value`}${ending};`,
  ];
}

export function printReadFunction(file: GeneratedFile, struct: Struct): Code {
  const { kind, isAbstract, sharedBodies } = struct;
  const [info, reader] = [id(struct.info.name), code`reader: ${file.runtimeType('Reader')}`];
  // Which form of a union was read, the type checker cannot see.
  const ending = struct.union ? code` as never` : code``;
  const statements = [
    kind === 'class' &&
      (struct.subtypes.length > 0 || isAbstract) &&
      code`if (reader.unread && ${runtimeCall(file, 'hasSubtype', 'read', info)}) return ${runtimeCall(file, 'readSubtype', 'read')};`,
    kind === 'class' && isAbstract && code`${runtimeCall(file, 'rejectAbstract', 'read', info)};`,
    struct.assertions !== undefined && code`reader.assert(${struct.assertions});`,
    code`const value = ${blankValue(file, struct)};`,
    isClass(file, struct) && !isAbstract && isInHierarchy(struct) && code`value.$type = ${struct.id.name};`,
    sharedBodies
      ? code`return ${id(sharedBodies.read.name)}(reader, value, ${info})${ending};`
      : readFields(file, struct, info, ending),
  ];
  const fields = file.type(fieldsIdOf(struct));
  return paragraphs(
    code`export function ${id(struct.read.name)}(${reader}): ${file.type(struct.id)} ${block(withInheritance(file, struct, 'reading', statements))}`,
    sharedBodies &&
      code`function ${id(sharedBodies.read.name)}(${reader}, value: ${fields}, $info: ${file.runtimeType('TypeInfo')}): ${fields} ${block(readFields(file, struct, code`$info`, code``))}`,
  );
}
