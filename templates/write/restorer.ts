import type { Unknown, UnknownContent, UnknownLeaf, XmlAttribute } from '../data.js';
import { printStep } from '../xml/element-path.js';
import { XSI_NAMESPACE, type QName } from '../xml/tag.js';

/** Holds children back, to write them in another order than they are given in. */
export interface Turns {
  wait(name: QName, write: () => void): void;
  writeAll(): void;
}

/** Tells when each piece of one element's `$unknown` is due, as its children and its text are written. */
export class Restorer {
  /** How the element's value was spelled, if that was kept. */
  declare readonly spelling: string | undefined;
  /** Whether the element's `xsi:type` was kept. */
  declare readonly namesType: boolean;
  /** Whether white space in the element is data. */
  holdsText = false;
  declare private attributes: XmlAttribute[] | undefined;
  declare private readonly leaves: Map<string, UnknownLeaf>;
  /** By the child that they follow. */
  private readonly waiting = new Map<string | undefined, UnknownContent[]>();
  private readonly counts = new Map<string, number>();
  /** What follows the last child, reversed, and how much text has been written since that child. */
  private due: UnknownContent[] = [];
  private textLength = 0;
  /** Set where the order of the children was kept, until those that waited are written. */
  turns: Turns | undefined = undefined;

  constructor({ attributes, content = [], leaves = [], text }: Unknown & { text?: string }) {
    this.spelling = text;
    this.attributes = attributes;
    this.namesType =
      attributes?.some(({ namespace, local }) => namespace === XSI_NAMESPACE && local === 'type') ?? false;
    this.leaves = new Map(leaves.map((leaf) => [leaf.of, leaf]));
    for (const piece of content)
      if (!this.waiting.get(piece.after)?.push(piece)) this.waiting.set(piece.after, [piece]);
    this.reach(undefined);
  }

  takeAttributes(): XmlAttribute[] | undefined {
    const { attributes } = this;
    this.attributes = undefined;
    return attributes;
  }

  takeDue(): UnknownContent[] {
    return this.due.splice(0).reverse();
  }

  /** At the element's end. What followed a child that is gone comes last. */
  takeRest(): UnknownContent[] {
    return [this.takeDue(), ...this.waiting.values()].flat();
  }

  /** Counts a child, and returns what it held beyond its plain value. */
  passChild(local: string): UnknownLeaf | undefined {
    const occurrence = (this.counts.get(local) ?? 0) + 1;
    this.counts.set(local, occurrence);
    const step = printStep(local, occurrence);
    this.reach(step);
    return this.leaves.get(step);
  }

  /** Text, cut where pieces are due within it. */
  interleave(text: string): (string | UnknownContent)[] {
    const parts: (string | UnknownContent)[] = [];
    let at = 0;
    for (let piece; (piece = this.due.at(-1)) && (piece.offset ?? 0) - this.textLength < text.length;) {
      const cut = Math.max((piece.offset ?? 0) - this.textLength, at);
      parts.push(text.slice(at, cut), this.due.pop()!);
      at = cut;
    }
    this.textLength += text.length;
    return [...parts, text.slice(at)];
  }

  private reach(step: string | undefined): void {
    this.textLength = 0;
    this.due = this.waiting.get(step)?.reverse() ?? [];
    this.waiting.delete(step);
  }
}
