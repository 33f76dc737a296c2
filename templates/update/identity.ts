import type { Canonical } from './canonical.js';
import type { ElementNode } from './nodes.js';

export interface Comparison {
  readonly oldRoot: ElementNode;
  readonly newRoot: ElementNode;
  /** By id, the old elements that the old and the new value each hold just once. */
  readonly twins: (ElementNode | undefined)[];
}

/** Gives equal elements the same id. What the new value has in common with the old shares its nodes. */
export function compare(old: Canonical, next: Canonical): Comparison {
  // An id for each content under each name, so that a plain value is its own key.
  const ids = new Map<string, Map<string, Map<string, number>>>();
  const within = <T>(map: Map<string, Map<string, T>>, key: string): Map<string, T> =>
    map.get(key) ?? map.set(key, new Map()).get(key)!;
  const olds: (ElementNode | undefined)[] = [];
  const oldCounts: number[] = [];
  const newCounts: number[] = [];
  const identify = (node: ElementNode, counts: number[]): void => {
    // No XML holds U+FFFF, so it parts what could run together.
    const parts = [node.text];
    for (const { namespace, local, value, isDefault } of node.attributes)
      parts.push(`${isDefault ? '=' : '@'}${local} ${namespace}`, value);
    for (const { id, tail } of node.children) parts.push(`${id} ${tail}`);
    if (node.isMixed || node.needs) parts.push(JSON.stringify([node.needs, node.tree?.prefix, node.isUnknown]));
    const [key, known] = [parts.join('\uFFFF'), within(within(ids, node.namespace), node.local)];
    node.id = known.get(key) ?? olds.length;
    if (node.id === olds.length) {
      known.set(key, node.id);
      olds.push(counts === oldCounts ? node : undefined);
      oldCounts.push(0);
      newCounts.push(0);
    }
    counts[node.id]!++;
  };
  const oldRoot = old.nodes((node) => identify(node, oldCounts));
  const newRoot = next.nodes((node) => {
    identify(node, newCounts);
    const same = olds[node.id];
    if (same !== undefined) [node.attributes, node.children] = [same.attributes, same.children];
  });
  const twins = olds.map((node, id) => (oldCounts[id] === 1 && newCounts[id] === 1 ? node : undefined));
  return { oldRoot, newRoot, twins };
}
