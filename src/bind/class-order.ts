/** A class must be evaluated after its base, also where namespaces derive from each other. */
import path from 'node:path';
import { compareText, groupBy, remember } from '../common/collections.js';
import type { ComplexType } from '../schema/model.js';
import type { Module, Struct } from './model.js';

/** Modules whose classes extend one another's in a circle could not load, so their classes move into one of them. */
export function gatherCircles(structs: readonly Struct[]): void {
  const classes = groupBy(
    structs.filter(({ kind }) => kind === 'class'),
    ({ id }) => id.module,
  );
  const reached = new Map<Module, Set<Module>>();
  const reachOf = (start: Module): Set<Module> =>
    remember(reached, start, () => {
      const modules = new Set([start]);
      for (const module of modules)
        for (const { base } of classes.get(module)!) if (base) modules.add(base.read.module);
      return modules;
    });
  const modules = [...classes.keys()].sort((a, b) => compareText(a.folder, b.folder));
  for (const [module, own] of classes) {
    const home = modules.find((other) => reachOf(module).has(other) && reachOf(other).has(module))!;
    for (const { id } of own) id.module = home;
  }
}

/** As the schema's files have them, but each after its base. Groups come last. */
export function inReadingOrder(structs: readonly Struct[], types: ReadonlyMap<Struct, ComplexType>): Struct[] {
  const places = new Map(structs.map((struct) => [struct, types.get(struct)?.at]));
  const fileOf = (struct: Struct): string =>
    types.has(struct) ? path.basename(places.get(struct)!.file.path) : '\uFFFF';
  const files = new Map(structs.map((struct) => [struct, fileOf(struct)]));
  const sorted = structs.toSorted(
    (a, b) => compareText(files.get(a)!, files.get(b)!) || (places.get(a)?.offset ?? 0) - (places.get(b)?.offset ?? 0),
  );
  const ordered = new Set<Struct>();
  const add = (struct: Struct): void => {
    if (struct.base && !ordered.has(struct.base)) add(struct.base);
    ordered.add(struct);
  };
  sorted.forEach(add);
  return [...ordered];
}
