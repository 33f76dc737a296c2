import { ts } from 'ts-morph';

function specifierOf(node: ts.Node): ts.Node | undefined {
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return node.moduleSpecifier;
  if (ts.isImportTypeNode(node) && ts.isLiteralTypeNode(node.argument)) return node.argument.literal;
  if (ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword) return node.arguments[0];
  return undefined;
}

/** Changes what a module imports from. The module is parsed, so text that only looks like an import is left alone. */
export function mapSpecifiers(text: string, change: (specifier: string) => string): string {
  const source = ts.createSourceFile('module.ts', text, {
    languageVersion: ts.ScriptTarget.Latest,
    jsDocParsingMode: ts.JSDocParsingMode.ParseNone,
  });
  let result = '';
  let copied = 0;
  const visit = (node: ts.Node): void => {
    const specifier = specifierOf(node);
    if (specifier === undefined || !ts.isStringLiteral(specifier)) return ts.forEachChild(node, visit);
    const changed = change(specifier.text);
    if (changed !== specifier.text) {
      const start = specifier.getStart(source);
      const quoted = JSON.stringify(changed);
      const keepsQuotes = text[start] === "'" && !/['"]/.test(changed);
      result += text.slice(copied, start) + (keepsQuotes ? `'${quoted.slice(1, -1)}'` : quoted);
      copied = specifier.end;
    }
    ts.forEachChild(node, visit);
  };
  visit(source);
  return result + text.slice(copied);
}
