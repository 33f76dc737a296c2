import type { AttributeBinding, Compositor, Field, Part, Slot, Struct } from '../bind/model.js';
import { canBeEmpty, fieldsOf, firstSlots, isSlot } from '../bind/parts.js';
import { block, code, id, join, NOTHING, paragraphs, type Code, type Lines } from './code.js';
import { withInheritance } from './conditions.js';
import { printShapeName, withFallback } from './shapes.js';
import { fieldsIdOf, isInHierarchy } from './structs.js';
import type { GeneratedFile } from './generated-file.js';
import { access, boundsOf, callFor, conditional, printSlot, runtimeCall } from './slots.js';
import { printCodec, printLiteral } from './values.js';

function grouped(parts: Code[], operator: ' && ' | ' || '): Code {
  return parts.length === 1
    ? parts[0]!
    : parts.length === 0
      ? code`${operator === ' && '}`
      : code`(${join(parts, operator)})`;
}

/** The branches of a choice by their fields, for a message. */
function describeChoice({ parts }: Compositor): string {
  const names = parts.map((branch) => fieldsOf(branch).map(({ name }) => name));
  return names
    .map((fields) => (fields.length > 3 ? `${fields.slice(0, 2).join(' + ')} + …` : fields.join(' + ')))
    .join(' | ');
}

/** A literal may leave out a required field that has a default, a fixed value, or a list for a value. */
function valueOf(file: GeneratedFile, field: Field): Code {
  return field.isArray ? access(field) : withFallback(file, field, access(field));
}

/** Most fields are empty, and a test in place is quicker than a call. */
function ifSet(field: Field, statement: Code): Code {
  return conditional(field.isArray ? code`${access(field)}?.length !== 0` : code`${access(field)} !== undefined`, [
    statement,
  ]);
}

/** Prints the statements that write one struct's children, in schema order. */
class ChildWriter {
  private readonly file: GeneratedFile;

  constructor(file: GeneratedFile) {
    this.file = file;
  }

  /** The content of a class, as opposed to that of a repeated sequence. */
  content(parts: Part[]): Code[] {
    return parts.flatMap((part) => {
      if (!isSlot(part) || part.min > 0 || (part.kind === 'items' && part.isOrdered)) return this.part(part);
      return ifSet(part.field, this.slot(part.field.isArray ? part : { ...part, min: 1 }));
    });
  }

  part(part: Part): Code[] {
    if (isSlot(part)) return [this.slot(part)];
    if (part.kind === 'choice') return part.merged ? this.mergedChoice(part, part.merged) : this.choice(part);
    const body = part.parts.flatMap((inner) => this.part(inner));
    return part.isOptional && !part.parts.every(canBeEmpty) ? [conditional(this.hasAny(part), body)] : body;
  }

  private slot(slot: Slot): Code {
    const { file } = this;
    if (slot.kind === 'group') {
      const values = [
        access(slot.field),
        file.value(slot.struct.write),
        printSlot(file, firstSlots(slot)[0]!),
        ...boundsOf(slot),
      ];
      return code`${runtimeCall(file, 'writeGroups', 'write', ...values)};`;
    }
    return code`${callFor(file, slot, 'write', valueOf(file, slot.field))};`;
  }

  /** Each branch is written where it is set, so that a draft with two of them loses neither. */
  private choice(choice: Compositor): Code[] {
    const tests = choice.parts.map((branch) => this.hasAny(branch));
    const check = canBeEmpty(choice) ? 'checkOptionalChoice' : 'checkChoice';
    return [
      code`${runtimeCall(this.file, check, 'write', describeChoice(choice), ...tests)};`,
      ...choice.parts.map((branch, i) =>
        conditional(tests[i]!, this.part(isSlot(branch) ? branch : { ...branch, isOptional: false })),
      ),
    ];
  }

  /** Where branches share fields, one condition checks them all, and the fields are written in their common order. */
  private mergedChoice(choice: Compositor, slots: Slot[]): Code[] {
    const check = code`if (!${this.isValid(choice)}) ${runtimeCall(this.file, 'reportConflict', 'write', describeChoice(choice))};`;
    return [check, ...slots.map((slot) => conditional(this.has(slot.field), [this.slot(slot)]))];
  }

  private isValid(part: Part): Code {
    if (isSlot(part)) return part.min > 0 ? this.has(part.field) : code`true`;
    const fields = fieldsOf(part);
    const all = (tests: Code[]): Code =>
      grouped(
        tests.filter(({ text }) => text !== 'true'),
        ' && ',
      );
    const isOnly = (branch: Part): Code =>
      all([
        this.isValid(branch),
        ...fields.filter((field) => !fieldsOf(branch).includes(field)).map((field) => this.lacks(field)),
      ]);
    const ways =
      part.kind === 'choice' ? part.parts.map(isOnly) : [all(part.parts.map((inner) => this.isValid(inner)))];
    if (part.isOptional) ways.push(all(fields.map((field) => this.lacks(field))));
    return ways.some(({ text }) => text === 'true') ? code`true` : code`(${join(ways, ' || ')})`;
  }

