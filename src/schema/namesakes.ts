/** In XSD 1.1, an element that a wildcard takes must fit the type that its content model declares for that name. */
import { admits, type Namesake } from '../../templates/content/wildcard.js';
import { clarkName } from '../load/xml-file.js';
import { ANY_TYPE, ancestryOf } from './builtins.js';
import { rootOf } from './facets.js';
import type { ComplexType, ElementDeclaration, Particle, TypeDefinition, WildcardDeclaration } from './model.js';
import { derivationSteps } from './substitution.js';

type Leaf = ElementDeclaration | WildcardDeclaration;

function leavesIn(type: TypeDefinition): Leaf[] {
  if (type.kind === 'simple' || type === ANY_TYPE || type.content.kind === 'simple') return [];
  const terms = new Set<Particle['term']>(
    [type.content.particle?.term ?? [], type.content.open?.wildcard ?? []].flat(),
  );
  for (const term of terms) if ('particles' in term) for (const particle of term.particles) terms.add(particle.term);
  return [...terms].filter((term): term is Leaf => !('particles' in term));
}

function withMembers(type: TypeDefinition): TypeDefinition[] {
  return [type, ...(type.kind === 'simple' ? (rootOf(type).members ?? []).flatMap(withMembers) : [])];
}

export function linkNamesakes(types: readonly ComplexType[], elements: readonly ElementDeclaration[]): void {
  const globals = new Map(elements.map((element) => [clarkName(element.name), element]));
  for (const type of types) {
    const wildcards = leavesIn(type).filter(
      (leaf): leaf is WildcardDeclaration => leaf.kind === 'wildcard' && leaf.process !== 'skip',
    );
    const ancestry = wildcards.length > 0 ? ancestryOf(type).reverse() : [];
    // The type's own declarations come last, and so replace those of its bases.
    const declared = new Map(
      ancestry
        .flatMap(leavesIn)
        .flatMap((leaf) => (leaf.kind === 'element' ? [[clarkName(leaf.name), leaf] as const] : [])),
    );
    const namesakes = [...declared].flatMap(([key, { name, type: own, isGlobal }]): Namesake[] => {
      const global = globals.get(key);
      const fitsGlobal = global === undefined || derivationSteps(global.type, own) !== undefined;
      return isGlobal || own === ANY_TYPE
        ? []
        : [{ name, fitsGlobal, types: withMembers(own).flatMap((one) => one.name ?? []) }];
    });
    // Types may share a wildcard, which then keeps what holds for all of them.
    const isAlike = (a: Namesake, b: Namesake): boolean => JSON.stringify(a) === JSON.stringify(b);
    for (const wildcard of wildcards)
      wildcard.namesakes = (wildcard.namesakes ?? namesakes).filter(
        (one) => admits(wildcard, one.name) && namesakes.some((other) => isAlike(one, other)),
      );
  }
}
