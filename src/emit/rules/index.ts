import type { Binding } from '../../bind/model.js';
import type { RuleBinding } from '../../bind/rules/bind.js';
import { array, block, braces, code, id, lines } from '../code.js';
import { comment } from '../comments.js';
import type { Addition } from '../emit.js';
import { GeneratedFile } from '../generated-file.js';
import type { EmitOptions } from '../options.js';
import { XPATH_RUNTIME } from '../xpath/module.js';
import { printRuleSet } from './rule-set.js';

export const RULES_PATH = 'rules/check';

function printCheckFile(file: GeneratedFile, { check, types, modules }: RuleBinding): string {
  const specifier = file.specifierOf(XPATH_RUNTIME);
  const exported = types.map(([own, name]) => (own === name ? id(own) : code`${id(own)} as ${id(name)}`));
  const body = block(code`return xp.checkRuleSets(xml, ${array(modules.map(({ name }) => id(name)))}, options);`);
  return file.print(
    lines(
      code`import * as xp from ${specifier};`,
      modules.map(
        ({ name, file: own }) => code`import { rules as ${id(name)} } from ${file.specifierOf(`rules/${own}`)};`,
      ),
    ),
    code`export type ${braces(exported)} from ${specifier};`,
    lines(
      comment(
        'Every Schematron rule that a document breaks. It need not be valid against a schema. Bad input never makes it throw.',
      ),
      code`export function ${id(check)}(xml: ${file.runtimeType('Source')}, options?: xp.RuleOptions): xp.RuleIssue[] ${body}`,
    ),
  );
}

export function emitRules(rules: RuleBinding, binding: Binding, options: EmitOptions): Addition {
  if (options.typesOnly) return { files: new Map() };
  const open = (path: string): GeneratedFile => new GeneratedFile(path, binding, options);
  const files = new Map(
    rules.modules.map(({ file, set }) => [`rules/${file}.ts`, printRuleSet(open(`rules/${file}`), set)]),
  );
  files.set(`${RULES_PATH}.ts`, printCheckFile(open(RULES_PATH), rules));
  const others = binding.roots.length > 0 ? binding.starters(false) : [];
  return { files, exports: [RULES_PATH], runtime: ['xpath'], starters: [...others, rules.check] };
}
