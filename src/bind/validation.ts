import { ANY_TYPE, ancestryOf, BUILTINS, VERSION_11_TYPES } from '../schema/builtins.js';
import { rootOf } from '../schema/facets.js';
import type { SimpleType, TypeDefinition } from '../schema/model.js';
import { attributeTypeOf } from './attributes.js';
import type { BindContext } from './context.js';
import type { NamedTypeBinding, Validation } from './model.js';

/** A member cannot stand for a union that has facets, as it would get past them. */
function namedMembersOf(type: SimpleType): SimpleType[] {
  if (ancestryOf(type).some((step) => step.kind === 'simple' && step.facets.length + step.assertions.length > 0))
    return [];
  return (rootOf(type).members ?? [])
    .flatMap((member) => [member, ...namedMembersOf(member)])
    .filter(({ name }) => name !== undefined);
}

function bindNamedType(context: BindContext, type: TypeDefinition): NamedTypeBinding {
  const { modules, structs, elements } = context;
  const ancestry = ancestryOf(type);
  const baseIndex = ancestry.findIndex(({ name }, i) => i > 0 && name !== undefined);
  const isExtension = ancestry
    .slice(0, baseIndex)
    .some((step) => step.kind === 'complex' && step.derivation === 'extension');
  return {
    tag: modules.tag(type.name!),
    base: baseIndex < 0 ? undefined : modules.tag(ancestry[baseIndex]!.name!),
    derivation: isExtension ? 'extension' : 'restriction',
    content:
      type.kind === 'complex' && type !== ANY_TYPE
        ? { kind: 'struct', struct: structs.bind(type) }
        : elements.bindType(type).content,
    members: type.kind === 'simple' ? namedMembersOf(type).map(({ name }) => modules.tag(name!)) : [],
  };
}

/** The global declarations that `validateDocument` looks up: those that have been bound, and the built-in types. */
export function bindValidation(context: BindContext): Validation {
  const { schema, modules, simples, structs, elements } = context;
  const builtins = [...BUILTINS].flatMap(([name, type]) =>
    schema.isVersion11 || name === 'anyAtomicType' || !VERSION_11_TYPES.includes(name) ? [type] : [],
  );
  const attributes = schema.attributes.map((attribute) => ({
    tag: modules.tag(attribute.name),
    codec: simples.bind(attributeTypeOf(context, attribute, attribute.name.namespace)).codec,
  }));
  const bound = schema.types.filter((type) => (type.kind === 'simple' ? simples.isBound(type) : structs.find(type)));
  const types = new Set([ANY_TYPE, ...builtins, ...bound.flatMap(ancestryOf)].filter(({ name }) => name !== undefined));
  return {
    isVersion11: schema.isVersion11,
    assertions: context.assertions.all,
    abstractElements: schema.elements.filter(({ isAbstract }) => isAbstract).map(({ name }) => modules.tag(name)),
    attributes,
    types: [...types].map((type) => bindNamedType(context, type)),
    constraints: [...elements.constraintNames].map(([constraint, name]) => ({
      name,
      constraint,
      refer: constraint.refer && elements.constraintNames.get(constraint.refer),
    })),
  };
}
