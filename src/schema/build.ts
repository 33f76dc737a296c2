import { groupBy, sortedBy, unique } from '../common/collections.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { checkComplexTypes } from './check-content.js';
import { checkPresets, checkSimpleTypes } from './check-values.js';
import { directivesOf } from './directives.js';
import type { DocumentSet, SchemaDocument } from './documents.js';
import type { NamespaceInfo, Schema } from './model.js';
import { linkNamesakes } from './namesakes.js';
import { Resolver } from './resolver.js';
import { linkSubstitutionGroups } from './substitution.js';
import type { Definition, SymbolSpace } from './symbols.js';

function describeNamespaces(documents: readonly SchemaDocument[]): Map<string, NamespaceInfo> {
  const bindings = documents.flatMap((document) =>
    [...document.root.prefixes].map(([prefix, namespace]) => ({ prefix, namespace, document })),
  );
  const imported = new Set(
    documents.flatMap(directivesOf).flatMap(({ namespace, from }) => (namespace === from.namespace ? [] : [namespace])),
  );
  const bindingsOf = groupBy(bindings, ({ namespace }) => namespace);
  const entries = [...groupBy(documents, ({ namespace }) => namespace)].map(
    ([namespace, own]): [string, NamespaceInfo] => {
      const named = (bindingsOf.get(namespace) ?? []).filter(({ prefix }) => prefix !== '');
      const uses = groupBy(named, ({ prefix }) => prefix);
      const isOwn = (prefix: string): boolean =>
        uses.get(prefix)!.some(({ document }) => document.namespace === namespace);
      const weightOf = (prefix: string): number =>
        prefix === 'tns' ? 0 : uses.get(prefix)!.length + (isOwn(prefix) ? 1e6 : 0);
      const prefixes = sortedBy(unique(uses.keys()), String).sort((a, b) => weightOf(b) - weightOf(a));
      const isDefault = own.some(({ root }) => root.prefixes.get('') === namespace);
      const distance = Math.min(...own.map((document) => document.distance));
      return [namespace, { prefixes, isDefault, distance, isImported: distance > 0 || imported.has(namespace) }];
    },
  );
  return new Map(entries);
}

/** Resolves schema documents into one model. What is wrong with them goes to `diagnostics`. */
export function buildSchema(set: DocumentSet, diagnostics: Diagnostics): Schema {
  const resolver = new Resolver(set, diagnostics);
  const definitions = sortedBy(
    resolver.symbols.all(),
    ({ space, name }) => `${name.namespace}\0${name.local}\0${space}`,
  );
  for (const definition of definitions) if (!definition.document.isFallback) resolver.build(definition);
  resolver.finish();
  const inUse = definitions.filter((definition) => resolver.isBuilt(definition));
  const definitionsOf = <S extends SymbolSpace>(space: S): (Definition & { space: S })[] =>
    inUse.filter((definition): definition is Definition & { space: S } => definition.space === space);
  const elements = definitionsOf('element').map((definition) => resolver.build(definition));

  linkSubstitutionGroups(elements, diagnostics);
  checkSimpleTypes(
    resolver.types.filter((type) => type.kind === 'simple'),
    diagnostics,
  );
  const complexTypes = resolver.types.filter((type) => type.kind === 'complex');
  const uses = complexTypes.flatMap(({ attributes }) => attributes);
  checkPresets([...resolver.elements, ...resolver.attributes, ...uses], diagnostics);
  checkComplexTypes(complexTypes, diagnostics);
  if (set.usesVersion11) linkNamesakes(complexTypes, elements);
  return {
    types: resolver.types,
    elements,
    attributes: definitionsOf('attribute').map((definition) => resolver.build(definition)),
    constraints: resolver.constraints.filter(({ kind, refer }) => kind !== 'keyref' || refer !== undefined),
    namespaces: describeNamespaces(set.documents),
    hasUnqualifiedElements: resolver.elements.some(({ name }) => name.namespace === ''),
    isVersion11: set.usesVersion11,
  };
}
