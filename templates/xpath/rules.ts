/** Runs compiled Schematron: one walk through the document, in which each node finds its rules by its name. */
import { XmlError, type Issue } from '../errors.js';
import { limitMessage, limitsFrom, type Limits } from '../limits.js';
import { textOf } from '../read/parse.js';
import type { Source } from '../read/read-options.js';
import { collapse } from '../xml/characters.js';
import { Scanner } from '../xml/scanner.js';
import type { Tag } from '../xml/tag.js';
import { describeError } from './errors.js';
import { evaluateIn } from './evaluation.js';
import { issuePath, type NodeKind, type TreeNode } from './nodes.js';
import { readDocumentTree } from './tree-builder.js';

/** An issue that `checkRules` returns. */
export interface RuleIssue extends Issue {
  /** The `id` of the assert or report. */
  rule?: string;
  /** Its `flag` and `role`, or else those of the rule around it. */
  flag?: string;
  role?: string;
  /** The texts of the diagnostics that it refers to. */
  diagnostics?: { id: string; message: string }[];
}

export interface RuleOptions {
  /** The id of a phase, or `#ALL`. Without it, each Schematron file runs its default phase. */
  phase?: string | undefined;
  limits?: Partial<Limits> | undefined;
}

type Labels = Pick<RuleIssue, 'rule' | 'flag' | 'role'>;
type Message = string | (() => string);

export interface Rule {
  /** The names and kinds of all the nodes that it may match. */
  on: readonly (Tag | NodeKind)[];
  matches(node: TreeNode): boolean;
  check(check: Checker, node: TreeNode): void;
}

export interface RulePattern {
  id?: string;
  /** The phases that it is active in. */
  phases?: readonly string[];
  rules: readonly Rule[];
}

export interface RuleSet {
  phases: readonly string[];
  defaultPhase: string;
  patterns: readonly RulePattern[];
}

/** Collects what the asserts and reports of rules find. */
export class Checker {
  readonly issues: RuleIssue[] = [];
  node: TreeNode;
  private readonly scanner: Scanner;
  private readonly steps = new Map<TreeNode, string>();

  constructor(scanner: Scanner, document: TreeNode) {
    this.scanner = scanner;
    this.node = document;
  }

  get isFull(): boolean {
    return this.issues.length > this.scanner.limits.issues;
  }

  assert(labels: Labels, test: () => boolean, message: Message, diagnostics?: [string, Message][]): void {
    this.expect(true, labels, test, message, diagnostics);
  }

  report(labels: Labels, test: () => boolean, message: Message, diagnostics?: [string, Message][]): void {
    this.expect(false, labels, test, message, diagnostics);
  }

  private expect(expected: boolean, labels: Labels, test: () => boolean, message: Message, diagnostics?: [string, Message][]): void {
    try {
      if (test() === expected) return;
      const say = (words: Message): string => collapse(typeof words === 'string' ? words : words());
      const details = diagnostics && { diagnostics: diagnostics.map(([id, words]) => ({ id, message: say(words) })) };
      this.add('rule-violation', say(message), { ...labels, ...details });
    } catch (error) {
      this.add('rule-error', `The rule cannot be evaluated: ${describeError(error)}`, labels);
    }
  }

  private add(code: Issue['code'], message: string, more: Partial<RuleIssue>): void {
    if (this.isFull) return;
    const { issues, node, scanner } = this;
    const place = { path: issuePath(node, this.steps), ...scanner.placeOf(node.offset) };
    if (issues.length < scanner.limits.issues) issues.push({ code, message, ...place, ...more });
    else issues.push({ code: 'limit-exceeded', message: limitMessage(scanner.limits, 'issues'), ...place });
  }
}

/** For each name or kind, the rules that may match, in their order, each with its pattern. */
type RuleTable = Map<Tag | NodeKind, [RulePattern, Rule][]>;

const ruleTables = /* @__PURE__ */ new WeakMap<RuleSet, RuleTable>();

function ruleTableOf(set: RuleSet): RuleTable {
  let table = ruleTables.get(set);
  if (table !== undefined) return table;
  ruleTables.set(set, (table = new Map()));
  const all = set.patterns.flatMap((pattern) => pattern.rules.map((rule): [RulePattern, Rule] => [pattern, rule]));
  for (const key of new Set(all.flatMap(([, { on }]) => on))) {
    const keys: (Tag | NodeKind)[] = typeof key === 'string' ? [key] : [key, 'element'];
    table.set(key, all.filter(([, { on }]) => keys.some((one) => on.includes(one))));
  }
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

function checkSet(set: RuleSet, phase: string, checker: Checker, { tree }: TreeNode): void {
  const table = ruleTableOf(set);
  const active = new Set(set.patterns.filter(({ phases }) => phase === '#ALL' || phases?.includes(phase)));
  for (const node of tree.nodes) {
    const candidates = (node.kind === 'element' ? table.get(node.tag) : undefined) ?? table.get(node.kind);
    if (candidates === undefined) continue;
    if (checker.isFull) return;
    // In each pattern, only the first rule that matches applies.
    let fired: RulePattern | undefined;
    for (const [pattern, rule] of candidates) {
      if (pattern === fired || !active.has(pattern) || !isMatch(rule, node)) continue;
      fired = pattern;
      rule.check(checker, (checker.node = node));
    }
  }
}

export function checkRuleSets(xml: Source, sets: readonly RuleSet[], options: RuleOptions = {}): RuleIssue[] {
  const { phase: wanted = '#DEFAULT' } = options;
  const has = ({ phases }: RuleSet): boolean => wanted === '#ALL' || phases.includes(wanted);
  if (wanted !== '#DEFAULT' && !sets.some(has))
    return [{ code: 'rule-error', message: `There is no phase "${wanted}"`, path: '', line: 0, column: 0 }];
  const limits = limitsFrom(options.limits);
  let scanner: Scanner | undefined;
  try {
    scanner = new Scanner(textOf(xml), limits);
    const document = readDocumentTree(scanner);
    const checker = new Checker(scanner, document);
    for (const set of sets) {
      const phase = has(set) ? wanted : set.defaultPhase;
      evaluateIn({ limits, document, phase }, () => checkSet(set, phase, checker, document));
    }
    return checker.issues;
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const { code, reason: message, path, line, column } = error;
    return [{ code, message, path, line, column }];
  } finally {
    scanner?.release();
  }
}
