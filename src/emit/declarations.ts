/** Prints the module of types that people read: classes, interfaces, unions and enumerations. */
import type { ConstructorDeclarationStructure, OptionalKind } from 'ts-morph';
import type { Docs, Field, ItemSet, SimpleDeclaration, Struct } from '../bind/model.js';
import { isArrayType, isExternal, isNever, leavesOfTerm } from '../bind/ts-types.js';
import { unique } from '../common/collections.js';
import { block, braces, code, Code, id, join, key, lines } from './code.js';
import { comment } from './comments.js';
import type { GeneratedFile } from './generated-file.js';
import { printDeclaration, StructureKind, type Verbatim } from './structures.js';
import { declaredTypeOf, printLiteral, printType, printUnion } from './values.js';

export function isInHierarchy({ kind, base, subtypes, isAbstract }: Struct): boolean {
  return kind === 'class' && (base !== undefined || subtypes.length > 0 || isAbstract);
}

export function isClass(file: GeneratedFile, { kind }: Struct): boolean {
  return kind === 'class' && !file.options.interfaces && !file.options.typesOnly;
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
  const marker = (name: string, type: Code): Property => ({ name, type: type.text, hasQuestionToken: true });
  const names = [code`${struct.id.name}`, ...struct.subtypes.map((subtype) => code`${file.type(subtype.id)}['$type']`)];
  return [
    ...(isInHierarchy(struct)
      ? [marker('$type', join([...names, ...(struct.subtypes.length > 0 ? [] : [code`undefined`])], ' | '))]
      : []),
    ...own,
    ...(struct.kind === 'class' && struct.base === undefined
      ? [marker('$unknown', code`${file.runtimeType('Unknown')} | undefined`)]
      : []),
  ];
}

/** What a field starts as where the constructor is not given it. */
function fallbackOf(file: GeneratedFile, field: Field): Code | undefined {
  if (field.fallback) return printLiteral(file, field.fallback);
  return field.isArray || (!field.isOptional && isArrayType(field.type)) ? code`[]` : undefined;
}

function mayBeLeftOut(field: Field): boolean {
  return field.isOptional || field.isArray || field.fallback !== undefined || isArrayType(field.type);
}

function initialValue(file: GeneratedFile, field: Field): Code {
  const given = code`init.${id(field.name)}`;
  const fallback = fallbackOf(file, field);
  if (fallback) return code`${given} ?? ${fallback}`;
  // The type of `init` cannot tell these from arrays, which may be left out.
  return !field.isOptional && (isNever(field.type) || isExternal(field.type)) ? code`${given}!` : given;
}

function constructorOf(
  file: GeneratedFile,
  struct: Struct,
  verbatim: Verbatim,
): OptionalKind<ConstructorDeclarationStructure> {
  const own = struct.fields.filter(({ owner }) => owner === struct);
  const defaulted = struct.fields.filter(({ fallback }) => fallback !== undefined).map(({ name }) => name);
  const parameters = [file.type(struct.id), ...(defaulted.length > 0 ? [join(defaulted, ' | ')] : [])];
  const neededByBase = own.filter(
    (field) => field.overrides && !mayBeLeftOut(field.overrides) && (mayBeLeftOut(field) || isNever(field.type)),
  );
  const baseInit =
    neededByBase.length === 0
      ? code`init`
      : braces([code`...init`, ...neededByBase.map((field) => code`${id(field.name)}: ${initialValue(file, field)}`)]);
  const assigned = own.filter(
    (field) => field.overrides === undefined || field.fallback !== undefined || field.overrides.fallback !== undefined,
  );
  const statements = lines(
    struct.base && code`super(${baseInit});`,
    // The read function sets every field itself, and setting them twice would slow it by a fifth.
    code`if (init === ${file.runtime('BLANK')}) return;`,
    isInHierarchy(struct) && code`this.$type = ${struct.id.name};`,
    assigned.map((field) => code`this.${id(field.name)} = ${initialValue(file, field)};`),
    !struct.base && code`if (init.$unknown) this.$unknown = init.$unknown;`,
  );
  const type = code`${file.runtimeType('Init')}<${join(parameters)}>`.text;
  return {
    parameters: [{ name: 'init', type, ...(struct.fields.every(mayBeLeftOut) && { initializer: '{}' }) }],
    statements: verbatim(statements),
  };
}

export function printStruct(file: GeneratedFile, struct: Struct): Code {
  return printDeclaration((verbatim) => {
    const common = { name: id(struct.id.name).text, isExported: true, ...documented(struct.docs, verbatim) };
    const properties = propertiesOf(file, struct, verbatim);
    if (!isClass(file, struct)) {
      const bases = struct.base ? [file.type(struct.base.id).text] : [];
      return { kind: StructureKind.Interface, ...common, extends: bases, properties };
    }
    return {
      kind: StructureKind.Class,
      ...common,
      isAbstract: struct.isAbstract,
      ...(struct.base && { extends: file.value(struct.base.id).text }),
      // A field that is not just declared is set once more, very slowly where subclasses share the constructor.
      properties: properties.map((property) => ({ ...property, hasDeclareKeyword: true })),
      ctors: [constructorOf(file, struct, verbatim)],
    };
  });
}

function printAlias(name: string, members: Code[], docs: Docs): Code {
  const type = printUnion(members);
  return lines(comment(docs), code`export type ${id(name)} =${type.text.startsWith('\n') ? code`` : code` `}${type};`);
}

export function printSimpleAlias(file: GeneratedFile, alias: NonNullable<SimpleDeclaration['alias']>): Code {
  const { id: name, target, docs, constants } = alias;
  const type = printAlias(
    name.name,
    (target.kind === 'union' ? target.members : [target]).map((member) => printType(file, member)),
    docs,
  );
  if (constants === undefined || file.options.typesOnly) return type;
  const entries = constants.map((constant) =>
    lines(comment(constant.docs), code`${key(constant.key)}: ${printLiteral(file, constant.value)},`),
  );
  const isLiteral = constants.every(({ value }) => value.kind === 'primitive');
  const ending = isLiteral ? code`as const` : code`satisfies { [key: string]: ${id(name.name)} }`;
  return lines(type, code`export const ${id(name.name)} = ${block(entries)} ${ending};`);
}

export function printItemUnion(file: GeneratedFile, set: ItemSet): Code {
  const members = leavesOfTerm(set.term).map((leaf) => {
    if (leaf.kind === 'member') return code`{ kind: ${leaf.itemKind}; value: ${printType(file, leaf.element.type)} }`;
    return leaf.kind === 'set' ? file.type(leaf.set.id) : file.runtimeType('AnyItem');
  });
  return printAlias(
    set.id.name,
    unique(members.map(({ text }) => text)).map((text) => new Code(text)),
    set.docs,
  );
}
