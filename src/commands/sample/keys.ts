/** Meets the constraints unique, key and keyref. */
import { passes, type KeyPath } from '../../../templates/validate/constraints.js';
import { unique } from '../../common/collections.js';
import type { IdentityConstraint } from '../../schema/model.js';
import type { Repairs } from './repairs.js';
import type { Goal } from './routes.js';
import { descendantsOf, dropElement, dropSlot, type SampleElement, type Slot } from './tree.js';
import { valueOf, type Value } from './values.js';

/** A selected element that has a value for each field. */
interface Row {
  element: SampleElement;
  slots: Slot[];
}

const keyOf = (values: Value[]): string => JSON.stringify(values.map(({ key }) => key));
const valuesOf = ({ slots }: Row): Value[] => slots.map(({ value }) => value);
const describe = ({ kind, name }: IdentityConstraint): string => `the ${kind} ${name.local}`;

function select(from: SampleElement, { isDeep, steps }: KeyPath): SampleElement[] {
  return steps.reduce(
    (found, step) => found.flatMap(({ children }) => children.filter(({ name }) => passes(step, name))),
    isDeep ? descendantsOf(from) : [from],
  );
}

function selectedBy({ selector }: IdentityConstraint, scope: SampleElement): SampleElement[] {
  return unique(selector.flatMap((path) => select(scope, path)));
}

function slotsAt(element: SampleElement, field: readonly KeyPath[]): Slot[] {
  const slots = field.flatMap((path) =>
    select(element, path).flatMap(({ attributes, text }) =>
      path.attribute ? attributes.filter(({ name }) => passes(path.attribute!, name)) : (text ?? []),
    ),
  );
  return unique(slots);
}

function rowsOf(constraint: IdentityConstraint, scope: SampleElement): Row[] {
  return selectedBy(constraint, scope).flatMap((element) => {
    const slots = constraint.fields.flatMap((field) => slotsAt(element, field).slice(0, 1));
    return slots.length === constraint.fields.length ? { element, slots } : [];
  });
}

/** With `onlyPreset`, an attribute that has its value even where it is not written. */
function endOf({ attribute }: KeyPath, onlyPreset = false): Goal {
  return (type) => {
    if (attribute === undefined) return !onlyPreset;
    const uses = type.kind === 'complex' ? type.attributes : [];
    return uses.find(({ name, preset }) => passes(attribute, name) && (preset || !onlyPreset))?.name ?? false;
  };
}

/** A field may match at most once, and that of a key must match. */
function settleFields(constraint: IdentityConstraint, scope: SampleElement, repairs: Repairs): void {
  const isKey = constraint.kind === 'key';
  for (const element of selectedBy(constraint, scope)) {
    for (const field of constraint.fields) {
      const slots = slotsAt(element, field);
      if (slots.length === 1) continue;
      if (slots.length > 1) {
        const spare = slots.findLast(({ isOptional }) => isOptional) ?? slots.at(-1)!;
        repairs.note(element, `a field of ${describe(constraint)} with several values`, dropSlot(spare));
        continue;
      }
      const addable = isKey ? field : field.filter(({ steps }) => steps.length === 0);
      const isAdded = addable.some((path) => repairs.add(element, path, endOf(path, !isKey)));
      if (isAdded || isKey)
        repairs.note(element, `no value for ${describe(constraint)}`, isAdded || dropElement(element));
    }
  }
}

function dropRow({ element, slots }: Row, { kind }: IdentityConstraint): boolean {
  return kind === 'key' ? dropElement(element) : dropSlot(slots.find(({ isOptional }) => isOptional) ?? slots.at(-1)!);
}

function settleDuplicates(constraint: IdentityConstraint, scope: SampleElement, repairs: Repairs): void {
  const seen = new Set<string>();
  for (const row of rowsOf(constraint, scope)) {
    if (seen.has(keyOf(valuesOf(row)))) {
      const isNewAs = (slot: Slot) => (value: Value) =>
        !seen.has(keyOf(valuesOf(row).with(row.slots.indexOf(slot), value)));
      const freeFirst = row.slots.toSorted((a, b) => Number(a.isReference === true) - Number(b.isReference === true));
      const isVaried = repairs.isPatient && freeFirst.some((slot) => repairs.vary(slot, isNewAs(slot)));
      repairs.note(row.element, `a duplicate in ${describe(constraint)}`, isVaried || dropRow(row, constraint));
    }
    seen.add(keyOf(valuesOf(row)));
  }
}

/** Gives `to` the values of `from`, where its types have them. */
function copy(from: Row, to: Row): boolean {
  const values = to.slots.map((slot, i) => (slot.isFixed ? slot.value : valueOf(slot.type, from.slots[i]!.value)));
  if (values.some((value, i) => value?.key !== from.slots[i]!.value.key)) return false;
  to.slots.forEach((slot, i) => Object.assign(slot, { value: values[i], isReference: true }));
  return true;
}

/** Returns false where the scope was built anew, so that the rest of it must wait for the next round. */
function settleReferences(keyref: IdentityConstraint, scope: SampleElement, repairs: Repairs): boolean {
  const key = keyref.refer!;
  const keyScopes = descendantsOf(scope).filter(({ declaration }) => declaration?.constraints.includes(key));
  // A value that several inner scopes have cannot be referred to, so one scope serves.
  const targets = keyScopes.map((keyScope) => rowsOf(key, keyScope)).find((rows) => rows.length > 0) ?? [];
  const addTarget = (): boolean => {
    const [keyScope] = keyScopes;
    if (!keyScope)
      return repairs.add(
        scope,
        { isDeep: true, steps: [] },
        (_, element) => element?.constraints.includes(key) === true,
      );
    const [element] = selectedBy(key, keyScope);
    if (!element) return key.selector.some((path) => repairs.add(keyScope, path, endOf(path)));
    return key.fields.some((field) => field.some((path) => repairs.add(element, path, endOf(path))));
  };

  const known = new Set(targets.map((row) => keyOf(valuesOf(row))));
  for (const row of rowsOf(keyref, scope).filter((one) => !known.has(keyOf(valuesOf(one))))) {
    const isPointed =
      repairs.isPatient &&
      (repairs.inTurn(targets).some((target) => copy(target, row)) ||
        targets.some((target) => !target.slots.some(({ isReference }) => isReference) && copy(row, target)));
    const isMended = isPointed || dropRow(row, keyref);
    repairs.note(row.element, `a value of ${describe(keyref)} with no key`, isMended || addTarget());
    if (!isMended) return false;
  }
  return true;
}

export function settleKeys(root: SampleElement, repairs: Repairs): void {
  for (const scope of descendantsOf(root)) {
    const constraints = scope.declaration?.constraints ?? [];
    for (const constraint of constraints) settleFields(constraint, scope, repairs);
    for (const constraint of constraints.filter(({ refer }) => !refer)) settleDuplicates(constraint, scope, repairs);
    constraints.filter(({ refer }) => refer).every((keyref) => settleReferences(keyref, scope, repairs));
  }
}
