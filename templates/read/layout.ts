import {
  describeSlots,
  infoOf,
  listed,
  tagsOf,
  takes,
  type ComplexType,
  type Slot,
  type TypeInfo,
} from '../content/complex-type.js';
import { alternatives } from '../errors.js';
import { partitionPoint } from '../search.js';
import type { Step } from '../xml/element-path.js';
import { Tag } from '../xml/tag.js';
import type { Position } from './leftovers.js';
import { describeUnknown } from './mismatch.js';

/** A child that the type has a place for. Ranks count the places in schema order. */
export interface PlannedChild extends Position {
  /** The name to read it under. */
  readonly tag: Tag;
  readonly step: Step;
  rank: number;
  readonly lastRank: number;
}

/** The places of a type's children, by rank. */
export class Layout {
  declare private readonly type: ComplexType;
  declare readonly slots: Slot[];
  /** Wildcards and models, which may take a name that is not declared. */
  declare readonly openSlots: Slot[];
  declare private readonly places: readonly (Slot | readonly Slot[])[];
  declare private readonly groups: (readonly Slot[])[];
  private readonly firstRanks = new Map<Slot, number>();
  private readonly declaredRanks = new Map<Tag, number[]>();
  private readonly byLocalName = new Map<string, Tag>();
  private expected: string | undefined = undefined;

  constructor(type: ComplexType) {
    this.places = listed(type.children);
    this.groups = this.places.map((group) => [group].flat());
    this.slots = this.groups.flat();
    this.openSlots = this.slots.filter((slot) => !(slot instanceof Tag));
    this.type = type;
    this.groups.forEach((slots, rank) => {
      for (const slot of slots) if (!this.firstRanks.has(slot)) this.firstRanks.set(slot, rank);
    });
    for (const tag of this.slots.flatMap(tagsOf)) {
      this.declaredRanks.set(tag, []);
      if (!this.byLocalName.has(tag.local)) this.byLocalName.set(tag.local, tag);
    }
  }

  describeUnknown(found: Tag): string {
    this.expected ??= alternatives(this.slots.length > 0 ? describeSlots(this.slots) : ['no element']);
    return describeUnknown(found, [this.byLocalName.get(found.local) ?? found], this.expected);
  }

  takes(tag: Tag): boolean {
    return this.declaredRanks.has(tag) || this.openSlots.some((slot) => takes(slot, tag));
  }

  occursOnce(tag: Tag): boolean {
    const ranks = this.ranksOf(tag);
    return ranks.length === 1 && this.places[ranks[0]!] === tag;
  }

  rankOf(slot: Slot): number {
    return this.firstRanks.get(slot) ?? 0;
  }

  /** The declared name that `found` stands for. */
  alias(found: Tag, ignoresNamespaces: boolean): Tag {
    if (this.declaredRanks.has(found)) return found;
    return (
      this.type.formerNames?.find(([former]) => former === found)?.[1] ??
      (ignoresNamespaces ? this.byLocalName.get(found.local) : undefined) ??
      found
    );
  }

  ranksOf(tag: Tag): number[] {
    const ranks = this.declaredRanks.get(tag) ?? [];
    if (ranks.length > 0) return ranks;
    this.groups.forEach((slots, rank) => {
      if (slots.some((slot) => takes(slot, tag))) ranks.push(rank);
    });
    return ranks;
  }
}

/** Returns the children that were out of order, as few as it can: all but a longest subsequence that is in order. */
export function sortIntoSchemaOrder(children: PlannedChild[], layout: Layout): PlannedChild[] {
  let reached = 0;
  const ends: number[] = [];
  const before = children.map((child, index) => {
    child.rank = reached = layout.ranksOf(child.tag).find((rank) => rank >= reached) ?? child.lastRank;
    const length = partitionPoint(ends.length, (i) => children[ends[i]!]!.rank <= reached);
    ends[length] = index;
    return ends[length - 1];
  });
  const inOrder = new Set<number>();
  for (let index = ends.at(-1); index !== undefined; index = before[index]) inOrder.add(index);
  const misplaced = children.filter((_, index) => !inOrder.has(index));
  children.sort((a, b) => a.rank - b.rank);
  return misplaced;
}

const layouts = /* @__PURE__ */ new WeakMap<TypeInfo, Layout>();

export function layoutOf(type: TypeInfo): Layout {
  let layout = layouts.get(type);
  if (layout === undefined) layouts.set(type, (layout = new Layout(infoOf(type))));
  return layout;
}
