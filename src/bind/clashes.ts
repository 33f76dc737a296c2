import { groupBy } from '../common/collections.js';
import type { Schema } from '../schema/model.js';

/** Inputs that have nothing to do with each other still share one scope, so their namesakes get longer names. */
export function adviceOnClashes({ types, elements, namespaces }: Schema): string[] {
  const clashes = [types, elements].flatMap((components) => {
    const names = components.flatMap(({ name }) =>
      name && namespaces.get(name.namespace)?.isImported === false ? [name.local] : [],
    );
    return [...groupBy(names, String).values()].filter(({ length }) => length > 1);
  });
  if (clashes.length === 0) return [];
  const example = `"${clashes.at(-1)![0]}"${clashes.length > 1 ? ` and ${clashes.length - 1} more` : ''}`;
  return [
    `Several inputs declare ${example}, so their names are made longer. With --split, each input gets a folder of its own and keeps them.`,
  ];
}
