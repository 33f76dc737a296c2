import { concreteSubtypes, describeSlots, type ComplexType, type Slot } from '../content/complex-type.js';
import type { ContentModel, Member } from '../content/content-model.js';
import type { Wildcard } from '../content/wildcard.js';
import type { Unknown, XmlAttribute, XmlElement } from '../data.js';
import { alternatives, quote, XmlError, type Issue, type IssueCode } from '../errors.js';
import { limitMessage, limitsFrom } from '../limits.js';
import type { SimpleType } from '../values/simple-type.js';
import { Scanner } from '../xml/scanner.js';
import { END, XSI_NAMESPACE, XSI_TYPE, type Tag } from '../xml/tag.js';
import type { Surroundings } from '../xml/text-scanner.js';
import { layoutOf, type Layout, type PlannedChild } from './child-plan.js';
import { Leftovers } from './leftovers.js';
import { unknownElement, type Mismatch } from './mismatch.js';
import { Outline, type OutlineNode } from './outline.js';
import type { ReadOptions } from './read-options.js';
import { Reader, type Read } from './reader.js';
import { readAttributeNode, readTree } from '../xml/tree-reader.js';

/** An element that is being read. */
interface Frame {
  node: OutlineNode;
  type?: ComplexType;
  layout?: Layout;
  /** Its children in schema order, where it has element content. */
  plan?: PlannedChild[];
  cursor: number;
  leftovers?: Leftovers;
  /** Issues that wait until the object that they carry is filled. */
  waiting?: Issue[];
  renamed?: Map<OutlineNode, string>;
}

/**
 * Runs the same compiled functions as Reader, but shows them each element's known children in schema
 * order, and puts the rest aside. For that it makes an outline of the document first.
 */
export class TolerantReader extends Reader {
  protected outline!: Outline;
  protected issueCount = 0;
  private readonly options: ReadOptions;
  private readonly frames: Frame[] = [];
  /** The depth of the element whose children are being read. */
  private parentDepth = 0;
  private expectedType: ComplexType | undefined = undefined;

  constructor(source: string, options: ReadOptions, surroundings?: Surroundings) {
    super(source, limitsFrom(options.limits), surroundings);
    this.options = options;
  }

  override openDocument(): void {
    const scout = new Scanner(this.source, this.limits, this.surroundings);
    scout.openDocument();
    this.outline = new Outline(scout);
    this.frames[0] = { node: this.outline.top, cursor: 0 };
    scout.readEpilog();
    scout.release();
    super.openDocument();
  }

  /** What a root of a simple type held beyond its value. */
  rootUnknown(): Unknown | undefined {
    return this.unknownOf(this.frames[0]!);
  }

  override pathAt(offset: number): string {
    return this.outline.pathAt(offset);
  }

  override allowFormerNames(): void {
    // The layout knows them.
  }

  override children(type: ComplexType): void {
    this.enter(type);
    const frame = this.frames[this.depth]!;
    const { node, layout } = frame;
    const { known, unknown } = layout!.plan(node.children, this.options.ignoreNamespaces === true);
    for (const { start, text } of node.texts ?? []) {
      this.report('unexpected-text', `Found the text ${quote(text.trim())}, expected only elements`, start);
      this.leftoversOf(frame).texts.push({ start, text });
    }
    for (const child of unknown) {
      this.readTag(child.start);
      this.putAside(frame, this.unknownChild(frame));
    }
    for (const child of known) {
      if (child.tag.local !== child.node.tag.local) (frame.renamed ??= new Map()).set(child.node, child.tag.local);
      if (child.isOutOfOrder)
        this.report('out-of-order', `Found <${child.node.tag.local}> out of the schema's order`, child.node.start);
    }
    frame.plan = known;
    frame.cursor = -1;
    if (this.isEmpty === true) this.tag = END;
    else this.next();
  }

  override close<T extends object>(value: T): T {
    while (this.hasChild()) this.unexpected();
    const frame = this.frames[this.parentDepth]!;
    const unknown = this.unknownOf(frame);
    if (unknown !== undefined) (value as { $unknown?: Unknown }).$unknown = unknown;
    this.leave();
    for (const issue of frame.waiting ?? []) this.raise({ ...issue, target: value });
    return value;
  }

