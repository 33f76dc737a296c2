/** Prints the classes and interfaces in the module of types that people read. */
import type { ConstructorDeclarationStructure, OptionalKind } from 'ts-morph';
import type { Branch, Docs, Field, Identifier, Struct } from '../bind/model.js';
import { hasFallback, hasFieldsOfBase } from '../bind/sharing.js';
import { isNever } from '../bind/ts-types.js';
import { unique } from '../common/collections.js';
import { code, Code, id, join, lines } from './code.js';
import { comment } from './comments.js';
import { printAlias } from './declarations.js';
import type { GeneratedFile } from './generated-file.js';
import { printInitType, printShapeName, takesLiterals, withFallback } from './shapes.js';
import { printDeclaration, StructureKind, type Verbatim } from './structures.js';
import { declaredTypeOf, printType } from './values.js';

export function isInHierarchy({ kind, base, subtypes, isAbstract }: Struct): boolean {
  return kind === 'class' && (base !== undefined || subtypes.length > 0 || isAbstract);
}

export function isClass(file: GeneratedFile, { kind }: Struct): boolean {
  return kind === 'class' && !file.options.interfaces && !file.options.typesOnly;
}

/** The class or interface that has all of a struct's fields. */
export function fieldsIdOf(struct: Struct): Identifier {
  return struct.union?.fields ?? struct.id;
}

function documented(docs: Docs, verbatim: Verbatim): { leadingTrivia?: string } {
  const text = comment(docs);
  return text.text === '' ? {} : { leadingTrivia: verbatim(text) };
}

interface Property {
  name: string;
  type: string;
  hasQuestionToken: boolean;
  leadingTrivia?: string;
}

function presetsOf(struct: Struct | undefined): string[] {
  return struct?.fields.filter(({ fallback }) => fallback !== undefined).map(({ name }) => name) ?? [];
}

function typeProperty(file: GeneratedFile, { id: own, subtypes, needsType }: Struct): Property {
  const names = [code`${own.name}`, ...subtypes.map((subtype) => code`${file.type(fieldsIdOf(subtype))}['$type']`)];
  if (!needsType && subtypes.every((subtype) => subtype.needsType)) names.push(code`undefined`);
  return { name: '$type', type: join(names, ' | ').text, hasQuestionToken: !needsType };
}

/** `$unknown` also tells `Input` which fields may be left out, where a key of its own would show in `keyof`. */
function unknownProperty(file: GeneratedFile, struct: Struct): Property[] {
  const presets = file.options.typesOnly ? [] : presetsOf(struct);
  const isInherited = struct.base ? presets.join() === presetsOf(struct.base).join() || file.options.typesOnly : false;
  if (isInherited || (struct.kind === 'group' && presets.length === 0)) return [];
  const type = code`${file.runtimeType('Unknown')}${presets.length > 0 ? code`<${join(presets, ' | ')}>` : code``} | undefined`;
  return [{ name: '$unknown', type: type.text, hasQuestionToken: true }];
}

function propertiesOf(file: GeneratedFile, struct: Struct, verbatim: Verbatim): Property[] {
  const own = struct.fields
    .filter(({ owner }) => owner === struct)
    .map((field): Property => {
      const type = printType(file, declaredTypeOf(field));
      const optional = field.isExcluded ? code`undefined` : code`${type} | undefined`;
      return {
        name: id(field.name).text,
        type: (field.isOptional ? optional : type).text,
        hasQuestionToken: field.isOptional,
        ...documented(field.docs, verbatim),
      };
    });
  return [...(isInHierarchy(struct) ? [typeProperty(file, struct)] : []), ...own, ...unknownProperty(file, struct)];
}

function mayBeEmpty({ fields, union }: Struct): boolean {
  const needsNothing = (branches: Branch[]): boolean => branches.some(({ needs }) => needs.length === 0);
  return (
    fields.every((field) => field.isOptional || hasFallback(field)) && (union?.choices.every(needsNothing) ?? true)
  );
}

/** The nearest class that has just these fields. Naming it spares tsc a comparison for each class that adds nothing. */
function firstWithFields(struct: Struct): Struct {
  return hasFieldsOfBase(struct) ? firstWithFields(struct.base!) : struct;
}

/** A constructor drops the keys that are no fields, so it refuses those that a writer would have. */
function printInitCheck(file: GeneratedFile, struct: Struct, needsNoField: boolean): Code | false {
  const { isExact } = file.binding;
  if ((!isExact && !needsNoField) || struct.isAbstract) return false;
  const base = struct.base ? [file.value(fieldsIdOf(struct.base))] : [];
  const values = [code`init`, printShapeName(file, struct), code`new.target`, ...base];
  return code`${file.runtime(isExact ? 'checkExactInit' : 'checkInit')}(${join(values)});`;
}

