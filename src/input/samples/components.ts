import { EDGE, type Name, type Successors } from './shapes.js';

/**
 * Groups the names that can each be reached from the other: those whose order is not steady.
 * This is Kosaraju's algorithm, without recursion, since an element may have thousands of children.
 */
export function componentsOf(names: readonly Name[], successors: Successors): Name[][] {
  const predecessors = new Map(names.map((name) => [name, [] as Name[]]));
  for (const from of names) for (const to of successors.get(from) ?? []) predecessors.get(to)?.push(from);

  const finished: Name[] = [];
  const unvisited = new Set(names);
  const stack = [{ name: EDGE, following: names.values() as Iterator<Name, undefined> }];
  while (stack.length > 0) {
    const next = stack.at(-1)!.following.next().value;
    if (next === undefined) finished.push(stack.pop()!.name);
    else if (unvisited.delete(next)) stack.push({ name: next, following: (successors.get(next) ?? []).values() });
  }

  const unplaced = new Set(names);
  return finished.reverse().flatMap((first) => {
    if (!unplaced.delete(first)) return [];
    const component = [first];
    for (const name of component)
      for (const from of predecessors.get(name)!) if (unplaced.delete(from)) component.push(from);
    return [component];
  });
}
