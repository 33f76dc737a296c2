import { existsSync } from 'node:fs';
import path from 'node:path';
import { getCompilerOptionsFromTsConfig, Project, ts } from 'ts-morph';
import { remember } from '../../../common/collections.js';
import type { Diagnostics, Position, SourceFile } from '../../../common/diagnostics.js';
import type { Export } from '../model.js';

export type TypeDeclaration =
  ts.ClassDeclaration | ts.InterfaceDeclaration | ts.EnumDeclaration | ts.TypeAliasDeclaration;

export interface ExportedType {
  export: Export;
  declaration: TypeDeclaration;
  type: ts.Type;
  /** Its own name, which a default export has too. */
  name: string;
}

export function isTypeDeclaration(node: ts.Node): node is TypeDeclaration {
  return [ts.isClassDeclaration, ts.isInterfaceDeclaration, ts.isEnumDeclaration, ts.isTypeAliasDeclaration].some(
    (test) => test(node),
  );
}

export function hasModifier(declaration: ts.Declaration, flags: ts.ModifierFlags): boolean {
  return (ts.getCombinedModifierFlags(declaration) & flags) !== 0;
}

/** Path aliases come from the nearest tsconfig.json. Its other settings must not change the mapping. */
function compilerOptionsFor(file: string, diagnostics: Diagnostics): ts.CompilerOptions {
  const fixed: ts.CompilerOptions = {
    strict: true,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    lib: ['lib.esnext.d.ts'],
    types: [],
  };
  const config = ts.findConfigFile(path.dirname(file), existsSync);
  if (config === undefined) return fixed;
  try {
    const { paths, baseUrl, pathsBasePath } = getCompilerOptionsFromTsConfig(config).options;
    return { ...fixed, ...(paths && { paths, pathsBasePath }), ...(baseUrl && { baseUrl }) };
  } catch {
    diagnostics.warning(config, 'This file cannot be read, so its path aliases are not known');
    return fixed;
  }
}

/** The user's modules, as the type checker sees them. */
export class Program {
  readonly checker: ts.TypeChecker;
  /** The inputs, and the user's modules that they import. */
  readonly files: ts.SourceFile[];
  /** What the inputs export. */
  readonly entries: ExportedType[];
  /** What any of `files` exports. */
  readonly exported = new Map<ts.Type, ExportedType>();
  private readonly program: ts.Program;
  private readonly diagnostics: Diagnostics;
  private readonly texts = new Map<ts.SourceFile, SourceFile>();

  constructor(paths: readonly string[], diagnostics: Diagnostics) {
    const project = new Project({ compilerOptions: compilerOptionsFor(paths[0]!, diagnostics) });
    const inputs = paths.map((file) => project.addSourceFileAtPath(file).compilerNode);
    this.diagnostics = diagnostics;
    this.program = project.getProgram().compilerObject;
    this.checker = this.program.getTypeChecker();
    this.files = [...new Set([...inputs, ...this.program.getSourceFiles().filter((file) => !this.isForeign(file))])];
    for (const file of this.files) this.checkSyntax(file);
    this.entries = inputs.flatMap((file) => this.exportsOf(file));
    const all = this.files.flatMap((file) => this.exportsOf(file));
    // An alias of a class or an interface does not rename it.
    const isAlias = ({ declaration }: ExportedType): number => Number(ts.isTypeAliasDeclaration(declaration));
    for (const entry of all.sort((a, b) => isAlias(a) - isAlias(b))) remember(this.exported, entry.type, () => entry);
  }

  at(node: ts.Node): Position {
    const name = ts.getNameOfDeclaration(node as ts.Declaration) ?? node;
    return { file: this.textOf(node.getSourceFile()), offset: name.getStart() };
  }

  error(node: ts.Node, message: string, hint?: string): undefined {
    this.diagnostics.error(this.at(node), message, hint);
  }

  errorAt(node: ts.Node, offset: number, message: string): void {
    this.diagnostics.error({ file: this.textOf(node.getSourceFile()), offset }, message);
  }

  /** Whether JavaScript itself declares the type, as it does Date and Map. */
  isBuiltin(type: ts.Type): boolean {
    const { symbol } = type as Partial<ts.Type>;
    const isNominal = symbol !== undefined && (symbol.flags & ts.SymbolFlags.TypeLiteral) === 0;
    return isNominal && (symbol.declarations ?? []).some((node) => this.isLibrary(node.getSourceFile()));
  }

  private isLibrary(file: ts.SourceFile): boolean {
    return this.program.isSourceFileDefaultLibrary(file);
  }

  private isForeign(file: ts.SourceFile): boolean {
    return this.isLibrary(file) || file.fileName.includes('/node_modules/');
  }

  private textOf(file: ts.SourceFile): SourceFile {
    return remember(this.texts, file, () => ({ path: path.resolve(file.fileName), text: file.text }));
  }

  private checkSyntax(file: ts.SourceFile): void {
    for (const { start, messageText } of this.program.getSyntacticDiagnostics(file)) {
      const message = ts.flattenDiagnosticMessageText(messageText, ' ').replace(/\.$/, '');
      this.errorAt(file, start, message);
    }
  }

  private exportsOf(file: ts.SourceFile): ExportedType[] {
    const { checker } = this;
    const module = checker.getSymbolAtLocation(file);
    const found = (module ? checker.getExportsOfModule(module) : []).flatMap((symbol): ExportedType[] => {
      const target = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      const declarations = target.declarations?.filter(isTypeDeclaration) ?? [];
      const declaration = declarations.find(ts.isClassDeclaration) ?? declarations[0];
      if (declaration === undefined || this.isLibrary(declaration.getSourceFile())) return [];
      // `export type { Order }` does not pass the class on, so the module that declares it is asked for that.
      const isTypeOnly = symbol.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration) === true;
      if (isTypeOnly && ts.isClassDeclaration(declaration) && declaration.getSourceFile() !== file)
        return this.exportsOf(declaration.getSourceFile()).filter((entry) => entry.declaration === declaration);
      return [
        {
          export: { file: path.resolve(file.fileName), name: symbol.name },
          declaration,
          type: checker.getDeclaredTypeOfSymbol(target),
          name: symbol.name === 'default' ? (declaration.name?.text ?? 'Default') : symbol.name,
        },
      ];
    });
    return found.sort((a, b) => a.declaration.pos - b.declaration.pos);
  }
}
