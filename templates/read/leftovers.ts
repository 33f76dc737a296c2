import type { Unknown, UnknownContent, XmlAttribute } from '../data.js';
import type { Issue } from '../errors.js';
import { printStep, type Step } from '../xml/element-path.js';

/** Where a child or a text stands among its siblings. */
export interface Position {
  readonly start: number;
  /** Undefined for a text. */
  readonly self: Step | undefined;
  readonly previous: Step | undefined;
}

interface Leftover extends Position {
  /** Undefined for a child that is skipped, and for one that a field took. */
  node: UnknownContent['node'] | undefined;
  offset: number;
  /** What a child held that its plain value could not. */
  leaf: (Unknown & { text?: string }) | undefined;
}

/** Gathers what one element holds beyond its fields. */
export class Leftovers {
  readonly attributes: XmlAttribute[] = [];
  /** Those that are to carry the element's finished object. */
  readonly issues: Issue[] = [];
  order: string[] | undefined = undefined;
  private readonly pieces: Leftover[] = [];

  /** `offset` counts the characters of text since the last child that a field took. */
  add({ start, self, previous }: Position, node: Leftover['node'], offset = 0, leaf?: Leftover['leaf']): void {
    this.pieces.push({ start, self, previous, node, offset, leaf });
  }

  /** Places are told by the children that fields took, since a writer sees no others. */
  toUnknown(): Unknown | undefined {
    const unknown: Unknown = this.attributes.length > 0 ? { attributes: this.attributes } : {};
    if (this.order !== undefined) unknown.order = this.order;
    const setAside = new Map<string, number>();
    const amongTaken = ({ name: { local }, occurrence }: Step): string =>
      printStep(local, occurrence - (setAside.get(local) ?? 0));
    let after: string | undefined;
    let lastAside: Step | undefined;
    for (const { self, previous, node, offset, leaf } of this.pieces.sort((a, b) => a.start - b.start)) {
      if (leaf !== undefined) {
        (unknown.leaves ??= []).push({ of: amongTaken(self!), ...leaf });
        continue;
      }
      if (previous && (previous.name.local !== lastAside?.name.local || previous.occurrence !== lastAside.occurrence))
        after = amongTaken(previous);
      if (node !== undefined)
        (unknown.content ??= []).push({ node, ...(after && { after }), ...(offset > 0 && { offset }) });
      if (self !== undefined) setAside.set((lastAside = self).name.local, (setAside.get(self.name.local) ?? 0) + 1);
    }
    return Object.keys(unknown).length > 0 ? unknown : undefined;
  }
}