function constructorOf(
  file: GeneratedFile,
  struct: Struct,
  verbatim: Verbatim,
): OptionalKind<ConstructorDeclarationStructure> {
  const isNew = (field: Field): boolean =>
    field.overrides === undefined || field.fallback !== undefined || field.overrides.fallback !== undefined;
  const own = struct.fields.filter((field) => field.owner === struct && (isNew(field) || takesLiterals(field.type)));
  const isConverted = own.some(({ type, widenings }) =>
    [type, ...widenings].some((one) => takesLiterals(one) || isNever(one)),
  );
  const source = isConverted ? code`value` : code`init`;
  const setsType = isInHierarchy(struct) && code`this.$type = ${struct.id.name};`;
  const isOptional = struct.fields.every((field) => field.isOptional || hasFallback(field));
  const assignments = [
    printInitCheck(file, struct, isOptional),
    isConverted &&
      code`const value = ${file.runtime('complete')}<${file.type(fieldsIdOf(struct))}>(init, ${printShapeName(file, struct)});`,
    setsType,
    ...own.map(
      (field) => code`this.${id(field.name)} = ${withFallback(file, field, code`${source}.${id(field.name)}`)};`,
    ),
    !struct.base && code`if (init.$unknown) this.$unknown = init.$unknown;`,
  ].filter((statement) => statement !== false);
  const blank = file.runtime('BLANK');
  const statements = lines(
    // A restriction may leave out what its base needs.
    struct.base && (hasFieldsOfBase(struct) ? code`super(init);` : code`super(init as never);`),
    // The read function sets every field itself, and setting them twice would slow it by a fifth.
    assignments.length === 1 && setsType
      ? code`if (init !== ${blank}) ${setsType}`
      : [code`if (init === ${blank}) return;`, assignments],
  );
  const type = printInitType(file, file.type(fieldsIdOf(firstWithFields(struct)))).text;
  return {
    parameters: [{ name: 'init', type, ...(isOptional && { initializer: '{}' }) }],
    statements: verbatim(statements),
  };
}

/** An interface merges with the class of its name. Fields in the class would be set once more, and slowly. */
function printFields(file: GeneratedFile, struct: Struct, docs: Docs): Code {
  const common = { name: id(fieldsIdOf(struct).name).text, isExported: true };
  const [hasClass, base] = [isClass(file, struct), struct.base && fieldsIdOf(struct.base)];
  return lines(
    printDeclaration((verbatim) => ({
      kind: StructureKind.Interface,
      ...common,
      ...documented(docs, verbatim),
      extends: base && !hasClass ? [file.type(base).text] : [],
      properties: propertiesOf(file, struct, verbatim),
    })),
    hasClass &&
      printDeclaration((verbatim) => ({
        kind: StructureKind.Class,
        ...common,
        isAbstract: struct.isAbstract,
        ...(base && { extends: file.value(base).text }),
        ctors: [constructorOf(file, struct, verbatim)],
      })),
  );
}

function printBranch({ needs, allows }: Branch): string {
  const names = (fields: Field[]): Code =>
    fields.length === 0 ? code`never` : join(unique(fields.map(({ name }) => name)), ' | ');
  return (
    needs.length === 1 && allows.length === 0 ? names(needs) : code`[needs: ${names(needs)}, allows: ${names(allows)}]`
  ).text;
}

/** Under `exact`: a union of the struct's own forms and its derived types, and a constructor for the former. */
function printUnionType(file: GeneratedFile, struct: Struct, { fields, choices }: NonNullable<Struct['union']>): Code {
  const name = id(struct.id.name);
  const subtypes = struct.kind === 'class' ? struct.subtypes : [];
  const own = choices.reduce(
    (type, branches) =>
      code`${file.runtimeType('Choice')}<${type}, ${new Code(unique(branches.map(printBranch)).join(' | '))}>`,
    subtypes.length > 0 ? code`(${id(fields.name)} & { $type: ${struct.id.name} })` : id(fields.name),
  );
  const members = [
    ...(struct.isAbstract && subtypes.length > 0 ? [] : [own]),
    ...subtypes.map((subtype) => file.type(subtype.id)),
  ];
  const made = subtypes.length > 0 ? code`${file.global('Extract')}<${name}, { $type: ${struct.id.name} }>` : name;
  const init = code`init${mayBeEmpty(struct) ? code`?` : code``}: `;
  return lines(
    printAlias(struct.id.name, members, struct.docs),
    isClass(file, struct) &&
      (struct.isAbstract
        ? code`export const ${name} = ${id(fields.name)};`
        : code`export const ${name} = ${id(fields.name)} as unknown as { new (${init}${printInitType(file, made)}): ${made}; prototype: ${name} };`),
  );
}

export function printStruct(file: GeneratedFile, struct: Struct): Code {
  if (struct.union === undefined) return printFields(file, struct, struct.docs);
  const docs = { text: undefined, notes: [`The fields of all forms of {@link ${struct.id.name}}.`] };
  return code`${printFields(file, struct, docs)}\n\n${printUnionType(file, struct, struct.union)}`;
}
