import { leavesOf, type ContentNode, type GroupNode } from '../schema/content-tree.js';
import { roleOf } from './fields.js';
import { holds } from './holders.js';
import type { Compositor, Part, Slot } from './model.js';
import { fieldsOf, slotsOf } from './parts.js';

/** Keeps a struct's fields in document order, so that branches of a choice can share those that suit them all. */
export class SlotOrder {
  /** One slot for each field so far. Those from `cursor` on belong to other branches of a choice. */
  private readonly slots: Slot[] = [];
  private cursor = 0;

  choice(node: GroupNode, bindBranch: (branch: ContentNode) => Part): Compositor {
    const start = this.cursor;
    const parts: Part[] = [];
    const end = (): number =>
      Math.max(
        start,
        ...parts.flatMap(fieldsOf).map((field) => this.slots.findIndex((slot) => slot.field === field) + 1),
      );
    for (const branch of node.children) {
      const mayShare = leavesOf(branch).some((leaf) =>
        this.slots.slice(start).some(({ field }) => holds(roleOf(field), leaf)),
      );
      this.cursor = mayShare ? start : end();
      parts.push(bindBranch(branch));
    }
    this.cursor = end();
    const choice: Compositor = { kind: 'choice', parts, isOptional: node.min === 0 };
    const fields = fieldsOf(choice);
    if (fields.length < slotsOf(choice).length)
      choice.merged = this.slots.filter(({ field }) => fields.includes(field));
    return choice;
  }

  /** A field from an earlier branch of a choice, which this branch can fill without changing the order. */
  reuse(node: ContentNode, isAlike: (slot: Slot) => boolean): Slot | undefined {
    const index = this.slots.findIndex(
      (slot, i) =>
        i >= this.cursor && slot.max === node.max && Math.max(slot.min, 1) === Math.max(node.min, 1) && isAlike(slot),
    );
    if (index < 0) return undefined;
    this.cursor = index + 1;
    return { ...this.slots[index]!, min: node.min };
  }

  place(slot: Slot): Slot {
    this.slots.splice(this.cursor++, 0, slot);
    return slot;
  }
}