  override simple<T>(type: SimpleType<T>): T {
    const frame = this.openFrame();
    const spelling = this.peek(XSI_TYPE) === undefined ? undefined : this.position;
    const value = super.simple(type);
    const text = spelling === undefined || typeof value === 'string' ? '' : this.source.slice(spelling, frame.node.end);
    this.closeLeaf(frame, /[<&]/.test(text) ? '' : text);
    return value;
  }

  override nil(): boolean {
    const frame = this.openFrame();
    if (!super.nil()) return false;
    this.closeLeaf(frame, '');
    return true;
  }

  override hasSubtype(base: ComplexType): boolean {
    this.expectedType = base;
    return super.hasSubtype(base);
  }

  override child<T>(read: Read<T>): T {
    return this.pastRepeats(this.tag, super.child(read));
  }

  override textChild<T>(type: SimpleType<T>): T {
    return this.pastRepeats(this.tag, super.textChild(type));
  }

  override at(tag: Tag): boolean {
    this.catchUp(tag);
    return super.at(tag);
  }

  override atItem(model: ContentModel): boolean {
    this.catchUp(model);
    return super.atItem(model);
  }

  override atAny(wildcard: Wildcard): boolean {
    this.catchUp(wildcard);
    return super.atAny(wildcard);
  }

  override unexpected(): void {
    const message = `Found <${this.tag.local}>, for which <${this.names[this.parentDepth]!.local}> has no room left`;
    this.putAside(this.frames[this.parentDepth]!, { code: 'unexpected-element', message });
    this.next();
  }

  override missing(...wanted: Slot[]): never {
    const { node } = this.frames[this.parentDepth]!;
    const message = `Found <${node.tag.local}> without ${alternatives(describeSlots(wanted))}`;
    this.raise({ ...this.issueAt('missing-element', message, this.start), path: this.fullPathAt(node.start) });
    return undefined as never;
  }

  protected override raise(issue: Issue): void {
    const { onIssue } = this.options;
    if (onIssue === undefined) throw new XmlError(issue);
    if (++this.issueCount > this.limits.issues) {
      throw new XmlError({ ...issue, code: 'limit-exceeded', message: limitMessage(this.limits, 'issues') });
    }
    onIssue(issue);
  }

  protected override enter(type: ComplexType): void {
    const frame = this.openFrame();
    frame.type = this.expectedType = type;
    frame.layout = layoutOf(type);
    this.parentDepth = this.depth;
    super.enter(type);
  }

  protected override next(): void {
    this.parentDepth = this.depth;
    const frame = this.frames[this.depth]!;
    const child = frame.plan![++frame.cursor];
    this.readTag(child?.node.start ?? frame.node.end);
    if (child !== undefined) this.tag = child.tag;
  }

  protected override readMixedTag(): void {
    this.parentDepth = this.depth;
    const { layout } = this.frames[this.depth]!;
    super.readMixedTag();
    if (this.tag !== END) this.tag = layout!.alias(this.tag, this.options.ignoreNamespaces === true);
  }

  protected override recover(model: ContentModel | undefined): Member | undefined {
    const frame = this.frames[this.parentDepth]!;
    const member = model?.find(this.tag);
    if (member === undefined) this.putAside(frame, this.unknownChild(frame));
    else this.reportMisplaced();
    return member;
  }

  protected override misplacedMember(model: ContentModel): Member | undefined {
    const { plan, cursor, layout } = this.frames[this.parentDepth]!;
    if (this.tag === END || plan![cursor]!.lastRank > layout!.rankOf(model)) return undefined;
    const member = model.find(this.tag);
    if (member !== undefined) this.reportMisplaced();
    return member;
  }

  protected override readPastElements(first: string): string {
    const frame = this.frames[this.depth]!;
    let text = first;
    for (; !this.isAtEndTag(); text += this.readText()) {
      this.readTag(this.position);
      this.putAside(frame, { code: 'unknown-element', message: `Found <${this.tag.local}>, expected only text` });
    }
    return text;
  }

  protected override expectNoContent(): void {
    const frame = this.frames[this.depth]!;
    const { node } = frame;
    if (node.textLength > 0 || node.children.length > 0) {
      this.report('invalid-nil', 'Found content in an element that is nil', node.start);
      const leftovers = this.leftoversOf(frame);
      for (const text of node.texts ?? []) leftovers.texts.push(text);
      for (const child of node.children) {
        this.readTag(child.start);
        leftovers.elements.set(child, readTree(this));
      }
    }
    if (!this.isEmpty) this.position = node.end;
  }

