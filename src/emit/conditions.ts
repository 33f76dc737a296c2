/** Prints the XPath of a schema: alternatives.ts, which reading and writing need, and assertions.ts, which only validation does. */
import { collapse } from '../../templates/xml/characters.js';
import type { AttributeBinding, Binding, ElementWrapper, Struct } from '../bind/model.js';
import { remember } from '../common/collections.js';
import { VALUE } from '../schema/conditions.js';
import { looksAtContent } from '../schema/xpath/analysis.js';
import type { XPath } from '../schema/xpath/model.js';
import { array, block, braces, code, id, join, key, lines, object, type Code, type Lines } from './code.js';
import type { Addition } from './emit.js';
import { GeneratedFile } from './generated-file.js';
import type { EmitOptions } from './options.js';
import { printCodec } from './values.js';
import { pure, XPATH_RUNTIME, XPathModule } from './xpath/module.js';
import { arrow, lineComment, NOWHERE, placeAt, xp } from './xpath/values.js';

export const ALTERNATIVES_PATH = 'alternatives';
export const ASSERTIONS_PATH = 'assertions';

/** The test of a type alternative, as a function of the element. */
export function printTest({ compiler }: XPathModule, { text, expression }: XPath): Code {
  return lines(
    lineComment(`test: ${text}`),
    arrow([code`node`], compiler.boolean(compiler.compile(expression, placeAt('node')))),
  );
}

/** The statements of a read or write function, which pass on the type's inheritable attributes if it has any. */
export function withInheritance(
  file: GeneratedFile,
  { inheritance }: Struct,
  side: 'reading' | 'writing',
  statements: Lines,
): Lines {
  if (inheritance === undefined) return statements;
  const operands = side === 'reading' ? code`reader` : code`writer, value`;
  return [
    code`return ${file.from(ALTERNATIVES_PATH, inheritance.name)}.${id(side)}(${operands}, () => ${block(statements)});`,
  ];
}

function printField(file: GeneratedFile, { tag, field, codec }: AttributeBinding, fallback?: string): Code {
  return array([file.tag(tag), field.name, printCodec(file, codec), ...(fallback === undefined ? [] : [fallback])]);
}

function printAlternatives(file: GeneratedFile, wrappers: ElementWrapper[], structs: Struct[]): string {
  const module = new XPathModule({ isXPath1: false, isTyped: false }, (name) => file.binding.isTaken(name));
  const choosers = wrappers.map(({ alternatives, chooser }) => {
    const tests = alternatives.flatMap(({ condition }) => (condition ? [printTest(module, condition)] : []));
    const fields = array(chooser!.attributes.map((attribute) => printField(file, attribute)));
    const made = xp('typeAlternatives', code`() => ${file.tag(chooser!.tag)}`, code`() => ${fields}`, array(tests));
    return code`export const ${id(chooser!.name)}: xp.Alternatives = ${pure(made)};`;
  });
  const inheritances = structs.map(({ inheritance }) => {
    const fields = array(inheritance!.attributes.map(([attribute, fallback]) => printField(file, attribute, fallback)));
    return code`export const ${id(inheritance!.name)}: xp.Inheritance = ${pure(xp('inheritance', code`() => ${fields}`))};`;
  });
  return file.print(module.print(file.specifierOf(XPATH_RUNTIME)), choosers, inheritances);
}

function printAssertions(file: GeneratedFile): string {
  const module = new XPathModule({ isXPath1: false, isTyped: true });
  const { compiler } = module;
  const [names, definitions] = [new Map<XPath, Code>(), [] as Code[]];
  const variables = new Map([[VALUE, { code: code`$value`, shape: 'any' as const }]]);
  const entries = file.binding.validation.assertions.map(({ name, tests, hasContext }) => {
    const list = tests.map((test) =>
      remember(names, test, () => {
        const holds = compiler.boolean(
          compiler.compile(test.expression, { ...(hasContext ? placeAt('node') : NOWHERE), variables }),
        );
        const own = module.claim(`${name} assertion`);
        definitions.push(
          code`const ${own}: xp.Assertion = ${object({ test: collapse(test.text), needsContent: looksAtContent(test.expression) || undefined, holds: arrow([code`$value`, code`node`], holds) })};`,
        );
        return own;
      }),
    );
    return code`${key(name)}: ${array(list)}`;
  });
  return file.print(
    module.print(file.specifierOf(XPATH_RUNTIME)),
    definitions,
    code`export const assertions = ${pure(code`xp.assertionsOf(${join([braces(entries)])})`)};`,
  );
}

/** Nothing, for a schema that has no XPath. */
export function emitConditions(binding: Binding, options: EmitOptions): Addition {
  const files = new Map<string, string>();
  if (options.typesOnly) return { files };
  const open = (path: string): GeneratedFile => new GeneratedFile(path, binding, options);
  const wrappers = binding.wrappers.filter(({ chooser }) => chooser !== undefined);
  const structs = binding.structs.filter(({ inheritance }) => inheritance !== undefined);
  if (wrappers.length > 0)
    files.set(`${ALTERNATIVES_PATH}.ts`, printAlternatives(open(ALTERNATIVES_PATH), wrappers, structs));
  if (binding.validation.assertions.length > 0)
    files.set(`${ASSERTIONS_PATH}.ts`, printAssertions(open(ASSERTIONS_PATH)));
  return { files, runtime: files.size > 0 ? ['xpath'] : [] };
}
