import { partitionPoint } from '../search.js';
import { describeSlots, slotsOf, tagsOf, takes, type ComplexType, type Slot } from '../content/complex-type.js';
import type { Tag } from '../xml/tag.js';
import type { OutlineNode } from './outline.js';

/** A child that the type has a place for. Ranks count the places in schema order. */
export interface PlannedChild {
  node: OutlineNode;
  /** The name to read it under. */
  tag: Tag;
  rank: number;
  lastRank: number;
  isOutOfOrder: boolean;
}

/** The places of a type's children, by rank. */
export class Layout {
  readonly slots: Slot[];
  private readonly places: readonly (Slot | readonly Slot[])[];
  private readonly groups: (readonly Slot[])[];
  private readonly firstRanks = new Map<Slot, number>();
  private readonly declaredRanks = new Map<Tag, number[]>();
  private readonly byLocalName = new Map<string, Tag>();
  private readonly formerNames: Map<Tag, Tag>;
  private descriptions: string[] | undefined = undefined;

  constructor(type: ComplexType) {
    this.slots = slotsOf(type);
    this.places = type.children?.() ?? [];
    this.groups = this.places.map((group) => [group].flat());
    this.formerNames = new Map(type.formerNames);
    this.groups.forEach((slots, rank) => {
      for (const slot of slots) if (!this.firstRanks.has(slot)) this.firstRanks.set(slot, rank);
    });
    for (const tag of this.slots.flatMap(tagsOf)) {
      this.declaredRanks.set(tag, []);
      if (!this.byLocalName.has(tag.local)) this.byLocalName.set(tag.local, tag);
    }
  }

  /** The children, for a message. */
  get expected(): string[] {
    return (this.descriptions ??= this.slots.length > 0 ? describeSlots(this.slots) : ['no element']);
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
    return this.formerNames.get(found) ?? (ignoresNamespaces ? this.byLocalName.get(found.local) : undefined) ?? found;
  }

  /** Sorts children into schema order. Those of a valid element stay as they are. */
  plan(children: OutlineNode[], ignoresNamespaces: boolean): { known: PlannedChild[]; unknown: OutlineNode[] } {
    const known: PlannedChild[] = [];
    const unknown: OutlineNode[] = [];
    let reached = 0;
    let isSorted = true;
    for (const node of children) {
      const tag = this.alias(node.tag, ignoresNamespaces);
      const ranks = this.ranksOf(tag);
      if (ranks.length === 0) {
        unknown.push(node);
        continue;
      }
      const rank = ranks.find((candidate) => candidate >= reached) ?? ranks.at(-1)!;
      isSorted &&= rank >= reached;
      reached = rank;
      known.push({ node, tag, rank, lastRank: ranks.at(-1)!, isOutOfOrder: false });
    }
    if (!isSorted) {
      markOutOfOrder(known);
      known.sort((a, b) => a.rank - b.rank);
    }
    return { known, unknown };
  }

  private ranksOf(tag: Tag): number[] {
    const ranks = this.declaredRanks.get(tag) ?? [];
    if (ranks.length > 0) return ranks;
    this.groups.forEach((slots, rank) => {
      if (slots.some((slot) => takes(slot, tag))) ranks.push(rank);
    });
    return ranks;
  }
}

/** Blames as few children as it can: all but a longest run that is in order. */
function markOutOfOrder(children: PlannedChild[]): void {
  const ends: number[] = [];
  const before = children.map(({ rank }, index) => {
    const length = partitionPoint(ends.length, (i) => children[ends[i]!]!.rank <= rank);
    ends[length] = index;
    return ends[length - 1];
  });
  for (const child of children) child.isOutOfOrder = true;
  for (let index = ends.at(-1); index !== undefined; index = before[index]) children[index]!.isOutOfOrder = false;
}

const layouts = new WeakMap<ComplexType, Layout>();

export function layoutOf(type: ComplexType): Layout {
  let layout = layouts.get(type);
  if (layout === undefined) layouts.set(type, (layout = new Layout(type)));
  return layout;
}