  protected override indexOf(tag: Tag): number {
    const exact = super.indexOf(tag);
    if (exact >= 0 || !this.options.ignoreNamespaces || tag.namespace === '' || tag.namespace === XSI_NAMESPACE)
      return exact;
    return this.attributes
      .slice(0, this.attributeCount)
      .findIndex(({ tag: { local, namespace } }) => local === tag.local && namespace !== XSI_NAMESPACE);
  }

  protected override typeNameAt(index: number): Tag | undefined {
    const name = super.typeNameAt(index);
    const base = this.expectedType;
    if (!this.options.ignoreNamespaces || base === undefined) return name;
    const names = [base, ...concreteSubtypes(base)].map((type) => type.name);
    return names.includes(name) ? name : (names.find((other) => other?.local === name?.local) ?? name);
  }

  protected override keepAttribute(index: number): void {
    this.leftoversOf(this.frames[this.depth]!).attributes.push(readAttributeNode(this, index));
  }

  protected override rejectAttribute(index: number, code: IssueCode, message: string): void {
    const attribute = readAttributeNode(this, index);
    const issue = this.issueAt(code, message, this.attributes[index]!.start);
    issue.path += `/@${attribute.local}`;
    const frame = this.frames[this.depth]!;
    if (this.tolerates(frame, issue, { attribute })) this.leftoversOf(frame).attributes.push(attribute);
  }

  /** Puts aside further children of a name that has one place only, once that is filled. */
  private pastRepeats<T>(tag: Tag, value: T): T {
    const { layout } = this.frames[this.parentDepth]!;
    while (this.tag === tag && layout!.occursOnce(tag)) this.unexpected();
    return value;
  }

  /** Puts aside children whose places the compiled function has passed, now that it asks for `slot`. */
  private catchUp(slot: Slot): void {
    const frame = this.frames[this.parentDepth]!;
    const rank = frame.layout!.rankOf(slot);
    while (this.tag !== END && frame.plan![frame.cursor]!.lastRank < rank) this.unexpected();
  }

  /** Reads the open element, a child of `frame`, as a tree. */
  private putAside(frame: Frame, { code, message }: Mismatch): void {
    const node = this.outline.startingAt(this.start);
    this.tag = node.tag;
    const element = readTree(this);
    const isKept = this.tolerates(frame, this.issueAt(code, message, node.start), { element });
    this.leftoversOf(frame).elements.set(node, isKept ? element : undefined);
  }

  /** Reports the issue as the options ask, and tells whether its content is to be kept. */
  private tolerates(
    frame: Frame,
    issue: Issue,
    content: { element: XmlElement } | { attribute: XmlAttribute },
  ): boolean {
    const { onIssue, unknown } = this.options;
    const isUnknown = issue.code === 'unknown-element' || issue.code === 'unknown-attribute';
    if (onIssue !== undefined) (frame.waiting ??= []).push({ ...issue, ...content });
    else if (!isUnknown || unknown === undefined) this.raise(issue);
    return !isUnknown || unknown !== 'skip';
  }

  private unknownChild({ layout }: Frame): Mismatch {
    return unknownElement(this.tag, layout!.slots, layout!.expected);
  }

  private reportMisplaced(): void {
    this.report('unexpected-element', `Found <${this.tag.local}> out of place`, this.start);
  }

  private openFrame(): Frame {
    return (this.frames[this.depth] = { node: this.outline.startingAt(this.start), cursor: 0 });
  }

  /** Hands what a plain value could not hold to the object that holds the value. */
  private closeLeaf(leaf: Frame, text: string): void {
    const parent = this.frames[this.depth]!;
    const unknown = this.unknownOf(leaf);
    if (unknown !== undefined) this.leftoversOf(parent).leaves.set(leaf.node, { ...unknown, ...(text && { text }) });
    for (const issue of leaf.waiting ?? []) {
      if (parent.type === undefined) this.raise(issue);
      else (parent.waiting ??= []).push(issue);
    }
  }

  private leftoversOf(frame: Frame): Leftovers {
    return (frame.leftovers ??= new Leftovers());
  }

  private unknownOf({ node, plan, leftovers, renamed }: Frame): Unknown | undefined {
    return leftovers?.toUnknown(node, plan === undefined, (child) => renamed?.get(child) ?? child.tag.local);
  }
}
