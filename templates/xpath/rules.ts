/** Runs compiled Schematron: one walk through the document, in which each node finds its rules by its name. */
import { limitsFrom, type Limits } from '../limits.js';
import type { Source } from '../read/read-options.js';
import type { Tag } from '../xml/tag.js';
import { Checker, type RuleIssue } from './checker.js';
import { raise } from './errors.js';
import { evaluateIn } from './evaluation.js';
import { data, itemText, type Sequence } from './items.js';
import type { NodeKind, TreeNode } from './nodes.js';

export interface RuleOptions {
  /** The id of a phase, or `#ALL`. Without it, each Schematron file runs its default phase. */
  phase?: string | undefined;
  /** The other documents that a pattern's `documents` may name, by that name. Nothing else is opened. */
  documents?: Readonly<Record<string, Source>> | undefined;
  limits?: Partial<Limits> | undefined;
}

export interface Rule {
  /** The names and kinds of all the nodes that it may match. A function, so that a bundler can drop an unused rule. */
  on(): readonly (Tag | NodeKind)[];
  matches(node: TreeNode): boolean;
  check(check: Checker, node: TreeNode): void;
}

export interface RulePattern {
  id?: string;
  /** The phases that it is active in. */
  phases?: readonly string[];
  /** Where it applies to other documents than the main one: their names. */
  documents?(root: TreeNode): Sequence;
  rules: readonly Rule[];
}

export interface RuleSet {
  phases: readonly string[];
  defaultPhase: string;
  patterns: readonly RulePattern[];
}

/** For each name or kind, the rules that may match, in their order, each with its pattern. */
type RuleTable = Map<Tag | NodeKind, { pattern: RulePattern; rule: Rule }[]>;

const ruleTables = /* @__PURE__ */ new WeakMap<RuleSet, RuleTable>();

function ruleTableOf(set: RuleSet): RuleTable {
  let table = ruleTables.get(set);
  if (table !== undefined) return table;
  ruleTables.set(set, (table = new Map() as RuleTable));
  const all = set.patterns.flatMap((pattern) => pattern.rules.map((rule) => ({ pattern, rule, on: rule.on() })));
  for (const key of new Set(all.flatMap(({ on }) => on)))
    table.set(
      key,
      all.filter(({ on }) => on.includes(key) || (typeof key !== 'string' && on.includes('element'))),
    );
  return table;
}

/** As in XSLT, a context that raises an error for a node does not match it. */
function isMatch(rule: Rule, node: TreeNode): boolean {
  try {
    return rule.matches(node);
  } catch {
    return false;
  }
}

function walk({ tree }: TreeNode, set: RuleSet, patterns: readonly RulePattern[], checker: Checker): void {
  const [table, active] = [ruleTableOf(set), new Set(patterns)];
  const hasTextRules = table.has('text');
  for (const node of tree.nodes) {
    if (node.kind === 'text' && !hasTextRules) continue;
    const candidates = (node.kind === 'element' ? table.get(node.tag) : undefined) ?? table.get(node.kind);
    if (candidates === undefined) continue;
    if (checker.isFull) return;
    // In each pattern, only the first rule that matches applies.
    let fired: RulePattern | undefined;
    for (const { pattern, rule } of candidates) {
      if (pattern === fired || !active.has(pattern) || !isMatch(rule, node)) continue;
      fired = pattern;
      rule.check(checker, (checker.node = node));
    }
  }
}

export function checkRuleSets(xml: Source, sets: readonly RuleSet[], options: RuleOptions = {}): RuleIssue[] {
  const { phase: wanted = '#DEFAULT', documents = {} } = options;
  const issues: RuleIssue[] = [];
  const limits = limitsFrom(options.limits);
  const checker = new Checker(issues, limits);
  const has = ({ phases }: RuleSet): boolean => wanted === '#ALL' || phases.includes(wanted);
  if (wanted !== '#DEFAULT' && !sets.some(has)) checker.add('rule-error', `There is no phase "${wanted}"`);
  const document = issues.length === 0 ? checker.read(xml) : undefined;
  if (document === undefined) return issues;

  const checkOthers = (set: RuleSet, pattern: RulePattern): void => {
    try {
      for (const name of new Set(data(pattern.documents!((checker.node = document))).map(itemText))) {
        if (!Object.keys(documents).includes(name)) raise('FODC0002', `The option "documents" does not hold "${name}"`);
        const own = new Checker(issues, limits, name);
        const other = own.read(documents[name]!);
        if (other !== undefined) walk(other, set, [pattern], own);
      }
    } catch (error) {
      checker.addError(error);
    }
  };
  for (const set of sets) {
    const phase = has(set) ? wanted : set.defaultPhase;
    const active = set.patterns.filter(({ phases }) => phase === '#ALL' || phases?.includes(phase));
    evaluateIn({ limits, document, phase }, () => {
      walk(
        document,
        set,
        active.filter((pattern) => !pattern.documents),
        checker,
      );
      for (const pattern of active) if (pattern.documents) checkOthers(set, pattern);
    });
  }
  return issues;
}
