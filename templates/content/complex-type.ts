import { force, type Lazy } from '../lazy.js';
import type { Preset } from '../values/presets.js';
import { Tag, type QName } from '../xml/tag.js';
import type { CompiledRead, CompiledWrite, ContentModel, Member } from './content-model.js';
import type { Shape } from './shape.js';
import { admits, describeWildcard, type Wildcard } from './wildcard.js';

export type Derivation = 'extension' | 'restriction';

/** What the declaration of an element adds to its type. */
export interface ElementRules {
  readonly preset?: Preset;
  readonly blocks?: readonly Derivation[];
}

/** Applies them to the element that a reader or a writer has open. */
export function declareRules(subject: { declaration: ElementRules | undefined }, rules: ElementRules): void {
  subject.declaration = subject.declaration === undefined ? rules : { ...subject.declaration, ...rules };
}

/** A place in a type's content that takes elements. */
export type Slot = Tag | ContentModel | Wildcard;

/** What the compiled functions of a type need only for `xsi:type`, for error messages and for lenient reading. */
export interface ComplexType {
  readonly name?: Tag | undefined;
  readonly class?: (abstract new (init: never) => object) | undefined;
  readonly shape?: Shape | undefined;
  /** In schema order. Those in an inner array may repeat, or come in any order among themselves. */
  readonly children?: Listing<Slot | readonly Slot[]> | undefined;
  /** The properties of optional elements that `write` passes over where they are absent, with spaces between. */
  readonly optional?: string | readonly string[] | undefined;
  readonly write?: CompiledWrite<never>;
  /** Pairs of a name that a child once had and the one that it has now. */
  readonly formerNames?: readonly (readonly [former: Tag, current: Tag])[] | undefined;

  /** The rest is for types in a hierarchy. */
  readonly $type?: string | undefined;
  readonly isAbstract?: boolean;
  /** For a type that adds nothing to its base, the first class of its hierarchy. */
  readonly rootClass?: ComplexType['class'];
  readonly derivation?: Derivation;
  readonly blocks?: readonly Derivation[] | undefined;
  readonly subtypes?: Listing<TypeInfo> | undefined;
  readonly read?: CompiledRead<unknown>;
  /** The bodies of `read` and `write`, where derived types share them. */
  readonly readFields?: ((reader: never, value: never, type: TypeInfo) => unknown) | undefined;
  readonly writeFields?: CompiledWrite<never> | undefined;
}

/** Code from release 0.1 gives a function. */
type Listing<T> = readonly T[] | (() => readonly T[]);

export function listed<T>(listing: Listing<T> | undefined): readonly T[] {
  return typeof listing === 'function' ? listing() : (listing ?? []);
}

/** Generated code describes a type in a function, so that nothing is built for the types that are never asked about. */
export type TypeInfo = (ComplexType | Lazy<ComplexType>) & { keyCheck?: KeyCheck };

/** What a writer looks at for each value. Unlike descriptions, these are all of one form, and so are quick to read. */
export interface KeyCheck {
  readonly prototype: object;
  /** Undefined where a value with none of the fields fails anyway, for lack of a required one. */
  readonly shape: Shape | undefined;
}

export function infoOf(type: TypeInfo): ComplexType {
  return typeof type === 'function' ? force(type) : type;
}

/** Not by `instanceof`, which would put the automaton into bundles that have no model. */
function isModel(slot: Slot): slot is ContentModel {
  return 'find' in slot;
}

export function takes(slot: Slot, name: Tag): boolean {
  if (slot instanceof Tag) return slot === name;
  return isModel(slot) ? slot.find(name) !== undefined : admits(slot, name);
}

export function slotOf(member: Member): Tag | Wildcard {
  return member.wildcard ?? member.tag;
}

/** The declared names that a slot takes. */
export function tagsOf(slot: Slot): Tag[] {
  if (slot instanceof Tag) return [slot];
  return isModel(slot) ? slot.tags : [];
}

export function describeElement({ local }: QName): string {
  return `<${local}>`;
}

function describeSlot(slot: Slot): string | string[] {
  if (slot instanceof Tag) return describeElement(slot);
  return isModel(slot) ? describeSlots(slot.starts) : describeWildcard(slot, 'element');
}

/** What may start each of the slots. */
export function describeSlots(slots: readonly Slot[]): string[] {
  return [...new Set(slots.flatMap(describeSlot))];
}
