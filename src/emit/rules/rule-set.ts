/** Prints one Schematron schema: a function for each rule, and a table of the rules by pattern. */
import path from 'node:path';
import type { Check, Message, Rule, RuleSet } from '../../input/schematron/model.js';
import { array, block, code, join, lines, object, paragraphs, type Code } from '../code.js';
import { comment } from '../comments.js';
import type { GeneratedFile } from '../generated-file.js';
import type { Compiler } from '../xpath/compiler.js';
import { XPATH_RUNTIME, XPathModule } from '../xpath/module.js';
import { arrow, lineComment, placeAt, xp, type Place } from '../xpath/values.js';
import { candidatesOf, printCandidates, printMatch } from './contexts.js';

function printMessage(compiler: Compiler, message: Message, place: Place): Code {
  const spaced = (text: string): string => text.replace(/[ \t\n\r]+/g, ' ');
  if (message.every((part) => typeof part === 'string')) return code`${spaced(message.join('')).replace(/^ | $/g, '')}`;
  const parts = message.map((part) =>
    typeof part === 'string' ? spaced(part) : compiler.text(compiler.compile(part, place)),
  );
  return code`() => ${xp('concat', ...parts)}`;
}

function printCheck(
  compiler: Compiler,
  { kind, id, flag, role, test, message, diagnostics }: Check,
  place: Place,
): Code {
  const operands = [
    object({ rule: id, flag, role }),
    code`() => ${compiler.boolean(compiler.compile(test.expression, place))}`,
    printMessage(compiler, message, place),
    ...(diagnostics.length > 0
      ? [array(diagnostics.map(([name, words]) => array([name, printMessage(compiler, words, place)])))]
      : []),
  ];
  return lines(
    lineComment(`${kind}${id ? ` ${id}` : ''}: ${test.text}`),
    code`check.${kind === 'assert' ? code`assert` : code`report`}(${join(operands)});`,
  );
}

function printRule(module: XPathModule, { id, context, variables, checks }: Rule): [name: Code, definition: Code] {
  const { compiler } = module;
  const [subject] = candidatesOf(context.expression);
  const name = module.claim(`${id ?? subject?.local ?? subject?.kind ?? ''} rule`);
  const place = placeAt('node');
  const body = compiler.withVariables(variables, place, (inner) =>
    lines(checks.map((check) => printCheck(compiler, check, inner))),
  );
  const rule = object({
    on: code`() => ${array(printCandidates(compiler, context.expression))}`,
    matches: arrow([code`node`], printMatch(compiler, context.expression, place)),
    check: arrow([code`check`, code`node`], block(body)),
  });
  return [name, lines(lineComment(`context: ${context.text}`), code`const ${name}: xp.Rule = ${rule};`)];
}

export function printRuleSet(file: GeneratedFile, set: RuleSet): string {
  const module = new XPathModule({ isXPath1: set.isXPath1, isTyped: false });
  const definitions: Code[] = [];
  const patterns = set.patterns.map(({ id, phases, documents, rules }) => {
    const printed = rules.map((rule) => printRule(module, rule));
    definitions.push(...printed.map(([, definition]) => definition));
    const names = documents && module.compiler.sequence(module.compiler.compile(documents, placeAt('root', true)));
    return object({
      id,
      phases: phases.length > 0 ? array(phases) : undefined,
      documents: names && arrow([code`root`], names),
      rules: array(printed.map(([name]) => name)),
    });
  });
  const table = object({ phases: array(set.phases), defaultPhase: set.defaultPhase, patterns: array(patterns) });
  return file.print(
    module.print(file.specifierOf(XPATH_RUNTIME)),
    paragraphs(definitions),
    lines(
      comment(`The rules of ${path.basename(set.path)}${set.title ? `: ${set.title}` : '.'}`),
      code`export const rules: xp.RuleSet = ${table};`,
    ),
  );
}
