/** Names the schema's types before anything else is named, and the same way whatever the order of the inputs. */
import { groupBy } from '../common/collections.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { pascalCase, Scope, upperFirst } from '../common/names.js';
import type { Schema, TypeDefinition } from '../schema/model.js';
import { RESERVED_NAMES, type Naming } from './identifiers.js';
import type { Modules } from './modules.js';
import type { OverrideTable } from './overrides.js';

export interface Candidate {
  wish: string;
  /** The name in the schema. */
  written: string;
  namespace: string;
}

/**
 * Of several that want one name, the one that gets it: from the namespace nearest to the inputs, and
 * there the one that is spelled that way already. Where namespaces tie, none does.
 */
export function winnerOf<T extends Candidate>(namesakes: T[], schema: Schema): T | undefined {
  const distanceOf = ({ namespace }: T): number => schema.namespaces.get(namespace)?.distance ?? Infinity;
  const least = Math.min(...namesakes.map(distanceOf));
  const nearest = namesakes.filter((other) => distanceOf(other) === least);
  if (nearest.some(({ namespace }) => namespace !== nearest[0]!.namespace)) return undefined;
  return nearest.find(({ wish, written }) => wish === written) ?? nearest[0];
}

export function withNamespace({ wish, namespace }: Candidate, modules: Modules): string {
  return pascalCase(modules.of(namespace).folder) + upperFirst(wish);
}

interface TypeCandidate extends Candidate {
  type: TypeDefinition;
  /** 0 for a named type, 1 for that of a global declaration, 2 for the rest. */
  tier: number;
}

function needsName(type: TypeDefinition): boolean {
  if (type.kind === 'complex' || type.name !== undefined) return true;
  const isPart =
    type.owner!.kind === 'redefined' || (type.owner!.kind === 'part' && !['value', 'item'].includes(type.owner!.name));
  return !isPart && type.facets.some(({ name }) => name === 'enumeration');
}

function defaultNames(schema: Schema, naming: Naming, modules: Modules): Map<TypeDefinition, string> {
  const scope = new Scope(RESERVED_NAMES);
  const names = new Map<TypeDefinition, string>();
  const candidates = schema.types.filter(needsName).map((type): TypeCandidate => {
    const { name, owner, namespace } = type;
    const written = name?.local ?? (owner!.kind === 'redefined' ? `Original${upperFirst(owner!.name)}` : owner!.name);
    return {
      type,
      written,
      namespace,
      wish: naming.type(written),
      tier: name ? 0 : owner!.parent === undefined ? 1 : 2,
    };
  });
  const byType = new Map(candidates.map((candidate) => [candidate.type, candidate]));
  const namesakesOf = groupBy(candidates, ({ wish }) => wish);
  for (const [wish, namesakes] of namesakesOf) {
    const tier = Math.min(...namesakes.map((other) => other.tier));
    const isAlone = namesakes.length === 1 && namesakes[0]!.type.owner?.kind !== 'part';
    const winner =
      tier < 2
        ? winnerOf(
            namesakes.filter((other) => other.tier === tier),
            schema,
          )
        : isAlone
          ? namesakes[0]
          : undefined;
    if (winner && scope.isFree(wish)) names.set(winner.type, scope.claim(wish));
  }

  const parentName = (parent: TypeDefinition | string): string =>
    typeof parent === 'string'
      ? naming.type(parent)
      : byType.has(parent)
        ? nameOf(byType.get(parent)!)
        : naming.type(parent.owner!.name);

  function fallbackOf(candidate: TypeCandidate): string {
    const { type, wish, namespace, tier } = candidate;
    if (tier === 2) return parentName(type.owner!.parent!) + upperFirst(wish);
    const namesakes = namesakesOf.get(wish)!.filter((other) => other.tier < 2);
    const holder = namesakes.find((other) => names.get(other.type) === wish);
    const stem =
      namesakes.length > 1 &&
      holder?.namespace !== namespace &&
      namesakes.some((other) => other.namespace !== namespace)
        ? withNamespace(candidate, modules)
        : wish;
    const hasNamedTwin = tier === 1 && namesakes.some((other) => other !== candidate && other.namespace === namespace);
    return hasNamedTwin ? stem + upperFirst(type.owner!.kind) : stem;
  }

  function nameOf(candidate: TypeCandidate): string {
    if (!names.has(candidate.type)) names.set(candidate.type, scope.claim(fallbackOf(candidate)));
    return names.get(candidate.type)!;
  }

  for (const candidate of candidates.toSorted((a, b) => a.tier - b.tier)) nameOf(candidate);
  return names;
}

export function nameTypes(
  schema: Schema,
  { naming, modules, overrides, scope }: { naming: Naming; modules: Modules; overrides: OverrideTable; scope: Scope },
  diagnostics: Diagnostics,
): Map<TypeDefinition, string> {
  const names = defaultNames(schema, naming, modules);
  for (const type of names.keys()) overrides.ofType(type);
  for (const [type, name] of names) overrides.adopt(type, name);
  const renamed = [...names.keys()].filter((type) => overrides.ofType(type)?.name !== undefined);
  for (const [type, name] of names) if (!renamed.includes(type)) scope.claim(name);
  for (const type of renamed) {
    const name = overrides.ofType(type)!.name!;
    if (!scope.isFree(name))
      diagnostics.error(
        type.at,
        `The overrides rename this type to "${name}", which is taken`,
        'Choose another name, or rename both.',
      );
    names.set(type, scope.claim(name));
  }
  return names;
}
