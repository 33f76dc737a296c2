import type { Unknown, XmlAttribute, XmlElement } from '../data.js';
import { XmlError, type Issue, type IssueCode } from '../errors.js';
import { limitMessage, limitsFrom } from '../limits.js';
import { Scanner } from '../xml/scanner.js';
import { readAttributeNode, readTree } from '../xml/tree-reader.js';
import type { PlannedChild } from './layout.js';
import { Leftovers, type Position } from './leftovers.js';
import type { ReadOptions } from './read-options.js';

/** What is known of an open element that is out of the ordinary. Most elements have no notes. */
export interface Notes {
  readonly depth: number;
  readonly outer: Notes | undefined;
  readonly leftovers: Leftovers;
  /** Where its children are read in another order than they stand in: that order, and the start of its end tag. */
  plan: { readonly children: PlannedChild[]; readonly end: number; cursor: number } | undefined;
}

/** The part of the reader that deals with issues as the options ask, and keeps what no field takes. */
export class IssueReader extends Scanner {
  /** Whether reading goes on after an issue. */
  readonly isLenient: boolean = false;
  readonly ignoresNamespaces: boolean = false;
  declare readonly options: ReadOptions;
  /** False where the values are thrown away, so that nothing need be kept for them. */
  keepsValues = true;
  /** They are held back, since an element that is read again takes its issues back. */
  readonly issues: Issue[] = [];
  /** Those of the innermost element that has any, and its depth, which the usual paths compare with their own. */
  notes: Notes | undefined = undefined;
  notedDepth = -1;

  constructor(source: string, options: ReadOptions) {
    super(source, limitsFrom(options.limits));
    this.options = options;
    this.isLenient =
      options.onIssue !== undefined ||
      options.unknown !== undefined ||
      options.ignoreNamespaces === true ||
      options.loose === true;
    this.ignoresNamespaces = options.ignoreNamespaces === true;
    this.copiesStrings = options.copyStrings === true;
    if (options.entities !== undefined) this.entities.supplied = options.entities;
  }

  /** `step` extends the path of the element at `offset`. */
  report(code: IssueCode, message: string, offset: number, step = ''): void {
    this.raise(this.issueAt(code, message, offset, this.pathAt(offset) + step));
  }

  /** Hands the issues so far to `onIssue`, or throws the first. */
  deliverIssues(): void {
    if (this.issues.length === 0) return;
    const { onIssue } = this.options;
    for (const issue of this.issues.splice(0)) {
      if (onIssue === undefined) throw new XmlError(issue);
      onIssue(issue);
    }
  }

  protected raise(issue: Issue): void {
    if (!this.isLenient) throw new XmlError(issue);
    if (this.allows(issue.code)) return;
    if (this.issues.length >= this.limits.issues)
      throw new XmlError({ ...issue, code: 'limit-exceeded', message: limitMessage(this.limits, 'issues') });
    this.issues.push(issue);
  }

  notesAt(depth: number): Notes {
    if (this.notedDepth !== depth)
      this.notes = { depth, outer: this.notes, leftovers: new Leftovers(), plan: undefined };
    this.notedDepth = depth;
    return this.notes!;
  }

  protected dropNotesBelow(depth: number): void {
    while (this.notedDepth > depth) this.notedDepth = (this.notes = this.notes!.outer)?.depth ?? -1;
  }

  /** Of the latest child of the element at `depth`. */
  protected positionOfChild(depth: number): Position {
    const plan = this.notedDepth === depth ? this.notes!.plan : undefined;
    if (plan !== undefined) return plan.children[plan.cursor]!;
    const { last, beforeLast, inner } = this.path.countedAt(depth);
    return { start: inner!.start, self: last, previous: beforeLast };
  }

  /** An attribute that is valid, but that no field holds. */
  protected keepAttribute(index: number): void {
    if (this.keepsValues) this.notesAt(this.depth).leftovers.attributes.push(readAttributeNode(this, index));
  }

  protected rejectAttribute(index: number, code: IssueCode, message: string): void {
    const { start, name } = this.attributes[index]!;
    if (!this.allows(code)) {
      const issue = this.issueAt(code, message, start, `${this.pathAt(start)}/@${name.local}`);
      this.raiseWith(issue, { attribute: readAttributeNode(this, index) }, this.depth);
    }
    if (!this.skips(code)) this.keepAttribute(index);
  }

  /** Reads the open element, which no field takes, through its end tag. `offset` is its place in its parent's text. */
  protected setAside(code: IssueCode, describe: () => string, offset = 0, where?: Position): void {
    const depth = this.depth - 1;
    const issue = this.allows(code) ? undefined : this.issueAt(code, describe(), this.start);
    if (issue !== undefined && !(this.isLenient && this.keepsValues)) {
      this.raise(issue);
      return this.skip();
    }
    const position = where ?? this.positionOfChild(depth);
    // It is kept under its own name, whatever it was taken for.
    this.tag = this.path.open.name.elementTag;
    const element = issue === undefined && this.skips(code) ? void this.skip() : readTree(this);
    if (issue !== undefined) this.raiseWith(issue, { element: element! }, depth);
    this.notesAt(depth).leftovers.add(position, this.skips(code) ? undefined : element, offset);
  }

  /** Ends the notes of an element that has been read as `value`, and left. */
  protected closeNotes(value: object): void {
    const { leftovers } = this.notes!;
    this.dropNotesBelow(this.depth);
    const unknown = leftovers.toUnknown();
    if (unknown !== undefined) (value as { $unknown?: Unknown }).$unknown = unknown;
    for (const issue of leftovers.issues) issue.target = value;
  }

  /** The same for a plain value: what it could not hold goes to the object that holds it. `text` is its spelling. */
  protected closeLeafNotes(text = ''): void {
    const { leftovers } = this.notes!;
    this.dropNotesBelow(this.depth);
    const unknown = leftovers.toUnknown();
    const position = this.positionOfChild(this.depth);
    const outer = this.notesAt(this.depth).leftovers;
    if (unknown !== undefined) outer.add(position, undefined, 0, { ...unknown, ...(text && { text }) });
    for (const issue of leftovers.issues) outer.issues.push(issue);
  }

  private raiseWith(issue: Issue, content: { element: XmlElement } | { attribute: XmlAttribute }, depth: number): void {
    this.raise(issue);
    if (this.keepsValues) this.notesAt(depth).leftovers.issues.push(Object.assign(issue, content));
  }

  /** Whether the options make this no issue at all. */
  private allows(code: IssueCode): boolean {
    const { loose, unknown, onIssue } = this.options;
    return onIssue === undefined && (loose === true || (unknown !== undefined && code.startsWith('unknown-')));
  }

  private skips(code: IssueCode): boolean {
    return code.startsWith('unknown-') && this.options.unknown === 'skip';
  }
}
