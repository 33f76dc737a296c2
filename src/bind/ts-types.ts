import { remember } from '../common/collections.js';
import type { ItemLeaf, ItemMember, ItemSet, ItemTerm, Struct, TsType } from './model.js';

export const STRING: TsType = { kind: 'keyword', name: 'string' };
export const NUMBER: TsType = { kind: 'keyword', name: 'number' };
export const NULL: TsType = { kind: 'keyword', name: 'null' };
export const NEVER: TsType = { kind: 'keyword', name: 'never' };
export const XML_ELEMENT: TsType = { kind: 'runtime', name: 'XmlElement' };

const knownMembers = new WeakMap<TsType, TsType[]>();

/** The alternatives of a type, with aliases resolved. Enumerations can have thousands. */
export function membersOf(type: TsType): TsType[] {
  if (type.kind === 'alias') return membersOf(type.target);
  if (type.kind !== 'union') return type === NEVER ? [] : [type];
  return remember(knownMembers, type, () => type.members.flatMap(membersOf));
}

function isSame(a: TsType, b: TsType): boolean {
  if (a.kind === 'alias' || b.kind === 'alias') return a.kind === 'alias' && b.kind === 'alias' && a.id === b.id;
  return a.kind === b.kind && isAssignable(a, b) && isAssignable(b, a);
}

export function unionOf(types: TsType[]): TsType {
  const flat = types.flatMap((type) => (type.kind === 'union' ? type.members : type === NEVER ? [] : [type]));
  const literals = new Set<unknown>();
  const members = flat.filter((type, i) =>
    type.kind === 'literal'
      ? literals.size < literals.add(type.value).size
      : !flat.slice(0, i).some((other) => isSame(type, other)),
  );
  return members.length > 1 ? { kind: 'union', members } : (members[0] ?? NEVER);
}

export function isNever(type: TsType): boolean {
  return membersOf(type).every((member) => member.kind === 'items' && leavesOfSet(member.set).length === 0);
}

export function isArrayType(type: TsType): boolean {
  return !isNever(type) && membersOf(type).every(({ kind }) => kind === 'array');
}

export function isExternal(type: TsType): boolean {
  return membersOf(type).some(({ kind }) => kind === 'external');
}

export function extendsStruct(struct: Struct | undefined, base: Struct): boolean {
  return struct !== undefined && (struct === base || extendsStruct(struct.base, base));
}

export function leavesOfTerm(term: ItemTerm): ItemLeaf[] {
  return 'terms' in term ? term.terms.flatMap(leavesOfTerm) : term.kind === 'repeat' ? leavesOfTerm(term.term) : [term];
}

/** With the sets inside it spelled out. */
export function leavesOfSet(set: ItemSet): Exclude<ItemLeaf, { kind: 'set' }>[] {
  return leavesOfTerm(set.term).flatMap((leaf) => (leaf.kind === 'set' ? leavesOfSet(leaf.set) : [leaf]));
}

function isSubset(set: ItemSet, whole: ItemSet): boolean {
  const leaves = leavesOfSet(whole);
  const byKind = new Map(
    leaves.filter((leaf): leaf is ItemMember => leaf.kind === 'member').map((member) => [member.itemKind, member]),
  );
  return leavesOfSet(set).every((leaf) =>
    leaf.kind === 'wildcard'
      ? leaves.some(({ kind }) => kind === 'wildcard')
      : byKind.has(leaf.itemKind) && isAssignable(leaf.element.type, byKind.get(leaf.itemKind)!.element.type),
  );
}

function fits(a: TsType, b: TsType): boolean {
  switch (a.kind) {
    case 'literal':
      return (b.kind === 'literal' && b.value === a.value) || (b.kind === 'keyword' && b.name === typeof a.value);
    case 'struct':
    case 'nil':
      return b.kind === a.kind && extendsStruct(a.struct, b.struct);
    case 'items':
      return b.kind === 'items' && (a.set === b.set || isSubset(a.set, b.set));
    case 'array':
      return b.kind === 'array' && isAssignable(a.item, b.item);
    case 'external':
      return (
        b.kind === 'external' && a.conversion.module === b.conversion.module && a.conversion.type === b.conversion.type
      );
    default:
      return 'name' in a && 'name' in b && a.name === b.name;
  }
}

const knownLiterals = new WeakMap<TsType[], Set<unknown>>();

function literalsIn(types: TsType[]): Set<unknown> {
  return new Set(types.filter((type) => type.kind === 'literal').map(({ value }) => value));
}

/** Whether TypeScript takes every `type` as a `target`. It may say no where TypeScript says yes. */
export function isAssignable(type: TsType, target: TsType): boolean {
  if (type === target) return true;
  const [members, targets] = [membersOf(type), membersOf(target)];
  if (members === targets) return true;
  const literals = targets.length > 8 ? remember(knownLiterals, targets, () => literalsIn(targets)) : undefined;
  return members.every(
    (member) =>
      (member.kind === 'literal' && literals?.has(member.value)) || targets.some((other) => fits(member, other)),
  );
}

export function mayBeArray(type: TsType): boolean {
  return membersOf(type).some(({ kind }) => kind === 'array');
}
