import { partitionPoint } from '../search.js';
import { describeSites, sitesOf, tagsOf, takes, type ComplexType, type Site } from '../content/complex-type.js';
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
  readonly sites: Site[];
  private readonly places: readonly (Site | readonly Site[])[];
  private readonly groups: (readonly Site[])[];
  private readonly firstRanks = new Map<Site, number>();
  private readonly declaredRanks = new Map<Tag, number[]>();
  private readonly byLocalName = new Map<string, Tag>();
  private readonly formerNames: Map<Tag, Tag>;
  private descriptions: string[] | undefined = undefined;

  constructor(type: ComplexType) {
    this.sites = sitesOf(type);
    this.places = type.children?.() ?? [];
    this.groups = this.places.map((group) => [group].flat());
    this.formerNames = new Map(type.formerNames);
    this.groups.forEach((sites, rank) => {
      for (const site of sites) if (!this.firstRanks.has(site)) this.firstRanks.set(site, rank);
    });
    for (const tag of this.sites.flatMap(tagsOf)) {
      this.declaredRanks.set(tag, []);
      if (!this.byLocalName.has(tag.local)) this.byLocalName.set(tag.local, tag);
    }
  }

  /** The children, for a message. */
  get expected(): string[] {
    return (this.descriptions ??= this.sites.length > 0 ? describeSites(this.sites) : ['no element']);
  }

  occursOnce(tag: Tag): boolean {
    const ranks = this.ranksOf(tag);
    return ranks.length === 1 && this.places[ranks[0]!] === tag;
  }

  rankOf(site: Site): number {
    return this.firstRanks.get(site) ?? 0;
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
    this.groups.forEach((sites, rank) => {
      if (sites.some((site) => takes(site, tag))) ranks.push(rank);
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
