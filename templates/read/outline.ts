import { partitionPoint } from '../search.js';
import { isBlank } from '../xml/characters.js';
import { countStep, type Scanner } from '../xml/scanner.js';
import { END, type Tag } from '../xml/tag.js';

/** Where an element stands in the source. */
export interface OutlineNode {
  readonly tag: Tag;
  readonly step: string;
  readonly start: number;
  /** Where its end tag starts, or its start tag ends if it has none. */
  end: number;
  readonly parent: OutlineNode | undefined;
  readonly children: OutlineNode[];
  /** How many characters of text its parent holds before it. */
  readonly textBefore: number;
  textLength: number;
  /** Its runs of text that are more than white space. */
  texts: { start: number; text: string }[] | undefined;
}

function node(tag: Tag, step: string, start: number, parent: OutlineNode | undefined): OutlineNode {
  const textBefore = parent?.textLength ?? 0;
  return { tag, step, start, end: Infinity, parent, children: [], textBefore, textLength: 0, texts: undefined };
}

/** The elements of a document, so that they can be read in another order than they stand in. */
export class Outline {
  /** Holds the root as its only child. */
  readonly top = node(END, '', -1, undefined);
  private readonly byStart = new Map<number, OutlineNode>();

  /** Passes through the element that `scanner` has open. */
  constructor(scanner: Scanner) {
    const counts: (Map<string, number> | undefined)[] = [];
    let open = this.top;
    scanner.walk({
      enter: () => {
        const step = countStep((counts[scanner.depth] ??= new Map<string, number>()), scanner.tag.local);
        counts[scanner.depth + 1] = undefined;
        const child = node(scanner.tag, step, scanner.start, open);
        open.children.push(child);
        this.byStart.set(child.start, (open = child));
      },
      text: (text, start) => {
        open.textLength += text.length;
        if (!isBlank(text)) (open.texts ??= []).push({ start, text });
      },
      leave: () => {
        open.end = scanner.isEmpty ? scanner.position - 1 : scanner.position;
        open = open.parent!;
      },
    });
  }

  startingAt(start: number): OutlineNode {
    return this.byStart.get(start)!;
  }

  pathAt(offset: number): string {
    let path = '';
    for (let { children } = this.top; ;) {
      const siblings = children;
      const child = siblings[partitionPoint(siblings.length, (i) => siblings[i]!.end < offset)];
      if (child === undefined || child.start > offset) return path;
      path += `/${child.step}`;
      children = child.children;
    }
  }
}
