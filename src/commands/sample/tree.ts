/** A sample document while it is being put together. */
import type { ElementDeclaration, QName, SimpleType, TypeDefinition } from '../../schema/model.js';
import type { Value } from './values.js';

/** An attribute, or the text of an element. */
export interface Slot {
  name: QName;
  owner: SampleElement;
  type: SimpleType;
  value: Value;
  isFixed: boolean;
  /** Only an attribute can be. */
  isOptional: boolean;
  /** Whether its value was copied from a key or an ID. */
  isReference?: boolean;
}

/** A descendant that must be there although the content model does not require it. */
export interface Need {
  path: ElementDeclaration[];
  attribute: QName | undefined;
}

export interface SampleElement {
  name: QName;
  /** None for one that was made up to fill a wildcard. */
  declaration: ElementDeclaration | undefined;
  type: TypeDefinition;
  hasXsiType: boolean;
  isNil: boolean;
  parent: SampleElement | undefined;
  attributes: Slot[];
  text: Slot | undefined;
  children: SampleElement[];
  needs: Need[];
  /** Where it may be left out: the siblings that must then go too, itself among them. */
  optionalWith: SampleElement[] | undefined;
}

/** The element and all inside it, level by level. */
export function descendantsOf(element: SampleElement): SampleElement[] {
  const found = [element];
  for (const { children } of found) for (const child of children) found.push(child);
  return found;
}

export function slotsOf({ attributes, text }: SampleElement): Slot[] {
  return text ? [...attributes, text] : attributes;
}

export function pathOf({ parent, name }: SampleElement): string {
  return `${parent ? pathOf(parent) : ''}/${name.local}`;
}

/** Removes the smallest optional part that holds the element. False where there is none. */
export function dropElement({ parent, optionalWith }: SampleElement): boolean {
  if (parent === undefined) return false;
  if (optionalWith === undefined) return dropElement(parent);
  parent.children = parent.children.filter((child) => !optionalWith.includes(child));
  return true;
}

export function dropSlot(slot: Slot): boolean {
  if (!slot.isOptional) return dropElement(slot.owner);
  slot.owner.attributes = slot.owner.attributes.filter((other) => other !== slot);
  return true;
}
