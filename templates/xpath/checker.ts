/** Collects what the asserts and reports of Schematron rules find. */
import { XmlError, type Issue } from '../errors.js';
import { limitMessage, type Limits } from '../limits.js';
import { textOf } from '../read/parse.js';
import type { Source } from '../read/read-options.js';
import { collapse } from '../xml/characters.js';
import { Scanner } from '../xml/scanner.js';
import { describeError } from './errors.js';
import { issuePath, type TreeNode } from './nodes.js';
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
  /** Which of the option `documents` it is in, where it is not in the main one. */
  document?: string;
}

type Labels = Pick<RuleIssue, 'rule' | 'flag' | 'role'>;
type Message = string | (() => string);

/** One for each document. They may share their list of issues. */
export class Checker {
  /** The node that rules are being checked on. */
  node: TreeNode | undefined = undefined;
  private readonly issues: RuleIssue[];
  private readonly limits: Readonly<Limits>;
  private readonly origin: Pick<RuleIssue, 'document'>;
  private readonly steps = new Map<TreeNode, string>();
  private scanner: Scanner | undefined = undefined;

  constructor(issues: RuleIssue[], limits: Readonly<Limits>, document?: string) {
    this.issues = issues;
    this.limits = limits;
    this.origin = document === undefined ? {} : { document };
  }

  get isFull(): boolean {
    return this.issues.length > this.limits.issues;
  }

  /** The document node, or undefined and an issue where the XML cannot be read. */
  read(xml: Source): TreeNode | undefined {
    try {
      return readDocumentTree((this.scanner = new Scanner(textOf(xml), this.limits)));
    } catch (error) {
      if (!(error instanceof XmlError)) throw error;
      const { code, reason, path, line, column } = error;
      this.add(code, reason, { path, line, column });
      return undefined;
    } finally {
      this.scanner?.release();
    }
  }

  assert(labels: Labels, test: () => boolean, message: Message, diagnostics?: [string, Message][]): void {
    this.expect(true, labels, test, message, diagnostics);
  }

  report(labels: Labels, test: () => boolean, message: Message, diagnostics?: [string, Message][]): void {
    this.expect(false, labels, test, message, diagnostics);
  }

  private expect(
    expected: boolean,
    labels: Labels,
    test: () => boolean,
    message: Message,
    diagnostics?: [string, Message][],
  ): void {
    try {
      if (test() === expected) return;
      const say = (words: Message): string => collapse(typeof words === 'string' ? words : words());
      const details = diagnostics && { diagnostics: diagnostics.map(([id, words]) => ({ id, message: say(words) })) };
      this.add('rule-violation', say(message), { ...labels, ...details });
    } catch (error) {
      this.addError(error, labels);
    }
  }

  addError(error: unknown, labels: Labels = {}): void {
    this.add('rule-error', `The rule cannot be evaluated: ${describeError(error)}`, labels);
  }

  add(code: Issue['code'], message: string, more: Partial<RuleIssue> = {}): void {
    if (this.isFull) return;
    const { issues, node, limits } = this;
    const place = node
      ? { path: issuePath(node, this.steps), ...this.scanner!.placeOf(node.offset) }
      : { path: '', line: 0, column: 0 };
    if (issues.length < limits.issues) issues.push({ code, message, ...place, ...this.origin, ...more });
    else issues.push({ code: 'limit-exceeded', message: limitMessage(limits, 'issues'), ...place });
  }
}
