/** Makes IDs differ, and has each IDREF name one. */
import { derivesFrom } from '../../schema/facets.js';
import type { Repairs } from './repairs.js';
import type { Goal } from './routes.js';
import { descendantsOf, dropSlot, slotsOf, type SampleElement, type Slot } from './tree.js';
import { holds, spelled, valueOf, type Value } from './values.js';

function namesIn({ atoms }: Value, builtin: 'ID' | 'IDREF'): string[] {
  return atoms.filter((atom) => atom.builtin === builtin).map(({ value }) => value as string);
}

const hasId: Goal = (type) => {
  if (type.kind === 'simple') return derivesFrom(type, 'ID');
  return type.attributes.find((use) => derivesFrom(use.type, 'ID'))?.name ?? false;
};

function point(reference: Slot, ids: string[]): boolean {
  for (const id of reference.isFixed ? [] : ids) {
    const value = valueOf(reference.type, spelled(reference.value.atoms.map(() => id).join(' ')));
    if (value === undefined) continue;
    Object.assign(reference, { value, isReference: true });
    return true;
  }
  return false;
}

/** For a reference that no ID suits, such as a fixed one: an ID takes the reference's text. */
function rename(holders: Slot[], name: string): boolean {
  for (const holder of holders.filter(({ isFixed, isReference }) => !isFixed && !isReference)) {
    const value = valueOf(holder.type, spelled(name));
    if (value === undefined) continue;
    Object.assign(holder, { value, isReference: true });
    return true;
  }
  return false;
}

export function settleIds(root: SampleElement, repairs: Repairs): void {
  const slots = descendantsOf(root).flatMap(slotsOf);
  const holders = slots.filter(({ value }) => holds(value, 'ID'));
  const ids = new Set<string>();
  const isNew = (value: Value): boolean => namesIn(value, 'ID').every((id) => !ids.has(id));
  for (const holder of holders) {
    if (!isNew(holder.value))
      repairs.note(holder.owner, 'an ID that is not unique', repairs.vary(holder, isNew) || dropSlot(holder));
    for (const id of namesIn(holder.value, 'ID')) ids.add(id);
  }

  for (const reference of slots) {
    const dangling = namesIn(reference.value, 'IDREF').find((id) => !ids.has(id));
    if (dangling === undefined) continue;
    const isPointed = repairs.isPatient && (point(reference, repairs.inTurn([...ids])) || rename(holders, dangling));
    if (isPointed || dropSlot(reference)) repairs.note(reference.owner, 'an IDREF with no ID', true);
    else
      return repairs.note(
        reference.owner,
        'an IDREF with no ID',
        repairs.add(root, { isDeep: true, steps: [] }, hasId),
      );
  }
}
