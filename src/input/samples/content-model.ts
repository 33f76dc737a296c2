/** Turns "this came straight after that" into a content model. Each name stands in it once, so it is never ambiguous. */
import { compareText } from '../../common/collections.js';
import { componentsOf } from './components.js';
import { isReserved } from './observer.js';
import { EDGE, link, type Name, type Shape, type Successors } from './shapes.js';

export interface Occurrence {
  isOptional: boolean;
  isRepeated: boolean;
}

export type Particle = Occurrence &
  ({ kind: 'element'; name: Name } | { kind: 'sequence' | 'choice' | 'all'; parts: Particle[] });

type Order = (a: Name, b: Name) => number;

/** The successions among some names, with each other name taken for the edge. */
function restrictTo(names: readonly Name[], successors: Successors): Successors {
  const inside = new Set(names);
  const restricted: Successors = new Map();
  for (const [from, following] of successors) {
    for (const to of following)
      if (inside.has(from) || inside.has(to))
        link(restricted, inside.has(from) ? from : EDGE, inside.has(to) ? to : EDGE);
  }
  return restricted;
}

/** Puts each component before all that follow it in some sample. `order` settles the rest. */
function sortComponents(components: Name[][], successors: Successors, order: Order): Name[][] {
  const componentOf = new Map(components.flatMap((component) => component.map((name) => [name, component] as const)));
  const laterThan = (component: Name[]): Name[][] =>
    component
      .flatMap((name) => [...(successors.get(name) ?? [])])
      .map((name) => componentOf.get(name) ?? component)
      .filter((other) => other !== component);
  const waiting = new Map(components.map((component) => [component.sort(order), 0]));
  for (const later of components.flatMap(laterThan)) waiting.set(later, waiting.get(later)! + 1);

  const sorted: Name[][] = [];
  const ready = components.filter((component) => waiting.get(component) === 0);
  while (ready.length > 0) {
    const next = ready.sort((a, b) => order(b[0]!, a[0]!)).pop()!;
    sorted.push(next);
    for (const later of laterThan(next)) {
      waiting.set(later, waiting.get(later)! - 1);
      if (waiting.get(later) === 0) ready.push(later);
    }
  }
  return sorted;
}

function sequenceOf(names: readonly Name[], successors: Successors, order: Order): Particle[] {
  const components = sortComponents(componentsOf(names, successors), successors, order);
  const positions = new Map(components.flatMap((component, i) => component.map((name) => [name, i] as const)));
  const furthestFrom = (name: Name): number =>
    [...(successors.get(name) ?? [])].reduce((most, to) => Math.max(most, positions.get(to) ?? components.length), 0);

  // A part is optional where some sample went from before it to beyond it in one step.
  let reach = furthestFrom(EDGE);
  return components.map((component, position) => {
    const isOptional = reach > position;
    for (const name of component) reach = Math.max(reach, furthestFrom(name));
    const name = component[0]!;
    if (component.length === 1)
      return { kind: 'element', name, isOptional, isRepeated: successors.get(name)?.has(name) === true };
    const round = roundOf(component, successors, order);
    return { kind: round ? 'sequence' : 'choice', parts: round ?? component.map(once), isOptional, isRepeated: true };
  });
}

function once(name: Name): Particle {
  return { kind: 'element', name, isOptional: false, isRepeated: false };
}

/** Where names repeat in steady rounds, as `key value key value` does, the parts of one round. */
function roundOf(names: Name[], successors: Successors, order: Order): Particle[] | undefined {
  const inside = restrictTo(names, successors);
  const [head, ...otherHeads] = inside.get(EDGE)!;
  if (otherHeads.length > 0 || inside.get(head!)!.has(head!) || inside.get(head!)!.has(EDGE)) return undefined;
  const rest = names.filter((name) => name !== head);
  const afterHead = restrictTo(rest, inside);
  if (componentsOf(rest, afterHead).length < rest.length) return undefined;
  const parts = sequenceOf(rest, afterHead, order);
  return parts.some(({ isOptional }) => !isOptional) ? [once(head!), ...parts] : undefined;
}

/** The model for some of a shape's children, which must all come before, or all after, the others. */
export function contentModelOf(shape: Shape, names: readonly Name[], isMixed: boolean): Particle | undefined {
  if (names.length === 0) return undefined;
  const earliest = (name: Name): number => shape.children.get(name)!.earliest;
  const order: Order = (a, b) => earliest(a) - earliest(b) || compareText(a.key, b.key);
  // Markup in running text has no order to speak of.
  if (isMixed) return { kind: 'choice', parts: names.toSorted(order).map(once), isOptional: true, isRepeated: true };

  const successors = restrictTo(names, shape.successors);
  if (canLack(shape.successors, new Set(names))) link(successors, EDGE, EDGE);
  const parts = sequenceOf(names, successors, order);
  const isGroup = parts.length === 1 && parts[0]!.kind !== 'element';
  return isGroup ? parts[0] : { kind: 'sequence', parts, isOptional: false, isRepeated: false };
}

/** The same children, each optional and in any order. One that the samples never repeat stays single. */
export function looseModelOf(shape: Shape, names: readonly Name[], isMixed: boolean): Particle | undefined {
  const model = contentModelOf(shape, names, isMixed);
  if (model === undefined || isMixed) return model;
  const loosened = (particle: Particle, isInRepeat: boolean): Particle[] => {
    const isRepeated = isInRepeat || particle.isRepeated;
    if (particle.kind !== 'element') return particle.parts.flatMap((part) => loosened(part, isRepeated));
    return isReserved(particle.name.namespace) ? [] : [{ ...particle, isOptional: true, isRepeated }];
  };
  return { kind: 'all', parts: loosened(model, false), isOptional: false, isRepeated: false };
}

/** Whether the children can run from first to last without any of these names. */
function canLack(successors: Successors, names: ReadonlySet<Name>): boolean {
  const reached = new Set(successors.get(EDGE));
  for (const name of reached) if (!names.has(name)) for (const next of successors.get(name) ?? []) reached.add(next);
  return reached.has(EDGE);
}
