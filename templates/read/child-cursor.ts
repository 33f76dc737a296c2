import { describeSlots, type Slot, type TypeInfo } from '../content/complex-type.js';
import { alternatives, quote } from '../errors.js';
import { isBlank } from '../xml/characters.js';
import { printPath, type Step } from '../xml/element-path.js';
import { END, TEXT, type Tag } from '../xml/tag.js';
import { layoutOf, sortIntoSchemaOrder, type Layout, type PlannedChild } from './layout.js';
import type { Position } from './leftovers.js';
import { describeMismatch } from './mismatch.js';
import { ValueReader } from './value-reader.js';

/** What more is noted of an element's children while they are listed for a plan. */
export interface PlanNotes {
  /** Moves to the next child, in place of the cursor's own `advance`. */
  advance(previous: Step | undefined): void;
  finish(children: PlannedChild[], layout: Layout, last: Step | undefined): void;
}

/** Unwinds the compiled function of an element that is to be read again, with its children in schema order. */
const OUT_OF_ORDER = /* @__PURE__ */ new Error('The children are out of order');
const NO_TYPE: TypeInfo = {};
/** The end of an element is remembered where finding it again would cost more. */
const LONG_ELEMENT = 256;

/**
 * The part of the reader that moves from child to child. A compiled function asks for children in schema order, so
 * lenient reading hides from it what its type has no place for. Only an element whose children prove to be out of
 * order is read a second time, by a plan.
 */
export class ChildCursor extends ValueReader {
  /** The depth at which reading started: the root's, or a streamed element's. */
  protected topDepth = 1;
  /** Elements that start here or earlier are read by a plan. */
  plansUntil = -1;
  /** While set, children are only being listed for a plan. */
  protected isPlanning = false;
  charactersReread = 0;
  knownEnds: Map<number, number> | undefined = undefined;

  /** Reads the open element through its end tag. */
  readElement<T>(read: (reader: this) => T): T {
    return this.isLenient === true ? this.readInAnyOrder(read) : read(this);
  }

  /** Ends the attributes, and moves to the first child. */
  children(type: TypeInfo): void {
    this.enter(type);
    if (this.isEmpty === true) this.tag = END;
    else {
      if (this.start <= this.plansUntil) this.planChildren();
      this.next();
    }
  }

  /** Checks that nothing is left, and reads the end tag. */
  close<T extends object>(value: T): T {
    if (this.tag !== END) this.passLeftChildren();
    this.leave();
    if (this.notedDepth > this.depth) this.closeNotes(value);
    return value;
  }

  /** Deals with a child that no field takes. */
  unexpected(): void {
    if (!this.isLenient) this.missing();
    if (this.layout.takes(this.tag)) this.setAsideSurplus();
    else this.setAsideUnknown();
    this.next();
  }

  /** Reports that none of `wanted` comes next. */
  missing(...wanted: Slot[]): never {
    const depth = this.parentDepth;
    const step = this.path.stepAt(depth);
    const { code, message } = this.isLenient
      ? ({
          code: 'missing-element',
          message: `Found <${step!.name.local}> without ${alternatives(describeSlots(wanted))}`,
        } as const)
      : describeMismatch(this, this.layout.slots, wanted);
    this.raise(this.issueAt(code, message, this.start, code === 'missing-element' ? printPath(step) : undefined));
    return undefined as never;
  }

  /** The layout of the element whose children are being read. */
  get layout(): Layout {
    return layoutOf(this.path.levels[this.parentDepth]!.subject ?? NO_TYPE);
  }

  enter(type: TypeInfo): void {
    if (this.unreadCount > 0) this.finishAttributes(type);
    this.path.open.subject = type;
  }

  /** Moves to the next child, after one has been read. */
  next(): void {
    if (this.notedDepth === this.depth && this.followPlan()) return;
    this.advance();
    if (this.isLenient === true && (this.tag.isDeclared === false || this.ignoresNamespaces === true))
      this.passUnknown();
  }

  /** In a plan, sets aside children whose places the compiled function has passed. Tells whether there were any. */
  catchUp(wanted: Slot): boolean {
    const { plan, depth } = this.notes!;
    if (plan === undefined || depth !== this.depth - 1 || this.tag === END || !this.isLenient) return false;
    const { cursor } = plan;
    const rank = this.layout.rankOf(wanted);
    while (this.tag !== END && plan.children[plan.cursor]!.lastRank < rank) this.unexpected();
    return plan.cursor > cursor;
  }

  /** `offset` is the child's place in its parent's text. */
  setAsideUnknown(offset = 0, position?: Position): void {
    const { tag, layout } = this;
    this.setAside('unknown-element', () => layout.describeUnknown(tag), offset, position);
  }

  /** Called at a child that the compiled function has passed by, though it has a place. */
  protected reorder(): void {
    throw OUT_OF_ORDER;
  }

  /** Goes back to `position`, where `depth` elements are open and `issueCount` issues had been found. */
  protected backTo(position: number, depth: number, issueCount: number): void {
    this.rewind(position, depth);
    this.dropNotesBelow(depth);
    this.forgetDeclaration();
    this.issues.length = issueCount;
    this.isPlanning = false;
  }

