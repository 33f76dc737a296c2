/** Maps enums and unions of literals. */
import { ts } from 'ts-morph';
import { ILLEGAL_CHARACTER } from '../../../../templates/xml/characters.js';
import { unique } from '../../../common/collections.js';
import type { Enumeration, Named, LiteralValue } from '../model.js';
import { docsOf } from './comments.js';
import { refuse, type Context, type Usage } from './context.js';
import { readTags } from './tags.js';

type Value = Enumeration['values'][number];

export function isLiteral({ flags }: ts.Type): boolean {
  return (flags & (ts.TypeFlags.Literal | ts.TypeFlags.Enum)) !== 0;
}

export function alternativesOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnion() ? type.types : [type];
}

function enumMemberOf(type: ts.Type): ts.EnumMember | undefined {
  return type.getSymbol()?.declarations?.find(ts.isEnumMember);
}

/** The enum that all of the literals are members of. */
export function enumOf(literals: readonly ts.Type[]): ts.EnumDeclaration | undefined {
  const [first, ...others] = unique(literals.map((literal) => enumMemberOf(literal)?.parent));
  return others.length === 0 ? first : undefined;
}

function valueOf(checker: ts.TypeChecker, type: ts.Type): LiteralValue | undefined {
  if (type.flags & ts.TypeFlags.BooleanLiteral) return checker.typeToString(type) === 'true';
  const { value } = type as Partial<ts.LiteralType>;
  return typeof value === 'object' ? BigInt(`${value.negative ? '-' : ''}${value.base10Value}`) : value;
}

/** A member of a numeric enum is written by its name, as XmlSerializer does. */
function readValue({ program }: Context, type: ts.Type): Value | undefined {
  const value = valueOf(program.checker, type);
  const member = enumMemberOf(type);
  if (member === undefined) return value === undefined ? undefined : { text: String(value), value, docs: undefined };
  if (value === undefined) return program.error(member, 'A computed member of an enum cannot be mapped to XML');
  const text = readTags(program, [member], 'enum member').xmlEnum?.[0];
  return { text: text ?? (typeof value === 'string' ? value : type.symbol.name), value, docs: docsOf([member]) };
}

/** The checker lists literals as it first met them anywhere, so the order comes from the source text. */
function inSourceOrder(checker: ts.TypeChecker, literals: readonly ts.Type[], source: ts.Node): ts.Type[] {
  const written: (LiteralValue | undefined)[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isLiteralTypeNode(node)) written.push(valueOf(checker, checker.getTypeFromTypeNode(node)));
    else node.forEachChild(visit);
  };
  visit(source);
  const rankOf = (type: ts.Type): number => enumMemberOf(type)?.pos ?? written.indexOf(valueOf(checker, type));
  return literals.toSorted((a, b) => rankOf(a) - rankOf(b));
}

function dataTypeOf(values: Value[], isEnum: boolean): Enumeration['dataType'] {
  if (isEnum || !values.every(({ value }) => Number.isFinite(value))) return 'string';
  return values.every(({ value }) => value === (Number(value) | 0)) ? 'int' : 'double';
}

export function readEnumeration(
  context: Context,
  literals: readonly ts.Type[],
  named: Named,
  usage: Usage,
  source: ts.Node,
): Enumeration | undefined {
  const { checker, exported } = context.program;
  const values = inSourceOrder(checker, literals, source).flatMap((literal) => readValue(context, literal) ?? []);
  const repeated = values.find(({ text }, i) => values.findIndex((other) => other.text === text) < i);
  if (repeated) return refuse(context, usage, `two of its values are written as "${repeated.text}"`);
  if (values.some(({ text }) => ILLEGAL_CHARACTER.test(text)))
    return refuse(context, usage, 'one of its values holds a character that XML cannot');
  const declaration = enumOf(literals);
  const isEnum = literals.some(enumMemberOf);
  return {
    kind: 'enumeration',
    ...named,
    dataType: dataTypeOf(values, isEnum),
    values,
    isEnum,
    exported: declaration && [...exported.values()].find((entry) => entry.declaration === declaration)?.export,
  };
}
