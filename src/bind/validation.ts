import { builtinTypes } from '../../templates/values/builtins.js';
import { XSD_NAMESPACE } from '../../templates/xml/tag.js';
import { ANY_TYPE, ancestryOf, BUILTINS, VERSION_11_TYPES } from '../schema/builtins.js';
import { runtimeNameOf } from '../schema/evaluate.js';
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
  const nameOf = ({ name }: TypeDefinition): NamedTypeBinding['tag'] =>
    name!.namespace === XSD_NAMESPACE && (name!.local === 'anyType' || BUILTINS.has(name!.local))
      ? name!.local
      : modules.tag(name!);
  const ancestry = ancestryOf(type);
  const baseIndex = ancestry.findIndex(({ name }, i) => i > 0 && name !== undefined);
  const isExtension = ancestry
    .slice(0, baseIndex)
    .some((step) => step.kind === 'complex' && step.derivation === 'extension');
  return {
    tag: nameOf(type),
    base: nameOf(ancestry[baseIndex] ?? ANY_TYPE),
    derivation: isExtension ? 'extension' : 'restriction',
    content: type.kind === 'complex' ? { kind: 'struct', struct: structs.bind(type) } : elements.bindType(type).content,
    members: type.kind === 'simple' ? namedMembersOf(type).map(nameOf) : [],
  };
}

const KNOWN_TO_RUNTIME = new Set(builtinTypes().map(([name]) => name));

/** A built-in type that neither XSD 1.1 nor an option has changed. */
function isKnownToRuntime({ tag, content }: NamedTypeBinding): boolean {
  const codec = content.kind === 'simple' && content.codec.kind === 'builtin' ? content.codec.name : undefined;
  return typeof tag === 'string' && KNOWN_TO_RUNTIME.has(tag) && codec === runtimeNameOf(tag, false);
}

/** The global declarations that `validateDocument` looks up: those that have been bound. */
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
  const types = new Set(
    [...builtins, ...bound.flatMap(ancestryOf)].filter((type) => type.name !== undefined && type !== ANY_TYPE),
  );
  return {
    isVersion11: schema.isVersion11,
    assertions: context.assertions.all,
    abstractElements: schema.elements.filter(({ isAbstract }) => isAbstract).map(({ name }) => modules.tag(name)),
    attributes,
    types: [...types].map((type) => bindNamedType(context, type)).filter((type) => !isKnownToRuntime(type)),
    constraints: [...elements.constraintNames].map(([constraint, name]) => ({
      name,
      constraint,
      refer: constraint.refer && elements.constraintNames.get(constraint.refer),
    })),
  };
}
