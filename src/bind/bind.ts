import type { Diagnostics } from '../common/diagnostics.js';
import { isIdentifier, Scope } from '../common/names.js';
import { clarkName } from '../load/xml-file.js';
import type { Schema } from '../schema/model.js';
import { bindAlternatives } from './alternatives.js';
import { AssertionBinder } from './assertions.js';
import { documentChoices, makeExact } from './choices.js';
import { gatherCircles, inReadingOrder } from './class-order.js';
import { typeId, type BindContext } from './context.js';
import { ElementBinder } from './elements.js';
import { namingFor, RESERVED_NAMES } from './identifiers.js';
import { ItemSetBinder } from './item-sets.js';
import { likelyRoots } from './likely-roots.js';
import { listMeanings } from './meanings.js';
import type { Binding, ItemSet } from './model.js';
import { Modules } from './modules.js';
import type { BindOptions } from './options.js';
import { OverrideTable } from './overrides.js';
import { nameRoots, selectRoots } from './roots.js';
import { planShapes, shareBodies } from './sharing.js';
import { SimpleBinder } from './simple-types.js';
import { StructBinder } from './structs.js';
import { nameTypes } from './type-names.js';
import { bindValidation } from './validation.js';

function createContext(schema: Schema, options: BindOptions, diagnostics: Diagnostics): BindContext {
  const overrides = new OverrideTable(options.overrides, schema, diagnostics);
  const names = {
    naming: namingFor(options),
    scope: new Scope(RESERVED_NAMES),
    modules: new Modules(schema, overrides),
    overrides,
  };
  // The binders call on one another, so each gets the context that it is part of.
  const context = {
    schema,
    options,
    diagnostics,
    ...names,
    typeNames: nameTypes(schema, names, diagnostics),
  } as BindContext;
  context.simples = new SimpleBinder(context);
  context.structs = new StructBinder(context);
  context.elements = new ElementBinder(context);
  context.sets = new ItemSetBinder(context);
  context.assertions = new AssertionBinder();
  return context;
}

function claimNamespace({ scope, diagnostics }: BindContext, dottedName: string): void {
  const parts = dottedName.split('.');
  if (parts.every(isIdentifier) && scope.isFree(parts[0]!)) scope.claim(parts[0]!);
  else
    diagnostics.error(
      undefined,
      `Found the namespace "${dottedName}", expected identifiers with dots between them, of which the first names no type`,
    );
}

function bindDocuments(context: BindContext): ItemSet {
  const { schema, elements, sets, modules } = context;
  const roots = schema.elements.filter((element) => !element.isAbstract && elements.isBound(element));
  const entries = new Set(roots.filter(({ isEntry }) => isEntry).map(({ name }) => name));
  const id = typeId(context, modules.main, 'AnyRoot', 'AnyRootElement');
  const docs = { text: undefined, notes: ['Any global element, as the root of a document.'] };
  return {
    id,
    model: { ...id, name: 'documents', file: 'codecs' },
    docs,
    term: sets.members(roots, (name) => entries.has(name)),
  };
}

/** Decides every name, property and TypeScript type. The schema's own names are settled before any helper's. */
export function bind(schema: Schema, options: BindOptions, diagnostics: Diagnostics): Binding {
  const context = createContext(schema, options, diagnostics);
  const { scope, modules, simples, structs, elements, sets } = context;
  const rootElements = selectRoots(context);
  const rootNames = nameRoots(context, rootElements);
  if (options.namespace !== undefined) claimNamespace(context, options.namespace);
  modules.claimAliases(scope);

  const isWholeSchema = !options.elements?.length;
  if (isWholeSchema) {
    for (const type of schema.types) if (type.kind === 'complex') structs.bind(type);
    for (const type of schema.types) if (type.kind === 'simple' && type.name) simples.bind(type);
    for (const element of schema.elements) if (!element.isAbstract) elements.bind(element);
  }
  const roots = rootElements.map((element) => ({
    ...rootNames.get(element)!,
    name: element.name,
    element: elements.bind(element),
    docs: { text: element.documentation, notes: [] },
  }));
  structs.fillAll();
  const documents = bindDocuments(context);
  const validation = bindValidation(context);
  bindAlternatives(context);

  gatherCircles(structs.structs);
  modules.claimAliases(scope);
  context.overrides.reportUnused(isWholeSchema);
  // These come last, so that the names which they claim displace no other.
  const ordered = inReadingOrder(structs.structs, structs.types);
  ordered.forEach(documentChoices);
  if (options.exact) makeExact(context, ordered);
  shareBodies(context, ordered);
  return {
    modules: modules.all,
    structs: ordered,
    simples: simples.declarations,
    sets: sets.sets,
    wildcards: sets.wildcards,
    wrappers: elements.wrappers,
    roots,
    documents,
    validation,
    shapes: planShapes(ordered, sets.sets),
    isExact: options.exact === true,
    meanings: () => listMeanings(context, { roots, sets: sets.sets, documents }),
    namespace: options.namespace,
    elements: new Map(
      schema.elements
        .filter((element) => elements.isBound(element))
        .map((element) => [clarkName(element.name), elements.bind(element)]),
    ),
    classes: new Map([...structs.types].map(([struct, type]) => [type, struct])),
    starters: (isTypesOnly) => {
      const likeliest = likelyRoots(schema).find(({ element }) => rootNames.has(element))?.element ?? rootElements[0];
      const names = likeliest && rootNames.get(likeliest);
      if (!isTypesOnly && names) return [names.parse, names.serialize];
      const typeName =
        (likeliest && context.typeNames.get(likeliest.type)) ?? structs.structs[0]?.id.name ?? documents.id.name;
      return isTypesOnly ? [`type ${typeName}`] : ['parseAs', 'serializeAs'];
    },
    claim: (...wishes) => scope.claim(...wishes),
    isTaken: (name) => scope.isClaimed(name),
  };
}
