/** Tells which of the fields that are there already, a base type's or another branch's, can hold a particle. */
import { admits } from '../../templates/content/wildcard.js';
import { leavesOverlap } from '../schema/ambiguity.js';
import { leavesOf, type ContentNode, type Leaf } from '../schema/content-tree.js';
import type { QName } from '../schema/model.js';
import { roleOf, type FieldSet, type Role } from './fields.js';
import type { Field } from './model.js';

function isSameName(a: QName, b: QName): boolean {
  return a.local === b.local && a.namespace === b.namespace;
}

function holdsSeveral({ kind }: Role): boolean {
  return kind === 'items' || kind === 'content' || kind === 'group';
}

export function holds(role: Role, leaf: Leaf): boolean {
  if (role.kind === 'element') return leaf.kind === 'element' && isSameName(leaf.element.name, role.element.name);
  if (role.kind === 'any') return leaf.kind === 'wildcard';
  if (!('leaves' in role)) return false;
  // A repeated sequence has a field for a wildcard, which a declared element could not go into.
  if (leaf.kind === 'wildcard' || role.kind === 'group')
    return role.leaves.some((other) => other.kind === leaf.kind && leavesOverlap(leaf, other));
  return role.leaves.some((other) =>
    other.kind === 'wildcard'
      ? admits(other.wildcard, leaf.element.name)
      : other.element === leaf.element || leavesOverlap(leaf, other),
  );
}

/** The inherited field of items or of groups that holds all of the node's elements, if one does. */
export function sharedHolderOf(fields: FieldSet, node: ContentNode): Field | undefined {
  if (fields.available(holdsSeveral) === undefined) return undefined;
  const holders = leavesOf(node).map((leaf) => fields.available((role) => holds(role, leaf)));
  const [holder] = holders;
  const isShared = holder !== undefined && holders.every((other) => other === holder);
  return isShared && holdsSeveral(roleOf(holder)) ? holder : undefined;
}
