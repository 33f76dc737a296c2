/** Prints model/types.ts, which passes the user's types on and names those that have no name. */
import path from 'node:path';
import { groupBy, unique } from '../../common/collections.js';
import type { Container, Enumeration, Export, Member, NamedType } from '../../input/typescript/model.js';
import { block, braces, code, Code, id, join, key, lines } from '../code.js';
import { printType, printLiteralType } from '../values.js';
import type { ModelFile } from './model-file.js';

interface Passed {
  source: Export;
  name: string;
  isValue: boolean;
}

function contained(file: ModelFile, item: Code, container: Container | undefined): Code {
  if (container === 'set') return code`${file.global('Set')}<${item}>`;
  return container === undefined ? item : item.text.includes('|') ? code`(${item})[]` : code`${item}[]`;
}

function memberType(file: ModelFile, member: Member): Code {
  const held = contained(file, printType(file, file.model.itemTypeOf(member)), member.container);
  return join(
    [held, ...(member.isNullAbsent ? [code`null`] : []), ...(member.isOptional ? [code`undefined`] : [])],
    ' | ',
  );
}

/** No literal type takes the members of an enum, so one that cannot be imported is held by their primitive type. */
function enumerationType({ values, isEnum }: Enumeration): Code {
  return join(
    isEnum
      ? unique(values.map(({ value }) => typeof value)).map(id)
      : values.map(({ value }) => printLiteralType(value)),
    ' | ',
  );
}

function definitionOf(file: ModelFile, type: NamedType): Code {
  switch (type.kind) {
    case 'enumeration':
      return enumerationType(type);
    case 'union':
      return join(
        type.alternatives.map((other) => file.typeOf(other)),
        ' | ',
      );
    case 'list':
      return code`${file.typeOf(type.item)}[]`;
    case 'collection':
      return memberType(file, type.members[0]!);
    case 'choice':
      return contained(
        file,
        join(
          type.members.map((member) => file.typeOf(member.type)),
          ' | ',
        ),
        type.container,
      );
    case 'map':
    case 'record': {
      const [name, value] = (type.members[0]!.type as typeof type).members.map((member) => memberType(file, member));
      return type.kind === 'map'
        ? code`${file.global('Map')}<${name!}, ${value!}>`
        : code`{ [key: ${name!}]: ${value!} }`;
    }
    case 'entry':
      return code`[${join(type.members.map((member) => code`${id(member.key)}: ${memberType(file, member)}`))}]`;
    case 'object': {
      const mark = ({ access }: Member): Code => new Code(access.isOmittable ? '?' : '');
      return block(type.members.map((member) => code`${key(member.key)}${mark(member)}: ${memberType(file, member)};`));
    }
  }
}

function printClause(file: ModelFile, module: string, passed: Passed[]): Code {
  const target = path.relative(file.options.outDir, module);
  const [, stem = target, format = ''] = /^(.*?)(?:\.d)?\.([cm]?)tsx?$/.exec(target) ?? [];
  const specifier = file.specifierOf(stem).replace(/\.js$/, `.${format}js`);
  const items = passed.map(({ source, name }) =>
    source.name === name ? id(name) : code`${key(source.name)} as ${id(name)}`,
  );
  return code`${braces(items)} from ${specifier};`;
}

/** Printed after the codecs, which tell what generic classes are needed. */
export function printTypes(file: ModelFile): string {
  const passed: Passed[] = [...file.generics].map(([source, name]) => ({ source, name, isValue: true }));
  const defined: Code[] = [];
  for (const [type, { id: own }] of [...file.model.complex, ...file.model.simple]) {
    const source = type.kind === 'object' || type.kind === 'enumeration' ? type.exported : undefined;
    const isValue = type.kind === 'object' && type.construction?.isGeneric === false;
    if (source) passed.push({ source, name: own.name, isValue });
    else defined.push(code`export type ${id(own.name)} = ${definitionOf(file, type)};`);
  }
  const keyword = (isValue: boolean): Code => (isValue ? code`` : code`type `);
  const kinds = [...groupBy(passed, ({ isValue }) => isValue)];
  const imports = kinds.flatMap(([isValue, all]) =>
    [...groupBy(all, ({ source }) => source.file)].map(
      ([module, own]) => code`import ${keyword(isValue)}${printClause(file, module, own)}`,
    ),
  );
  const exports = kinds.map(
    ([isValue, all]) => code`export ${keyword(isValue)}${braces(all.map(({ name }) => id(name)))};`,
  );
  return file.print(lines(imports), lines(exports), defined);
}
