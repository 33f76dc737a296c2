import { unique } from '../common/collections.js';
import type { Compositor, Field, Part, Slot } from './model.js';

export function isSlot(part: Part): part is Slot {
  return !('parts' in part);
}

/** The slots that fill the fields of the part's own struct. */
export function slotsOf(part: Part): Slot[] {
  return isSlot(part) ? [part] : part.parts.flatMap(slotsOf);
}

export function fieldsOf(part: Part): Field[] {
  return unique(slotsOf(part).map(({ field }) => field));
}

export function partsOfGroup({ struct }: Extract<Slot, { kind: 'group' }>): Compositor {
  return { kind: 'sequence', parts: struct.body.kind === 'elements' ? struct.body.parts : [], isOptional: false };
}

export function canBeEmpty(part: Part): boolean {
  if (isSlot(part)) return part.min === 0;
  return part.isOptional || (part.kind === 'choice' ? part.parts.some(canBeEmpty) : part.parts.every(canBeEmpty));
}

export type ElementSlot = Exclude<Slot, { kind: 'group' }>;

/** The slots that the part can start with, also inside repeated sequences. */
export function firstSlots(part: Part): ElementSlot[] {
  if (isSlot(part)) return part.kind === 'group' ? firstSlots(partsOfGroup(part)) : [part];
  const stop = part.kind === 'sequence' ? part.parts.findIndex((inner) => !canBeEmpty(inner)) : -1;
  return (stop < 0 ? part.parts : part.parts.slice(0, stop + 1)).flatMap(firstSlots);
}

/** All slots, also inside repeated sequences. */
export function deepSlots(part: Part): ElementSlot[] {
  if (isSlot(part) && part.kind !== 'group') return [part];
  return slotsOf(part).flatMap((slot) => (slot.kind === 'group' ? deepSlots(partsOfGroup(slot)) : [slot]));
}

/**
 * The slots whose elements show that the part is there. Where no name is used twice, a later one
 * does as well as the first, and a document that lacks the first gets the better message.
 */
export function guardOf(part: Part, hasDistinctNames: boolean): ElementSlot[] {
  return hasDistinctNames ? slotsOf(part).flatMap(firstSlots) : firstSlots(part);
}

/** Whether the part is an element that may be absent. Most are, so compiled code tests for them with no call. */
export function isSkippable(part: Part): part is Extract<Slot, { kind: 'element' }> {
  return part.kind === 'element' && part.min === 0;
}
