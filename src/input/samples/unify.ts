import { groupBy } from '../../common/collections.js';
import { findHierarchies, type Hierarchy } from './hierarchies.js';
import { merge, mergeAlike, mergedOf, mergeRecursive } from './merge.js';
import { isReserved } from './observer.js';
import type { Name, Observations, Shape } from './shapes.js';

/** A type can declare locally only the elements of its own namespace, and those of none. */
function needsGlobal({ namespace }: Name, home: string): boolean {
  return namespace !== '' && namespace !== home && !isReserved(namespace);
}

function markGlobals({ roots, elements, types }: Observations, hierarchies: Hierarchy[]): void {
  for (const root of roots) root.merged.isGlobal = true;
  for (const parent of [...mergedOf(elements), ...types]) {
    for (const [name, { shape }] of parent.children) {
      // Inside xs:anyType, a validator holds every element to the global declaration of its name.
      const isLoose = parent.hasBuiltinType && !isReserved(name.namespace);
      if (isLoose || needsGlobal(name, parent.name.namespace)) shape.merged.isGlobal = true;
    }
  }
  for (const { children, total, namespace } of hierarchies)
    for (const name of children)
      if (needsGlobal(name, namespace)) total.children.get(name)!.shape.merged.isGlobal = true;
}

/** The sets of shapes for which XML Schema has only one declaration. */
function inseparable({ elements }: Observations, hierarchies: Hierarchy[]): Shape[][] {
  const globals = mergedOf(elements).filter(({ isGlobal }) => isGlobal);
  const inherited = hierarchies.flatMap(({ children, elements, derived }) =>
    [...children].map((name) => [...elements, ...derived].flatMap((parent) => parent.children.get(name)?.shape ?? [])),
  );
  return [...groupBy(globals, ({ name }) => name).values(), ...inherited];
}

/** Merges shapes until each stands for one declaration, and returns the hierarchies that are left. */
export function unify(observations: Observations): Hierarchy[] {
  mergeRecursive(observations.elements);
  mergeAlike(observations.elements);
  for (;;) {
    const hierarchies = findHierarchies(observations);
    markGlobals(observations, hierarchies);
    const merges = inseparable(observations, hierarchies).flatMap((shapes) =>
      shapes.map((shape) => merge(shapes[0]!, shape)),
    );
    if (!merges.includes(true)) return hierarchies;
  }
}
