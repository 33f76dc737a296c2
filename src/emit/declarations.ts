/** Prints the unions and enumerations in the module of types that people read. */
import type { Docs, ItemSet, SimpleDeclaration } from '../bind/model.js';
import { leavesOfTerm } from '../bind/ts-types.js';
import { unique } from '../common/collections.js';
import { block, code, Code, FEW, id, KEEP_LAYOUT, key, lines } from './code.js';
import { comment } from './comments.js';
import type { GeneratedFile } from './generated-file.js';
import { printLiteral, printType, printUnion } from './values.js';

export function printAlias(name: string, members: Code[], docs: Docs, isTable = false): Code {
  const type = printUnion(members);
  return lines(
    comment(docs),
    isTable && KEEP_LAYOUT,
    code`export type ${id(name)} =${type.text.startsWith('\n') ? code`` : code` `}${type};`,
  );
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
    members.length > FEW,
  );
}
