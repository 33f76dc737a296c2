import type { SimpleType } from '../values/simple-type.js';
import type { Tag } from '../xml/tag.js';
import { Automaton, leaf, leavesOf, type State, type Term } from '../automaton.js';
import { slotOf, type Slot } from './complex-type.js';
import { admits, type Wildcard } from './wildcard.js';

/** The compiled functions, as far as a content model needs to know them. */
export type CompiledRead<T> = (reader: never) => T;
export type CompiledWrite<T> = (writer: never, value: T) => void;

/** An element in a repeated choice, a substitution group or mixed content. */
export interface Item {
  kind: string;
  value: unknown;
}

export interface ElementMember {
  readonly kind: string;
  readonly tag: Tag;
  /** It has either these, or a simple type that is all there is to it. */
  readonly read: CompiledRead<unknown> | undefined;
  readonly write: CompiledWrite<never> | undefined;
  readonly type: SimpleType<unknown> | undefined;
  readonly wildcard: undefined;
}

/** It names what it lacks, since `wildcard` tells the two apart only under `strictNullChecks`. */
export interface WildcardMember extends Partial<Record<'tag' | 'read' | 'write' | 'type', undefined>> {
  readonly kind: '$any';
  readonly wildcard: Wildcard;
}

export type Member = ElementMember | WildcardMember;

/** A tag when reading. When writing, a kind, or for a wildcard's element its local name, a space and its namespace. */
type Key = Tag | string;
export type ModelState = State<Member, Key>;

function rank(member: Member, key: Key): number {
  if (member.wildcard === undefined) return key === member.tag || key === member.kind ? 3 : 0;
  const space = typeof key === 'string' ? key.indexOf(' ') : 0;
  const name =
    typeof key === 'string' ? { local: key.slice(0, Math.max(space, 0)), namespace: key.slice(space + 1) } : key;
  return !admits(member.wildcard, name) ? 0 : member.wildcard.isOpen ? 1 : 2;
}

/** Leads from a tag or a kind to the compiled functions of its element, in an order that the schema allows. */
export class ContentModel<T = unknown> extends Automaton<Member, Key> {
  declare readonly itemType?: T;
  private knownMembers: Member[] | undefined = undefined;
  private byTag: Map<Key, Member> | undefined = undefined;

  get members(): Member[] {
    return (this.knownMembers ??= leavesOf(this.term));
  }

  get tags(): Tag[] {
    return this.members.flatMap(({ tag }) => tag ?? []);
  }

  get starts(): Slot[] {
    return this.start.expected().map(slotOf);
  }

  /** The member for a key, wherever in the order it belongs. */
  find(key: Key): Member | undefined {
    if (this.byTag === undefined) {
      this.byTag = new Map();
      for (const member of this.members)
        if (!member.wildcard) this.byTag.set(member.tag, member).set(member.kind, member);
    }
    return this.byTag.get(key) ?? this.members.find((member) => member.wildcard && rank(member, key) > 0);
  }
}

/** `build` runs on first use, when every module that it names has loaded. */
export function model<T>(build: () => Term<Member>): ContentModel<T> {
  return new ContentModel<T>(build, rank);
}

export function element(
  kind: string,
  tag: Tag,
  read: CompiledRead<unknown>,
  write: CompiledWrite<never>,
): Term<Member> {
  return leaf<Member>({ kind, tag, read, write, type: undefined, wildcard: undefined });
}

export function text<T>(kind: string, tag: Tag, type: SimpleType<T>): Term<Member> {
  return leaf<Member>({ kind, tag, read: undefined, write: undefined, type, wildcard: undefined });
}

export function anyElement(wildcard: Wildcard): Term<Member> {
  return leaf({ kind: '$any', wildcard });
}
