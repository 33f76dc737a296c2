/** Settles what takes the whole model to know: namespaces, unique names and where nil can stand. */
import { remember, unique } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { Scope } from '../../common/names.js';
import { clarkName } from '../../load/xml-file.js';
import { checkModel } from './check.js';
import { isSimple, mayBeAbsent, type Model, type ModelType, type NamedType, type RootElement } from './model.js';

function partsOf(type: NamedType): ModelType[] {
  if (isSimple(type)) return type.kind === 'union' ? type.alternatives : type.kind === 'list' ? [type.item] : [];
  const held = type.members.map((member) => member.type);
  return type.kind === 'object' ? [...type.subtypes, ...held, ...(type.base ? [type.base] : [])] : held;
}

function reachedFrom(starts: readonly NamedType[], visit?: (part: NamedType, from: NamedType) => void): NamedType[] {
  const found = new Set(starts);
  for (const type of found) {
    for (const part of partsOf(type)) {
      if (part.kind === 'scalar') continue;
      visit?.(part, type);
      found.add(part);
    }
  }
  return [...found];
}

/** A type with no tag is in the namespace of its base, or else of the nearest type that has one and reaches it. */
function spreadNamespaces(types: NamedType[]): void {
  const inheritedBy = (type: NamedType): string | undefined =>
    type.namespace ?? (type.kind === 'object' && type.base ? inheritedBy(type.base) : undefined);
  reachedFrom(
    types.filter(({ namespace }) => namespace !== undefined),
    (part, from) => (part.namespace = inheritedBy(part) ?? from.namespace),
  );
  for (const type of types) type.namespace ??= '';
}

/** The user's own names come first, and only those can clash. */
function nameUniquely(types: NamedType[], diagnostics: Diagnostics): void {
  const scopes = new Map<string, Scope>();
  for (const type of types.toSorted((a, b) => Number(b.isDeclared) - Number(a.isDeclared))) {
    const scope = remember(scopes, type.namespace!, () => new Scope());
    if (type.isDeclared && !scope.isFree(type.xmlName)) {
      const name = clarkName({ namespace: type.namespace!, local: type.xmlName });
      diagnostics.error(type.at, `Two types are called ${name} in XML`, 'Rename one with @xmlType or @xmlNamespace.');
    }
    type.xmlName = scope.claim(type.xmlName);
  }
}

/** A nil element still needs its required attributes and a type that is not abstract, and null has neither. */
function canBeNil(type: ModelType): boolean {
  if (type.kind !== 'object') return true;
  return !type.isAbstract && type.members.every((member) => member.role !== 'attribute' || mayBeAbsent(member));
}

function settleNil(types: NamedType[], diagnostics: Diagnostics): void {
  for (const member of unique(types.flatMap((type) => (isSimple(type) ? [] : type.members)))) {
    if (!member.isNillable || canBeNil(member.type)) continue;
    if (member.container !== undefined) {
      const message = 'An item cannot be null where its type is abstract or has a required attribute';
      diagnostics.error(member.at, message, 'Leave such items out of the array.');
    }
    Object.assign(member, { isNillable: false, isNullAbsent: true });
  }
}

/** Those that are marked, then those that no other type holds. */
function likeliestFirst(roots: RootElement[], types: NamedType[]): RootElement[] {
  const held = new Set(types.flatMap((type) => partsOf(type).filter((part) => part !== type)));
  const rankOf = ({ type, isMarked }: RootElement): number => (isMarked ? 0 : held.has(type) ? 2 : 1);
  return roots.toSorted((a, b) => rankOf(a) - rankOf(b));
}

export function layOut(
  starts: NamedType[],
  roots: RootElement[],
  prefixes: Map<string, string>,
  diagnostics: Diagnostics,
): Model {
  const types = reachedFrom(starts);
  spreadNamespaces(types);
  nameUniquely(types, diagnostics);
  settleNil(types, diagnostics);
  const model = { roots: likeliestFirst(roots, types), types, prefixes };
  checkModel(model, diagnostics);
  return model;
}
