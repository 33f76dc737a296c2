/** A subtype's own declaration of a member that it inherits. The base has settled its type in the schema. */
import type { ts } from 'ts-morph';
import { isSimple, sharesPlace, type Enumeration, type Member, type ModelType, type ObjectType } from '../model.js';
import { refuse, type Context, type Usage } from './context.js';
import { isLiteral } from './enumerations.js';
import { placementOf } from './members.js';
import type { Tags } from './tags.js';
import { split } from './types.js';

/** Whether the base's type writes each of the values the same way. */
function narrows(own: Enumeration, base: ModelType): boolean {
  if (base.kind === 'enumeration')
    return own.values.every(({ text, value }) => base.values.some((it) => it.text === text && it.value === value));
  if (base.kind !== 'scalar') return false;
  return base.dataType === 'string'
    ? own.values.every(({ text, value }) => text === value)
    : base.holder === 'number' && base.dataType === 'double' && own.dataType !== 'string';
}

/** Of a narrower type, the subtype's codec checks that a value is required, and that it is one of its literals. */
export function narrowMember(context: Context, inherited: Member, type: ts.Type, usage: Usage): Member {
  const { parts, allowsNull, allowsUndefined } = split(type);
  const literals = parts.length > 0 && parts.every(isLiteral) ? context.types.read(parts, usage) : undefined;
  return {
    ...inherited,
    type: literals?.kind === 'enumeration' && narrows(literals, inherited.type) ? literals : inherited.type,
    isOptional: inherited.isOptional && allowsUndefined,
    isNullAbsent: inherited.isNullAbsent && allowsNull,
    isExact: false,
  };
}

function faultOf(member: Member, role: Member['role'], tags: Tags): string | undefined {
  const { type, container } = member;
  if (tags.xmlIgnore) return 'a subtype cannot leave out what its base has';
  const isWrapped = !isSimple(type) && type.kind !== 'object' && (type.kind !== 'choice' || !!type.container);
  const itemName = isWrapped ? type.members[0]!.name : undefined;
  const changesItems = (tags.xmlArray && !isWrapped) || (tags.xmlArrayItem && tags.xmlArrayItem[0] !== itemName);
  if (changesItems || (tags.xmlDataType && type.kind === 'scalar' && !tags.xmlDataType[0]!.endsWith(type.dataType)))
    return 'a subtype can change the XML name of an inherited member, but not its content';
  const canMove = isSimple(type) && container === undefined && !member.isNillable && role !== 'text';
  return role === member.role || (canMove && member.role !== 'text') ? undefined : `it cannot become ${role} here`;
}

/** `member` under the name that a subtype's tags give it. */
export function renameMember(context: Context, member: Member, owner: ObjectType, tags: Tags, usage: Usage): Member {
  const isPlaced = tags.xmlElement || tags.xmlAttribute || tags.xmlText || tags.xmlArray;
  const wanted = placementOf(context, member.key, tags, usage) ?? member;
  const role = isPlaced ? wanted.role : member.role;
  const name = isPlaced ? wanted.name : member.name;
  const namespace = wanted.namespace ?? (role === member.role ? member.namespace : undefined);
  const fault = faultOf(member, role, tags);
  if (fault !== undefined) refuse(context, usage, fault, 'Change the base type.');
  if (fault || role === 'text' || (role === member.role && name === member.name && namespace === member.namespace))
    return member;

  const origin = member.origin!;
  const renamed: Member = { ...member, role, name, namespace, renamings: [], at: context.program.at(usage.node) };
  // Anywhere but in the base's own place, the subtype declares it anew, with the type that the base gave it.
  if (!sharesPlace(origin, renamed)) Object.assign(renamed, { owner, origin: undefined, type: origin.type });
  origin.renamings.push(renamed);
  return renamed;
}