  private has(field: Field): Code {
    return field.isArray ? code`${this.file.runtime('has')}(${access(field)})` : code`${access(field)} !== undefined`;
  }

  private lacks(field: Field): Code {
    return field.isArray ? code`!${this.has(field)}` : code`${access(field)} === undefined`;
  }

  private hasAny(part: Part): Code {
    return join(
      fieldsOf(part).map((field) => this.has(field)),
      ' || ',
    );
  }
}

function writeAttribute(file: GeneratedFile, { field, tag, codec, isRequired, fallback }: AttributeBinding): Code {
  const values = [
    file.tag(tag),
    isRequired ? valueOf(file, field) : access(field),
    printCodec(file, codec),
    ...(fallback ? [printLiteral(file, fallback)] : []),
  ];
  const write = code`writer.${fallback ? code`attributeOr` : code`attribute`}(${join(values)});`;
  return isRequired || fallback ? write : conditional(code`${access(field)} !== undefined`, [write]);
}

function writeBody(file: GeneratedFile, { kind, body }: Struct): Code[] {
  switch (body.kind) {
    case 'value':
      return [code`writer.simple(${valueOf(file, body.field)}, ${printCodec(file, body.codec)});`];
    case 'mixed':
      return [
        code`${runtimeCall(file, 'writeMixed', 'write', access(body.field), ...(body.set ? [file.value(body.set.model)] : []))};`,
      ];
    case 'elements': {
      const writer = new ChildWriter(file);
      return kind === 'class' ? writer.content(body.parts) : body.parts.flatMap((part) => writer.part(part));
    }
  }
}

function writeFields(file: GeneratedFile, struct: Struct): Lines {
  const { anyAttributes, attributes, kind } = struct;
  const body = writeBody(file, struct);
  const nilFields = [...attributes, ...(anyAttributes ? [anyAttributes] : [])].map(({ field }) => field.name);
  const keepsOrder = file.options.inferLoose === true && kind === 'class' && struct.body.kind === 'elements';
  return [
    keepsOrder && code`${runtimeCall(file, 'keepOrder', 'write', code`value.$unknown?.order`)};`,
    file.binding.isExact
      ? code`${runtimeCall(file, 'checkExactKeys', 'write', code`value`, printShapeName(file, struct))};`
      : kind === 'group' && code`writer.checkKeys(value, ${printShapeName(file, struct)});`,
    struct.fields
      .filter(({ isExcluded }) => isExcluded)
      .map((field) => ifSet(field, code`${runtimeCall(file, 'checkExcluded', 'write', field.name, access(field))};`)),
    attributes.map((attribute) => writeAttribute(file, attribute)),
    anyAttributes &&
      ifSet(
        anyAttributes.field,
        code`${runtimeCall(file, 'writeAnyAttributes', 'write', access(anyAttributes.field), file.value(anyAttributes.wildcard.id))};`,
      ),
    struct.canBeNil &&
      body.length > 0 &&
      code`if (writer.isNil) return ${runtimeCall(file, 'endNil', 'write', code`value`, printShapeName(file, struct), ...nilFields)};`,
    body,
  ];
}

export function printWriteFunction(file: GeneratedFile, struct: Struct): Code {
  const { kind, sharedBodies, union } = struct;
  const [info, writer] = [id(struct.info.name), code`writer: ${file.runtimeType('Writer')}`];
  const [fields, shared] = [file.type(fieldsIdOf(struct)), sharedBodies && writeFields(file, struct)];
  const statements = [
    isInHierarchy(struct) &&
      code`if (${struct.isAbstract ? NOTHING : code`value?.$type !== ${struct.id.name} && `}${runtimeCall(file, 'writeSubtype', 'write', code`value`, info)}) return;`,
    kind === 'class' && code`if (!writer.begin(value, ${info}, value?.$unknown)) return;`,
    sharedBodies ? code`${id(sharedBodies.write.name)}(writer, value);` : writeFields(file, struct),
  ];
  const body = block(
    union && code`const value: ${fields} = $form;`,
    withInheritance(file, struct, 'writing', statements),
  );
  const usesAny = shared !== undefined && block(shared).text !== '{}';
  return paragraphs(
    code`export function ${id(struct.write.name)}(${writer}, ${union ? code`$form` : code`value`}: ${file.type(struct.id)}): void ${body}`,
    sharedBodies &&
      code`function ${id(sharedBodies.write.name)}(${usesAny ? code`${writer}, value: ${fields}` : code`_${writer}, _value: ${fields}`}): void ${block(shared)}`,
  );
}
