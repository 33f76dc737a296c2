/** One module of templates/, taken apart for joining. */
import path from 'node:path';
import { ts } from 'ts-morph';
import { KEEP_LAYOUT } from '../code.js';

/** An import, or an export of another module's names. */
export interface Link {
  /** The other module, as a path in templates/. */
  target: string;
  /** Left out for `export *`. */
  names: { name: string; isType: boolean }[] | undefined;
  /** Whether it makes the other module run first. */
  loads: boolean;
}

export interface Module {
  name: string;
  source: ts.SourceFile;
  links: Link[];
  /** The top-level names. */
  declared: Set<string>;
}

/** Prettier's default, at which the runtime would be a third longer. */
const NARROW_WIDTH = 80;

type Edit = [start: number, end: number, text: string];

function isLink(node: ts.Node): node is ts.ImportDeclaration | ts.ExportDeclaration {
  return ts.isImportDeclaration(node) || ts.isExportDeclaration(node);
}

function modifierOf(node: ts.Node, kind: ts.SyntaxKind): ts.Node | undefined {
  return ts.canHaveModifiers(node) ? ts.getModifiers(node)?.find((modifier) => modifier.kind === kind) : undefined;
}

function namesIn(binding: ts.BindingName): string[] {
  if (ts.isIdentifier(binding)) return [binding.text];
  return binding.elements.flatMap((element) => (ts.isBindingElement(element) ? namesIn(element.name) : []));
}

function namesOf(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => namesIn(name));
  const { name } = statement as ts.DeclarationStatement;
  return name === undefined ? [] : [name.text];
}

function linkOf(from: string, node: ts.ImportDeclaration | ts.ExportDeclaration): Link[] {
  if (node.moduleSpecifier === undefined) return [];
  const clause = ts.isImportDeclaration(node) ? node.importClause?.namedBindings : node.exportClause;
  const elements: readonly (ts.ImportSpecifier | ts.ExportSpecifier)[] | undefined =
    clause && 'elements' in clause ? clause.elements : undefined;
  if (elements ? elements.some(({ propertyName }) => propertyName) : clause || ts.isImportDeclaration(node))
    throw new Error(`templates/${from} may use only named imports and exports, with no "as"`);
  const specifier = (node.moduleSpecifier as ts.StringLiteral).text;
  const target = path.posix.join(path.posix.dirname(from), specifier.replace(/\.js$/, '.ts'));
  const isTypeOnly = (ts.isImportDeclaration(node) ? node.importClause! : node).isTypeOnly;
  const names = elements?.map((element) => ({ name: element.name.text, isType: isTypeOnly || element.isTypeOnly }));
  return [{ target, names, loads: !isTypeOnly }];
}

export function parseModule(name: string, text: string): Module {
  const source = ts.createSourceFile(name, text.replace(/^ *(?:\/\*|\/\/) eslint-disable.*\n/gm, ''), {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  const links = source.statements.filter(isLink).flatMap((node) => linkOf(name, node));
  return { name, source, links, declared: new Set(source.statements.flatMap(namesOf)) };
}

/**
 * Moves `declare` fields, which Babel refuses, to an interface that merges with the class. They stay undefined until
 * the constructor sets them. An interface cannot hide a field, nor let a constructor set one that is read-only.
 */
function mergedInterface(node: ts.ClassDeclaration, source: ts.SourceFile, isExported: boolean): Edit[] {
  const fields = node.members.filter((member) => modifierOf(member, ts.SyntaxKind.DeclareKeyword));
  if (fields.length === 0) return [];
  const { text } = source;
  const parameters = node.typeParameters ? `<${text.slice(node.typeParameters.pos, node.typeParameters.end)}>` : '';
  const body = fields.map(
    (field) =>
      text.slice(field.pos, field.getStart(source)).replace(/^\n+/, '\n') +
      text.slice(field.name!.getStart(source), field.end),
  );
  const merged = `\n\n${KEEP_LAYOUT.text}\n${isExported ? 'export ' : ''}interface ${node.name!.text}${parameters} {${body.join('')}\n}`;
  return [...fields.map(({ pos, end }): Edit => [pos, end, '']), [node.end, node.end, merged]];
}

/**
 * The text with no links to other modules, and with no `export` before the values that are `internal`. Long statements
 * keep their layout, which saves seconds in each run, and in each of the user's own runs of prettier.
 */
export function bodyOf({ source }: Module, internal: ReadonlySet<string>): string {
  const edits = source.statements.flatMap((statement): Edit[] => {
    if (isLink(statement)) return [[statement.getStart(source), statement.end + 1, '']];
    const keyword = modifierOf(statement, ts.SyntaxKind.ExportKeyword);
    // A user's declaration files may have to name any of the types.
    const isType = ts.isInterfaceDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
    const hides = keyword !== undefined && !isType && namesOf(statement).every((name) => internal.has(name));
    const start = statement.getStart(source);
    return [
      ...(statement.end - start > NARROW_WIDTH ? [[start, start, `${KEEP_LAYOUT.text}\n`] satisfies Edit] : []),
      ...(hides ? [[keyword.getStart(source), keyword.end + 1, ''] satisfies Edit] : []),
      ...(ts.isClassDeclaration(statement) ? mergedInterface(statement, source, keyword !== undefined && !hides) : []),
    ];
  });
  return edits
    .reduceRight((text, [start, end, added]) => text.slice(0, start) + added + text.slice(end), source.text)
    .replace(/\{\n\n/g, '{\n')
    .replace(/\n{3,}/g, '\n\n')
    .trim();
}
