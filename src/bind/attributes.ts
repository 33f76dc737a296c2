import { clarkName } from '../load/xml-file.js';
import type { AttributeUse, ComplexType, SimpleType } from '../schema/model.js';
import type { BindContext } from './context.js';
import { describePreset, notesOn } from './docs.js';
import { roleOf, type FieldSet, type Holder } from './fields.js';
import type { AttributeBinding, Field, Module, SimpleBinding, Struct } from './model.js';
import { literalOf } from './representation.js';

/** Binds a simple type for a field, which it may have to share with its base. */
export function fitSimple(
  context: BindContext,
  type: SimpleType,
  inherited: Field | undefined,
  module: Module,
  name: string,
): { binding: SimpleBinding; holder: Holder } {
  const own = context.simples.bind(type);
  const role = inherited && roleOf(inherited);
  const holder = role && 'holder' in role ? role.holder : undefined;
  const binding = holder ? context.simples.fitting(own, holder.binding, module, name) : own;
  return { binding, holder: binding === own ? { type, binding } : holder! };
}

export function attributeTypeOf(
  { simples }: BindContext,
  { type, preset, name }: Omit<AttributeUse, 'isRequired'>,
  namespace: string,
): SimpleType {
  return preset?.isFixed ? simples.fixed(type, preset, name.local, namespace) : type;
}

function bindAttribute(
  context: BindContext,
  type: ComplexType,
  struct: Struct,
  fields: FieldSet,
  use: AttributeUse,
): AttributeBinding {
  const { name, preset, isRequired } = use;
  const key = clarkName(name);
  const inherited = fields.available((role) => role.kind === 'attribute' && role.key === key);
  const override = context.overrides.ofField(type, name, '@');
  const { binding, holder } = fitSimple(
    context,
    attributeTypeOf(context, use, type.namespace),
    inherited,
    struct.read.module,
    name.local,
  );
  const fallback = preset && literalOf(context, holder.type, preset);
  const docs = {
    text: use.documentation,
    notes: notesOn(`Attribute \`${name.local}\``, use.type, describePreset(preset)),
  };
  const shape = { type: binding.type, isOptional: !isRequired && preset === undefined, fallback, docs };
  const role = { kind: 'attribute', key, name, holder } as const;
  return {
    field: fields.fill(inherited, { ...name, override }, role, shape),
    tag: context.modules.tag(name),
    codec: binding.codec,
    isRequired,
    fallback: isRequired ? undefined : fallback,
    formerTags: (override.formerNames ?? []).map((local) => context.modules.tag({ namespace: name.namespace, local })),
  };
}

export function bindAttributes(context: BindContext, type: ComplexType, struct: Struct, fields: FieldSet): void {
  const baseUses = struct.base ? (type.base as ComplexType).attributes : [];
  struct.attributes = type.attributes.map((use) => {
    const inherited = struct.base?.attributes[baseUses.indexOf(use)];
    if (inherited !== undefined) fields.keep(inherited.field);
    return inherited ?? bindAttribute(context, type, struct, fields, use);
  });
  if (type.anyAttribute === undefined) return;
  const role = { kind: 'anyAttributes' } as const;
  const shape = {
    type: { kind: 'runtime', name: 'XmlAttribute' } as const,
    isArray: true,
    docs: { text: undefined, notes: ['The attributes that a wildcard takes.'] },
  };
  const inherited = fields.available(({ kind }) => kind === 'anyAttributes');
  struct.anyAttributes = {
    field: fields.fill(inherited, 'anyAttributes', role, shape),
    wildcard: context.sets.wildcard(type.anyAttribute, struct.read.module),
  };
}
