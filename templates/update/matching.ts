/** Finds which element became which, in time that is near linear. */
import { clarkName } from '../xml/tag.js';
import { haveSameName, type ElementNode } from './nodes.js';

type MatchKey = string | number;
type KeyOf = (node: ElementNode, index: number) => MatchKey;

/** How much of what tells an item from its siblings must be left, for it to count as changed and not replaced. */
const LEAST_LIKENESS = 0.4;
const UNPAIRED = -1;

/** Pairs each of `news` with at most one of `olds`. */
class Pairing {
  /** For each new node, the index of its old one. */
  readonly partners: number[];
  private readonly isTaken: boolean[];
  private readonly olds: ElementNode[];
  private readonly news: ElementNode[];

  constructor(olds: ElementNode[], news: ElementNode[]) {
    this.olds = olds;
    this.news = news;
    this.partners = news.map(() => UNPAIRED);
    this.isTaken = olds.map(() => false);
  }

  /** Pairs those with the same key in their order, or only those whose key nothing else that is left has. */
  byKey(keyOf: KeyOf, onlyUnique = false, keyOfNew = keyOf): void {
    const groups = new Map<MatchKey, [olds: number[], news: number[]]>();
    this.olds.forEach((node, i) => {
      if (this.isTaken[i]) return;
      const key = keyOf(node, i);
      if (!groups.get(key)?.[0].push(i)) groups.set(key, [[i], []]);
    });
    if (groups.size === 0) return;
    this.news.forEach((node, j) => this.partners[j] === UNPAIRED && groups.get(keyOfNew(node, j))?.[1].push(j));
    for (const [olds, news] of groups.values())
      if (!onlyUnique || olds.length + news.length === 2) news.forEach((j, n) => this.join(olds[n] ?? UNPAIRED, j));
  }

  /** Goes on from each pair, and from the list's edge, to the neighbours that `fit`. */
  extend(step: 1 | -1, fit: (old: ElementNode, next: ElementNode) => boolean): void {
    const { olds, news, partners } = this;
    let i = step > 0 ? 0 : olds.length - 1;
    for (let j = step > 0 ? 0 : news.length - 1; j >= 0 && j < news.length; j += step) {
      if (partners[j] === UNPAIRED && this.isTaken[i] === false && fit(olds[i]!, news[j]!)) this.join(i, j);
      i = partners[j] === UNPAIRED ? UNPAIRED : partners[j]! + step;
    }
  }

  /** Pairs by the attributes and children that only one old sibling has. The first, often a key, weigh most. */
  byLikeness(): void {
    if (!this.partners.includes(UNPAIRED) || !this.isTaken.includes(false)) return;
    const featuresOf = ({ local, attributes, children }: ElementNode): MatchKey[] => [
      ...attributes.map((attribute) => `${local} ${attribute.local} ${attribute.value}`),
      ...children.map(({ id }) => id),
    ];
    const owners = new Map<MatchKey, number>();
    this.olds.forEach((node, i) => !this.isTaken[i] && featuresOf(node).forEach((key) => owners.set(key, i)));
    this.olds.forEach((node, i) => featuresOf(node).forEach((key) => owners.get(key) !== i && owners.delete(key)));
    const weights = new Map<MatchKey, number>();
    this.olds.forEach((node, i) => {
      const own = this.isTaken[i] ? [] : featuresOf(node).filter((key) => owners.has(key));
      const total = own.reduce<number>((sum, _, n) => sum + 1 / (n + 1), 0);
      own.forEach((key, n) => weights.set(key, 1 / (n + 1) / total));
    });
    this.news.forEach((node, j) => {
      const likeness = new Map<number, number>();
      for (const key of this.partners[j] === UNPAIRED ? featuresOf(node) : []) {
        const i = owners.get(key);
        if (i !== undefined && !this.isTaken[i] && haveSameName(this.olds[i]!, node))
          likeness.set(i, (likeness.get(i) ?? 0) + weights.get(key)!);
      }
      const [best] = [...likeness].sort((a, b) => b[1] - a[1]);
      if (best !== undefined && best[1] >= LEAST_LIKENESS) this.join(best[0], j);
    });
  }

  /** Pairs those of one name that follow the same pair. */
  byPlace(): void {
    let [oldAnchor, newAnchor] = [UNPAIRED, UNPAIRED];
    const olds = this.isTaken.map((isTaken, i) => (isTaken ? (oldAnchor = i) : oldAnchor));
    const news = this.partners.map((i) => (i === UNPAIRED ? newAnchor : (newAnchor = i)));
    const keyAmong =
      (anchors: number[]): KeyOf =>
      (node, index) =>
        `${anchors[index]} ${clarkName(node)}`;
    this.byKey(keyAmong(olds), false, keyAmong(news));
  }

  /** Whether so many changes in place explain the difference as well as the moves that were found. */
  movesNeedlessly(changes: number): boolean {
    const { olds, news, partners } = this;
    if (olds.length !== news.length || !olds.every((node, i) => haveSameName(node, news[i]!))) return false;
    const paired = partners.filter((i) => i !== UNPAIRED);
    return paired.some((i, n) => i < paired[n - 1]!) && changes <= 2 * (news.length - paired.length);
  }

  private join(i: number, j: number): void {
    if (this.isTaken[i] !== false) return;
    this.isTaken[i] = true;
    this.partners[j] = i;
  }
}

/** For each new child, the old one that it was or that it stands in for, if any. */
export function matchChildren(olds: ElementNode[], news: ElementNode[]): (ElementNode | undefined)[] {
  const changes = olds.length === news.length ? olds.filter(({ id }, i) => id !== news[i]!.id).length : Infinity;
  if (changes <= 1) return olds;
  const pairing = new Pairing(olds, news);
  pairing.byKey(clarkName, true);
  const extendEquals = (): void => {
    for (const step of [1, -1] as const) pairing.extend(step, (old, next) => old.id === next.id);
  };
  if (!pairing.partners.includes(UNPAIRED)) return pairing.partners.map((i) => olds[i]);
  extendEquals();
  if (olds.length === news.length) pairing.byKey(({ id }, i) => `${id} ${i}`);
  pairing.byKey(({ id }) => id, true);
  extendEquals();
  pairing.byKey(({ id }) => id);
  pairing.byLikeness();
  if (pairing.movesNeedlessly(changes)) return olds;
  pairing.byPlace();
  pairing.extend(1, () => true);
  return pairing.partners.map((i) => olds[i]);
}

/**
 * Tells each element of the old value what it was read from. Counting by name makes up for another order, as in xs:all,
 * and for what was skipped. `aliases` gets the namespaces that were read as others.
 */
export function findSources(old: ElementNode, source: ElementNode, aliases: Map<string, string> | undefined): void {
  const [olds, sources] = [old.children, source.children];
  old.source = source;
  if (old.tree === undefined) aliases?.set(old.namespace, source.namespace);
  let partners: number[] | undefined;
  if (olds.length !== sources.length || !olds.every((child, i) => haveSameName(child, sources[i]!))) {
    const pairing = new Pairing(sources, olds);
    pairing.byKey((node) => (aliases === undefined ? clarkName(node) : node.local));
    // What is left was read under a former name.
    pairing.byKey(() => '');
    partners = pairing.partners;
  }
  olds.forEach((child, i) => findSources(child, sources[partners?.[i] ?? i]!, aliases));
}
