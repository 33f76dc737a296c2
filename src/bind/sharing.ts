/** Finds the types that add nothing to their base, and so can share its compiled bodies and its shape. */
import { remember } from '../common/collections.js';
import { upperFirst } from '../common/names.js';
import { codecId, type BindContext } from './context.js';
import type { Body, Field, ItemSet, Struct, TsType } from './model.js';
import { isArrayType, leavesOfTerm, membersOf } from './ts-types.js';

function areSame<T>(a: readonly T[], b: readonly T[]): boolean {
  return a.length === b.length && a.every((item, i) => item === b[i]);
}

function isSameBody(a: Body, b: Body): boolean {
  if (a.kind === 'elements') return b.kind === 'elements' && areSame(a.parts, b.parts);
  return a.kind === 'value' ? b.kind === 'value' && a.codec === b.codec : b.kind === 'mixed' && a.set === b.set;
}

export function hasFieldsOfBase({ base, fields }: Struct): boolean {
  return base !== undefined && areSame(fields, base.fields);
}

function addsNothing(struct: Struct): boolean {
  const { kind, base, isAbstract, canBeNil, attributes, anyAttributes, body } = struct;
  return (
    kind === 'class' &&
    hasFieldsOfBase(struct) &&
    !isAbstract &&
    // Those are checked by name, in each type's own function.
    [struct, base!].every(({ assertions, inheritance }) => assertions === undefined && inheritance === undefined) &&
    canBeNil === base!.canBeNil &&
    areSame(attributes, base!.attributes) &&
    anyAttributes?.wildcard === base!.anyAttributes?.wildcard &&
    isSameBody(body, base!.body)
  );
}

/** Bases come before the types that derive from them. */
export function shareBodies(context: BindContext, structs: readonly Struct[]): void {
  for (const struct of structs.filter(addsNothing)) {
    const owner = (struct.bodyOwner = struct.base!.bodyOwner ?? struct.base!);
    const claim = (verb: string): Struct['read'] =>
      codecId(context, owner.read.module, `${verb}${upperFirst(owner.id.name)}Fields`);
    owner.sharedBodies ??= { read: claim('read'), write: claim('write') };
  }
}

/** Whether a constructor gives the field a value where it is left out. */
export function hasFallback(field: Field): boolean {
  return field.fallback !== undefined || field.isArray || (!field.isOptional && isArrayType(field.type));
}

/** What has a shape: the table by which hand-built values are checked and completed. */
export type Shaped = Struct | ItemSet;

/** The one class, group or set of items that a field's objects are of, if there is just one. */
export function shapedOf(type: TsType): Shaped | undefined {
  const found = membersOf(type).flatMap((member): Shaped[] => {
    if (member.kind === 'array') return [shapedOf(member.item) ?? []].flat();
    return member.kind === 'struct' ? [member.struct] : member.kind === 'items' ? [member.set] : [];
  });
  return found.length === 1 ? found[0] : undefined;
}

function partsOf(shaped: Shaped): Shaped[] {
  if ('fields' in shaped) return [...shaped.fields.flatMap(({ type }) => shapedOf(type) ?? []), ...shaped.subtypes];
  return leavesOfTerm(shaped.term).flatMap((leaf) =>
    leaf.kind === 'set' ? [leaf.set] : leaf.kind === 'member' ? (shapedOf(leaf.element.type) ?? []) : [],
  );
}

export interface Shapes {
  /** Those in whose literals something may be left out, at any depth. */
  incomplete: ReadonlySet<Shaped>;
  /** For each struct, the one whose shape it has: itself, or a base with the same fields. */
  owners: ReadonlyMap<Struct, Struct>;
}

export function planShapes(structs: readonly Struct[], sets: readonly ItemSet[]): Shapes {
  const users = new Map<Shaped, Shaped[]>();
  for (const user of [...structs, ...sets])
    for (const part of partsOf(user)) remember(users, part, () => []).push(user);
  const incomplete = new Set<Shaped>(structs.filter(({ fields, needsType }) => needsType || fields.some(hasFallback)));
  for (const shaped of incomplete) for (const user of users.get(shaped) ?? []) incomplete.add(user);

  const uniform = new Map<Struct, boolean>();
  const isUniform = (struct: Struct): boolean =>
    remember(uniform, struct, () => struct.subtypes.every((subtype) => hasFieldsOfBase(subtype) && isUniform(subtype)));
  const owners = new Map<Struct, Struct>();
  for (const struct of structs) {
    const owner = struct.base && owners.get(struct.base);
    // A `$type` finds its shape by name only where there is something to fill in.
    const isFound = owner !== undefined && (owner.base === undefined || !incomplete.has(owner));
    owners.set(struct, isFound && !struct.needsType && hasFieldsOfBase(struct) && isUniform(owner) ? owner : struct);
  }
  return { incomplete, owners };
}
