/** The elements and attributes that have to be declared at the top of a schema. */
import type { QName } from '../../../templates/xml/tag.js';
import type { Position } from '../../common/diagnostics.js';
import {
  declaredMembers,
  isSimple,
  namespaceOf,
  sharesPlace,
  type ComplexType,
  type Member,
  type Model,
  type ModelType,
} from './model.js';

export interface Global {
  role: Member['role'];
  name: QName;
  type: ModelType;
  isNillable: boolean;
  at: Position;
}

export function xmlNameOf(member: Member, holder: ComplexType): QName {
  return { namespace: namespaceOf(member, holder), local: member.name };
}

/** A declared member under each name that can stand in its place. */
export function spellingsOf(member: Member, holder: ComplexType): Member[] {
  const renamings = member.renamings.filter((renaming) => sharesPlace(member, renaming));
  const all = [member, ...renamings.map(({ name, namespace, at }) => ({ ...member, name, namespace, at }))];
  const keys = all.map((spelling) => `${spelling.name} ${namespaceOf(spelling, holder)}`);
  return all.filter((_, i) => keys.indexOf(keys[i]!) === i);
}

/** A local declaration can be in its schema's namespace or in none. Any other has to refer to a global one. */
export function isReference(member: Member, holder: ComplexType): boolean {
  const namespace = namespaceOf(member, holder);
  return member.role !== 'text' && namespace !== '' && namespace !== holder.namespace;
}

/** With repeats, where several members refer to one name. */
export function globalsOf({ roots, types }: Model): Global[] {
  const referred = types.flatMap((holder) =>
    isSimple(holder)
      ? []
      : declaredMembers(holder)
          .flatMap((member) => spellingsOf(member, holder))
          .filter((member) => isReference(member, holder))
          .map((member): Global => ({ ...member, name: xmlNameOf(member, holder) })),
  );
  const rooted = roots.map(({ name, type, at }): Global => {
    return { role: 'element', name: { namespace: type.namespace!, local: name }, type, isNillable: false, at };
  });
  return [...rooted, ...referred];
}
