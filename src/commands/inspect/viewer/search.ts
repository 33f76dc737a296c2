import type { Place } from './place.js';

const WORD_BREAK = /(?<=\p{Ll})(?=\p{Lu})|[\s:@_(-]/gu;

interface SearchEntry {
  place: Place;
  /** The XML name without its prefix, and the property. */
  names: string[];
  /** What is searched, the most telling first: the XML name, the types, the documentation. */
  texts: string[];
  /** The same with a space before each word, also within names: ` tax id`. */
  words: string[];
}

export function documentationOf({ node, notes }: Place): string {
  return [node.documentation, notes?.documentation].filter(Boolean).join('\n\n');
}

function entryFor(place: Place): SearchEntry {
  const { name, type, typeScript } = place.node;
  const property = place.node.access.property ?? '';
  const texts = [name, `${typeScript} ${type}`, documentationOf(place)];
  return {
    place,
    names: [name, name.replace(/^.*[:@]/, ''), property].map((text) => text.toLowerCase()),
    texts: texts.map((text) => text.toLowerCase()),
    words: texts.map((text) => ` ${text}`.replace(WORD_BREAK, ' ').toLowerCase()),
  };
}

export class SearchIndex {
  private readonly entries: SearchEntry[];
  /** The enumerated values of each type with their documentation, which many entries share. */
  private readonly values: string[];

  /** Each node is listed once, by the shortest path to it. One from a likely root goes before any other. */
  constructor(roots: Place[]) {
    const visited = new Set<number | undefined>();
    const reach = (places: Place[]): Place[] => {
      for (const place of places) {
        if (visited.has(place.node.children)) continue;
        visited.add(place.node.children);
        for (const child of place.children) places.push(child);
      }
      return places;
    };
    const [likely, others] = [false, true].map((isFolder) => reach(roots.filter((root) => root.isGroup === isFolder)));
    this.entries = [...likely!, ...others!].filter(({ node }) => node.typeScript !== '').map(entryFor);
    this.values = (roots[0]?.outline.types ?? []).map(({ values }) => values.flat().join(' ').toLowerCase());
  }

  /** The places that have every word, the best first. */
  find(query: string): Place[] {
    const wanted = query.toLowerCase().match(/\S+/g) ?? [];
    if (wanted.length === 0) return [];
    const isInValues = wanted.map((word) => this.values.map((text) => text.includes(word)));
    const rankOf = ({ place, names, texts, words }: SearchEntry, word: string, i: number): number => {
      if (names.includes(word)) return 0;
      if (names.some((name) => name.startsWith(word))) return 1;
      const atStart = words.findIndex((text) => text.includes(` ${word}`));
      if (atStart >= 0) return 2 + atStart;
      const within = texts.findIndex((text) => text.includes(word));
      if (within >= 0) return 5 + within;
      return isInValues[i]![place.node.notes ?? -1] ? 8 : Infinity;
    };
    return this.entries
      .map((entry) => ({ entry, rank: wanted.reduce((sum, word, i) => sum + rankOf(entry, word, i), 0) }))
      .filter(({ rank }) => rank < Infinity)
      .sort((a, b) => a.rank - b.rank)
      .map(({ entry }) => entry.place);
  }
}
