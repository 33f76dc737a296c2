import type { Unknown, UnknownContent, XmlAttribute, XmlElement } from '../data.js';
import { countStep } from '../xml/scanner.js';
import type { OutlineNode } from './outline.js';

/** Gathers what one element holds beyond its fields, and notes where each piece stood. */
export class Leftovers {
  readonly attributes: XmlAttribute[] = [];
  readonly texts: { start: number; text: string }[] = [];
  /** Children that no field took. One that is skipped has no tree. */
  readonly elements = new Map<OutlineNode, XmlElement | undefined>();
  readonly leaves = new Map<OutlineNode, Unknown & { text?: string }>();

  /** `hasText` tells whether the element's own text is data, so that a place within it matters. */
  toUnknown(node: OutlineNode, hasText: boolean, stepName: (child: OutlineNode) => string): Unknown | undefined {
    const unknown: Unknown = {};
    if (this.attributes.length > 0) unknown.attributes = this.attributes;
    const counts = new Map<string, number>();
    let anchor: { step: string; textBefore: number } | undefined;
    const place = (piece: UnknownContent['node'], offset: number): void => {
      (unknown.content ??= []).push({
        node: piece,
        ...(anchor && { after: anchor.step }),
        ...(offset > 0 && { offset }),
      });
    };
    let nextText = 0;
    const placeTextsBefore = (offset: number): void => {
      while ((this.texts[nextText]?.start ?? Infinity) < offset) place(this.texts[nextText++]!.text, 0);
    };
    for (const child of node.children) {
      placeTextsBefore(child.start);
      const element = this.elements.get(child);
      if (element !== undefined) place(element, hasText ? child.textBefore - (anchor?.textBefore ?? 0) : 0);
      if (this.elements.has(child)) continue;
      anchor = { step: countStep(counts, stepName(child)), textBefore: child.textBefore };
      const leaf = this.leaves.get(child);
      if (leaf !== undefined) (unknown.leaves ??= []).push({ of: anchor.step, ...leaf });
    }
    placeTextsBefore(Infinity);
    return Object.keys(unknown).length > 0 ? unknown : undefined;
  }
}
