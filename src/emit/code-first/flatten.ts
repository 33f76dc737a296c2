/** Prints the functions that take the user's values apart for writing. */
import { alternatives } from '../../../templates/errors.js';
import {
  ancestorsOf,
  descendantsOf,
  mayBeAbsent,
  type Choice,
  type ComplexType,
  type Member,
  type ModelType,
  type ObjectType,
} from '../../input/typescript/model.js';
import { array, block, braces, code, id, indent, key, lines, object, type Code, type Lines } from '../code.js';
import { isInHierarchy } from '../structs.js';
import { printPrimitive } from '../values.js';
import { property, type ModelFile } from './model-file.js';

function fieldValue(file: ModelFile, member: Member, source: Code): Code {
  const { container, role, isNullAbsent } = member;
  let value = source;
  if (container === 'set') value = file.helper('listOf', value);
  else if (container && mayBeAbsent(member)) value = code`${value} ?? []`;
  else if (role === 'text' && mayBeAbsent(member)) value = code`${value} ?? ''`;
  else if (isNullAbsent) value = code`${value} ?? undefined`;
  return member.isExact ? value : file.helper('retyped', value);
}

function recordOf(file: ModelFile, type: ComplexType, sourceOf: (member: Member, index: number) => Code): Code {
  const { data } = file.bound(type);
  const fields = type.members.map(
    (member, i) => code`${id(file.model.fieldNameOf(member.key))}: ${fieldValue(file, member, sourceOf(member, i))}`,
  );
  return braces([...(isInHierarchy(data) ? [code`$type: ${data.id.name}`] : []), ...fields]);
}

/** A plain object has no class, so its keys and its literal values have to tell its type. */
function structuralFit(file: ModelFile, { members }: ObjectType): Code {
  const literals = members.flatMap((member) =>
    member.type.kind === 'enumeration' && !member.container && !mayBeAbsent(member) && !member.isNillable
      ? [code`${key(member.key)}: ${array(member.type.values.map(({ value }) => printPrimitive(file, value)))}`]
      : [],
  );
  const keys = array(members.map((member) => member.key));
  return file.helper('fitOf', code`value`, keys, ...(literals.length > 0 ? [braces(literals)] : []));
}

/** Whether `value` is of the type, or for a plain object how well it fits. */
function fitOf(file: ModelFile, type: ModelType): Code {
  const isInstance = (name: string): Code => code`value instanceof ${file.global(name)}`;
  const isContainer = (container: Member['container']): Code =>
    container === 'set' ? isInstance('Set') : code`${file.global('Array')}.isArray(value)`;
  switch (type.kind) {
    case 'scalar':
      return /^[A-Z]/.test(type.holder) ? isInstance(type.holder) : code`typeof value === ${type.holder}`;
    case 'enumeration':
      return file.helper('isOneOf', code`value`, array(type.values.map(({ value }) => printPrimitive(file, value))));
    case 'object':
      return type.construction
        ? code`value instanceof ${file.classOf(type, type.construction)}`
        : structuralFit(file, type);
    case 'map':
      return isInstance('Map');
    case 'record':
      return file.helper('fitOf', code`value`, array([]));
    default:
      return isContainer(
        type.kind === 'choice' ? type.container : type.kind === 'collection' ? type.members[0]!.container : 'array',
      );
  }
}

function flattenAs(file: ModelFile, subtype: ObjectType): Code {
  return code`return ${id(file.bound(subtype).flatten)}(value as ${file.typeOf(subtype)});`;
}

function pickSubtype(file: ModelFile, type: ObjectType): Lines {
  if (type.subtypes.length === 0) return [];
  if (type.construction) {
    return type.subtypes.map((subtype) => {
      const test = file.helper('isInstance', code`value`, file.classOf(subtype, subtype.construction!));
      return code`if (${test}) ${flattenAs(file, subtype)}`;
    });
  }
  const nameOf = (other: ObjectType): string => file.bound(other).id.name;
  const fits = braces([type, ...descendantsOf(type)].map((other) => code`${id(nameOf(other))}: ${fitOf(file, other)}`));
  const cases = descendantsOf(type).map((subtype) =>
    lines(code`case ${nameOf(subtype)}:`, indent(flattenAs(file, subtype))),
  );
  return [code`switch (${file.helper('bestFit', fits)}) ${block(cases)}`];
}

function flattenObject(file: ModelFile, type: ObjectType): Lines {
  const concrete = descendantsOf(type).filter(({ isAbstract }) => !isAbstract);
  const expected = `an instance of ${concrete.length > 0 ? alternatives(concrete.map(({ name }) => name)) : 'a class that is not abstract'}`;
  const own = type.isAbstract
    ? file.helper('refuseType', code`value`, expected)
    : recordOf(file, type, (member) =>
        property(type.exported ? member : { ...member, access: { ...member.access, isPrivate: false } }),
      );
  return [pickSubtype(file, type), code`return ${own};`];
}

function flattenChoice(file: ModelFile, type: Choice): Lines {
  // A subclass is asked before its base.
  const depthOf = (member: Member): number => (member.type.kind === 'object' ? ancestorsOf(member.type).length : 0);
  const fits = type.members
    .toSorted((a, b) => depthOf(b) - depthOf(a))
    .map((member) => code`${id(file.model.fieldNameOf(member.key))}: ${fitOf(file, member.type)}`);
  const expected = alternatives(
    type.members.map(({ type: other }) => (other.kind === 'scalar' ? other.holder : other.name)),
  );
  const item = file.helper('itemOf', code`value`, braces(fits), expected);
  if (type.container === undefined) return [code`return ${file.helper('branchOf', item)};`];
  const items = type.container === 'set' ? file.helper('listOf', code`value`) : code`value`;
  return [code`return ${object({ items: file.helper('eachOf', items, code`(value) => ${item}`) })};`];
}

function flattenContainer(file: ModelFile, type: Exclude<ComplexType, ObjectType | Choice>): Code {
  if (type.kind === 'entry') return recordOf(file, type, (_, i) => code`value[${i}]`);
  if (type.kind === 'collection') return recordOf(file, type, () => code`value`);
  if (type.kind === 'map') return recordOf(file, type, () => file.helper('entriesOf', code`value`));
  const [name] = (type.members[0]!.type as ComplexType).members;
  const isNumbered = name!.type.kind === 'scalar' && name!.type.holder === 'number';
  const entries = file.helper('propertiesOf', code`value`);
  return recordOf(file, type, () => (isNumbered ? code`${entries}.map(([key, item]) => [+key, item])` : entries));
}

export function printFlatten(file: ModelFile, type: ComplexType): Code {
  const { flatten, data } = file.bound(type);
  const body = block(
    type.kind === 'object'
      ? flattenObject(file, type)
      : type.kind === 'choice'
        ? flattenChoice(file, type)
        : [code`return ${flattenContainer(file, type)};`],
  );
  const parameter = /\bvalue\b/.test(body.text.replace(/'[^']*'/g, '')) ? code`value` : code`_value`;
  return code`function ${id(flatten)}(${parameter}: ${file.typeOf(type)}): ${file.type(data.id)} ${body}`;
}