  private get parentDepth(): number {
    return this.tag === END || this.tag === TEXT ? this.depth : this.depth - 1;
  }

  protected readInAnyOrder<T>(read: (reader: this) => T): T {
    const { depth, tag } = this;
    const issueCount = this.issues.length;
    try {
      return read(this);
    } catch (error) {
      if (error !== OUT_OF_ORDER) throw error;
      this.startOver(depth, tag, issueCount);
      return this.readInAnyOrder(read);
    }
  }

  private startOver(depth: number, tag: Tag, issueCount: number): void {
    const start = this.path.levels[depth]!.start;
    // Disorder within disorder would take exponential time, so past a budget all is read again once, by plans.
    this.charactersReread += this.position - start;
    this.plansUntil = this.charactersReread > this.source.length * 3 ? Infinity : start;
    if (this.plansUntil === Infinity && depth > this.topDepth) throw OUT_OF_ORDER;
    const step = this.path.stepAt(depth)!;
    this.backTo(start, depth - 1, issueCount);
    this.jumpTo(start, tag, step);
  }

  private jumpTo(start: number, tag: Tag, step: Step): void {
    this.readTag(start);
    this.tag = tag;
    this.path.countedAt(this.depth - 1).last = step;
  }

  private passLeftChildren(): void {
    const isPlanned = this.notedDepth === this.depth - 1 && this.notes!.plan !== undefined;
    while (this.tag !== END) {
      if (this.isLenient && !isPlanned && this.layout.takes(this.tag)) this.reorder();
      else this.unexpected();
    }
  }

  /** Sets aside text, and children that the type has no place for. */
  private passUnknown(): void {
    for (const { layout } = this; this.tag !== END; this.advance()) {
      if (this.tag === TEXT) this.setAsideText(this.path.countedAt(this.depth).last);
      else {
        if (this.ignoresNamespaces) this.tag = layout.alias(this.tag, true);
        if (layout.takes(this.tag)) return;
        this.setAsideUnknown();
      }
    }
  }

  setAsideText(previous: Step | undefined, strayText = this.strayText, start = this.start): void {
    if (!isBlank(strayText))
      this.report('unexpected-text', `Found the text ${quote(strayText.trim())}, expected only elements`, start);
    if (this.keepsValues)
      this.notesAt(this.depth).leftovers.add({ start, self: undefined, previous }, this.keep(strayText));
  }

  private setAsideSurplus(position?: Position): void {
    const [child, parent] = [this.tag, this.path.open.outer!.name];
    const describe = (): string => `Found <${child.local}>, for which <${parent.local}> has no room left`;
    this.setAside('unexpected-element', describe, 0, position);
  }

  /** Lists the children of the open element, and sorts them into schema order. */
  planChildren(more?: PlanNotes): void {
    const { depth } = this;
    const layout = layoutOf(this.path.open.subject!);
    const children: PlannedChild[] = [];
    const counts = new Map<string, number>();
    const seen = new Set<Tag>();
    let previous: Step | undefined;
    const advance = (): void => (more ? more.advance(previous) : this.advance());
    for (advance(); this.tag !== END; advance()) {
      if (this.tag === TEXT) {
        this.setAsideText(previous);
        continue;
      }
      const tag = layout.alias(this.tag, this.ignoresNamespaces === true);
      const self = { name: tag, occurrence: (counts.get(tag.local) ?? 0) + 1, parent: undefined };
      const position = { start: this.start, self, previous };
      counts.set(tag.local, (previous = self).occurrence);
      const ranks = layout.ranksOf(tag);
      if (ranks.length === 0) this.setAsideUnknown(0, position);
      else if (seen.size === seen.add(tag).size && layout.occursOnce(tag)) this.setAsideSurplus(position);
      else {
        children.push({ ...position, tag, step: this.path.stepAt()!, rank: 0, lastRank: ranks.at(-1)! });
        this.passForPlan();
      }
    }
    more?.finish(children, layout, previous);
    for (const { start, step } of sortIntoSchemaOrder(children, layout))
      this.raise(
        this.issueAt('out-of-order', `Found <${step.name.local}> out of the schema's order`, start, printPath(step)),
      );
    this.entities.markAsPaid(this.position);
    this.notesAt(depth).plan = { children, end: this.position, cursor: -1 };
  }

  private passForPlan(): void {
    const ends = (this.knownEnds ??= new Map<number, number>());
    const end = ends.get(this.start);
    if (end !== undefined) this.position = end;
    this.isPlanning = true;
    this.walk({
      leave: () => {
        const start = this.path.open.start;
        if (this.position - start > LONG_ELEMENT) ends.set(start, this.position);
      },
    });
    this.isPlanning = false;
  }

  private followPlan(): boolean {
    const { plan } = this.notes!;
    if (plan === undefined) return false;
    const child = plan.children[++plan.cursor];
    if (child === undefined) this.readTag(plan.end);
    else this.jumpTo(child.start, child.tag, child.step);
    return true;
  }
}
