/** Prints shapes.ts: what hand-built values are typed, checked and completed by. It imports no class, so any can use it. */
import type { Field, ItemSet, Struct, TsType } from '../bind/model.js';
import { hasFallback, hasFieldsOfBase, shapedOf, type Shaped } from '../bind/sharing.js';
import { leavesOfSet, membersOf } from '../bind/ts-types.js';
import { block, braces, call, code, id, key, lines, object, type Code } from './code.js';
import { comment } from './comments.js';
import { aliasFor, pathOf, type GeneratedFile } from './generated-file.js';
import { printLiteral } from './values.js';

export const SHAPES_PATH = 'shapes';

function fromShapes(file: GeneratedFile, name: string, isValue: boolean): Code {
  return file.path === SHAPES_PATH
    ? id(name)
    : code`${file.importAll(SHAPES_PATH, aliasFor(file.binding, 'shapes'), isValue)}.${id(name)}`;
}

/** With its class's very name, a bundler would rename the class. */
function shapeNameOf({ id: { name } }: Shaped): string {
  return `$${name}`;
}

export function printShapeName(file: GeneratedFile, shaped: Shaped): Code {
  const owner = 'fields' in shaped ? file.binding.shapes.owners.get(shaped)! : shaped;
  return fromShapes(file, shapeNameOf(owner), true);
}

/** Whether a literal for the type may differ from its values. */
export function takesLiterals(type: TsType): boolean {
  return membersOf(type).some((member) =>
    member.kind === 'array' ? takesLiterals(member.item) : ['struct', 'nil', 'items', 'external'].includes(member.kind),
  );
}

export function printInputType(file: GeneratedFile, type: Code): Code {
  return code`${fromShapes(file, 'Input', false)}<${type}>`;
}

export function printDocumentInput(file: GeneratedFile): Code {
  return code`${fromShapes(file, 'DocumentInput', false)}<${file.type(file.binding.documents.id)}>`;
}

export function printInitType(file: GeneratedFile, type: Code): Code {
  return code`${fromShapes(file, 'Init', false)}<${type}>`;
}

/** What a field is where it is left out. */
export function fallbackOf(file: GeneratedFile, field: Field): Code | undefined {
  return field.fallback ? printLiteral(file, field.fallback) : hasFallback(field) ? code`[]` : undefined;
}

/** `given`, or the field's fallback. Null stands for nil, and stays. */
export function withFallback(file: GeneratedFile, field: Field, given: Code): Code {
  const fallback = fallbackOf(file, field);
  if (fallback === undefined) return given;
  const isNillable = !field.isArray && membersOf(field.type).some((type) => 'name' in type && type.name === 'null');
  return isNillable ? code`${given} === undefined ? ${fallback} : ${given}` : code`${given} ?? ${fallback}`;
}

/** The shape of a type's objects, where they have something to fill in. */
function nestedShape(file: GeneratedFile, type: TsType): Code | undefined {
  const shaped = shapedOf(type);
  return shaped && file.binding.shapes.incomplete.has(shaped) ? printShapeName(file, shaped) : undefined;
}

function printRule(file: GeneratedFile, field: Field): Code {
  const nested = nestedShape(file, field.type);
  if (field.fallback) return code`${file.runtime('preset')}(() => (${printLiteral(file, field.fallback)}))`;
  if (hasFallback(field)) return code`${file.runtime('array')}(${nested ?? code``})`;
  if (!field.isOptional) return nested ?? file.runtime('REQUIRED');
  return nested ? code`${file.runtime('optional')}(${nested})` : file.runtime('OPTIONAL');
}

function printTable(file: GeneratedFile, shaped: Shaped, table: Code): Code {
  return code`export function ${id(shapeNameOf(shaped))}(): ${file.runtimeType('ShapeTable')} ${block(code`return ${table};`)}`;
}

function printStructShape(file: GeneratedFile, struct: Struct): Code {
  const { kind, base, isAbstract, needsType } = struct;
  const { owners } = file.binding.shapes;
  const subtypes = kind === 'class' ? struct.subtypes.filter((subtype) => owners.get(subtype) === subtype) : [];
  const fields = [
    ...(needsType ? [code`$type: ${file.runtime('preset')}(() => ${struct.id.name})`] : []),
    ...struct.fields
      .filter(({ owner }) => owner === struct)
      .map((field) => code`${key(field.name)}: ${printRule(file, field)}`),
  ];
  const table = object({
    $type: kind === 'class' && (base !== undefined || subtypes.length > 0) ? struct.id.name : undefined,
    isAbstract: isAbstract || undefined,
    base: base && printShapeName(file, base),
    subtypes:
      subtypes.length > 0
        ? call(file.runtime('subtypes'), ...subtypes.map((subtype) => id(shapeNameOf(subtype))))
        : undefined,
    fields: fields.length > 0 ? braces(fields) : undefined,
  });
  return printTable(file, struct, table);
}

function printSetShape(file: GeneratedFile, set: ItemSet): Code {
  const kinds = new Map(
    leavesOfSet(set).flatMap((leaf) => {
      const nested = leaf.kind === 'member' && nestedShape(file, leaf.element.type);
      return nested ? [[leaf.itemKind, nested] as const] : [];
    }),
  );
  const entries = [...kinds].map(
    ([kind, nested]) => code`${kind === '__proto__' ? code`[${kind}]` : key(kind)}: ${nested}`,
  );
  return printTable(file, set, object({ kinds: braces(entries) }));
}

function printInputTypes(file: GeneratedFile): Code[] {
  // An exact type is a union of its derived types already.
  const derived = file.binding.structs.filter(
    (struct) => struct.kind === 'class' && struct.base && !hasFieldsOfBase(struct) && !basesOf(struct)[0]!.union,
  );
  const entries = derived.map(
    ({ id: type }) =>
      code`${key(type.name)}: ${file.importAll(pathOf(type), `$${type.module.alias}`, false)}.${id(type.name)};`,
  );
  const rest = entries.length > 0 ? code`, $Derived` : code``;
  return [
    lines(
      comment('A `T`, or a literal for one that leaves out arrays, defaults and fixed values, at any depth.'),
      code`export type Input<T> = ${file.runtimeType('Input')}<T${rest}>;`,
    ),
    lines(
      comment('The same for a whole document.'),
      code`export type DocumentInput<T> = ${file.runtimeType('DocumentInput')}<T${rest}>;`,
    ),
    lines(comment('What a constructor takes.'), code`export type Init<T> = ${file.runtimeType('Fields')}<T${rest}>;`),
    lines(
      entries.length > 0 && [
        comment('The types that a literal can name in `$type`.'),
        code`export interface $Derived ${block(entries)}`,
      ],
    ),
  ];
}

/** From the root of its hierarchy down to its own base. */
export function basesOf({ base }: Struct): Struct[] {
  return base === undefined ? [] : [...basesOf(base), base];
}

export function printShapes(file: GeneratedFile): string {
  const { structs, sets, shapes } = file.binding;
  const held = new Set(structs.flatMap(({ fields }) => fields.map(({ type }) => shapedOf(type))));
  return file.print(
    printInputTypes(file),
    structs.filter((struct) => shapes.owners.get(struct) === struct).map((struct) => printStructShape(file, struct)),
    sets.filter((set) => held.has(set) && shapes.incomplete.has(set)).map((set) => printSetShape(file, set)),
  );
}
