/** Says in the docs which fields form a choice, and under `exact` makes unions of choices and of derived types. */
import { alternatives } from '../../templates/errors.js';
import { remember, unique } from '../common/collections.js';
import { typeId, type BindContext } from './context.js';
import type { Branch, Compositor, Field, Part, Struct } from './model.js';
import { canBeEmpty, fieldsOf, isSlot } from './parts.js';

/** tsc compares a literal with each member of a union in turn, and gives up on large ones. */
const LARGEST_UNION = 256;
const MOST_NAMED = 6;

function partsOf({ body }: Struct): Part[] {
  return body.kind === 'elements' ? body.parts : [];
}

function choicesIn(part: Part): Compositor[] {
  if (isSlot(part)) return [];
  return [...(part.kind === 'choice' && part.parts.length > 1 ? [part] : []), ...part.parts.flatMap(choicesIn)];
}

export function documentChoices(struct: Struct): void {
  const noted = new Set<Field>();
  for (const choice of partsOf(struct).flatMap(choicesIn)) {
    const own = fieldsOf(choice).filter((field) => field.owner === struct && !noted.has(field));
    if (own.length === 0) continue;
    const branches = unique(
      choice.parts.map((branch) =>
        fieldsOf(branch)
          .map(({ name }) => `\`${name}\``)
          .join(' + '),
      ),
    );
    const rule = `set ${canBeEmpty(choice) ? 'at most' : 'just'} one of`;
    const isShort = branches.length <= MOST_NAMED;
    if (!isShort) struct.docs.notes.push(`A choice: ${rule} ${branches.join(', ')}.`);
    const note = isShort
      ? `In a choice: ${rule} ${alternatives(branches)}.`
      : `In a choice: ${rule} the ${branches.length} that {@link ${struct.id.name}} lists.`;
    for (const field of own) {
      noted.add(field);
      field.docs = { ...field.docs, notes: [...field.docs.notes, note] };
    }
  }
}

/** The ways in which a part's fields can be set. Undefined where they are too many. */
function branchesOf(part: Part): Branch[] | undefined {
  if (isSlot(part)) return [part.min > 0 ? { needs: [part.field], allows: [] } : { needs: [], allows: [part.field] }];
  let branches: Branch[] = part.kind === 'choice' ? [] : [{ needs: [], allows: [] }];
  for (const inner of part.parts) {
    const ways = branchesOf(inner);
    if (ways === undefined) return undefined;
    branches =
      part.kind === 'choice'
        ? [...branches, ...ways]
        : branches.flatMap(({ needs, allows }) =>
            ways.map((way) => ({ needs: [...needs, ...way.needs], allows: [...allows, ...way.allows] })),
          );
    if (branches.length > LARGEST_UNION) return undefined;
  }
  return part.isOptional && branches.every(({ needs }) => needs.length > 0)
    ? [...branches, { needs: [], allows: [] }]
    : branches;
}

/** Gives the structs with choices or derived types a union for a type. */
export function makeExact(context: BindContext, structs: readonly Struct[]): void {
  const choices = new Map(
    structs.map((struct) => [
      struct,
      partsOf(struct)
        .filter((part) => choicesIn(part).length > 0)
        .map(branchesOf),
    ]),
  );
  const ownSize = (struct: Struct): number =>
    choices.get(struct)!.reduce((size, branches) => size * (branches?.length ?? Infinity), 1);
  const sizes = new Map<Struct, number>();
  const subtypesOf = ({ kind, subtypes }: Struct): Struct[] => (kind === 'class' ? subtypes : []);
  const sizeOf = (struct: Struct): number =>
    remember(sizes, struct, () => subtypesOf(struct).reduce((sum, subtype) => sum + sizeOf(subtype), ownSize(struct)));

  for (const struct of structs) {
    const { kind, base, isAbstract, id } = struct;
    const subtypes = subtypesOf(struct);
    // A restricted round need not fit the branches of its base's.
    const isRestricted = kind === 'group' && struct.subtypes.length > 0;
    if (sizeOf(struct) > LARGEST_UNION || (isRestricted && ownSize(struct) > 1)) {
      struct.docs.notes.push('Not exact, since a union of all its forms would be too large for the type checker.');
      continue;
    }
    struct.needsType = kind === 'class' && (base !== undefined || subtypes.length > 0 || isAbstract);
    if (choices.get(struct)!.length > 0 || subtypes.length > 0)
      struct.union = {
        fields: typeId(context, id.module, `${id.name}Fields`),
        choices: choices.get(struct) as Branch[][],
      };
  }
}
