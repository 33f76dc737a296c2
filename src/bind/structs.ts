import { groupBy, remember } from '../common/collections.js';
import { camelCase, upperFirst } from '../common/names.js';
import { contestedLeaves, conflictsIn } from '../schema/ambiguity.js';
import { ANY_TYPE } from '../schema/builtins.js';
import { contentTreeOf, leavesOf, sequenceOf, withoutSiblings, type ContentNode } from '../schema/content-tree.js';
import type { ComplexType, Content, ModelGroup, SimpleType, TypeDefinition } from '../schema/model.js';
import { bindAttributes, fitSimple } from './attributes.js';
import { ContentBinder } from './content.js';
import { codecId, typeId, type BindContext } from './context.js';
import { notesOn, subjectOf } from './docs.js';
import { FieldSet, roleOf } from './fields.js';
import type { Body, Docs, Identifier, Part, Struct } from './model.js';
import { fieldsOf } from './parts.js';

interface GroupOrigin {
  parent: Struct;
  local: string;
  source: ModelGroup | undefined;
  base: Struct | undefined;
}

type ElementContent = Extract<Content, { kind: 'elements' }>;

/** Binds complex types to classes. A class exists as soon as it is asked for, and gets its fields later. */
export class StructBinder {
  readonly structs: Struct[] = [];
  readonly types = new Map<Struct, ComplexType>();
  private readonly context: BindContext;
  private readonly byType = new Map<ComplexType, Struct>();
  private readonly parents = new Map<Struct, Struct>();
  private readonly byGroup = new Map<ModelGroup, Struct>();
  private readonly subtypesOf: Map<TypeDefinition | undefined, ComplexType[]>;
  private readonly withSubtypes = new Set<ComplexType>();
  private readonly started = new Set<Struct>();
  private readonly trees = new Map<Struct, ContentNode | undefined>();

  constructor(context: BindContext) {
    this.context = context;
    this.subtypesOf = groupBy(
      context.schema.types.filter((type) => type.kind === 'complex'),
      ({ base }) => base,
    );
  }

  bind(type: ComplexType): Struct {
    return remember(this.byType, type, () => {
      const { modules, typeNames } = this.context;
      const base = type.base?.kind === 'complex' && type.base !== ANY_TYPE ? this.bind(type.base) : undefined;
      const id: Identifier = { name: typeNames.get(type)!, module: modules.of(type.namespace), file: 'types' };
      const struct = this.create('class', id, base, {
        text: type.documentation,
        notes: notesOn(subjectOf(type), type),
      });
      Object.assign(struct, {
        tag: type.name && modules.tag(type.name),
        derivation: type.derivation,
        isAbstract: type.isAbstract,
        blocks: type.block,
        assertions: this.context.assertions.nameOf(type),
      });
      this.types.set(struct, type);
      return struct;
    });
  }

  find(type: ComplexType): Struct | undefined {
    return this.byType.get(type);
  }

  /** For a round of a repeated sequence, that of the class in which it was first met. */
  typeOf(struct: Struct): ComplexType {
    return this.types.get(struct) ?? this.typeOf(this.parents.get(struct)!);
  }

  /** Where an element has this type, `xsi:type` can name any that derives from it. */
  bindWithSubtypes(type: ComplexType): Struct {
    const struct = this.bind(type);
    if (this.withSubtypes.size < this.withSubtypes.add(type).size) {
      for (const subtype of this.subtypesOf.get(type) ?? [])
        if (subtype.name || subtype.owner?.kind === 'redefined') this.bindWithSubtypes(subtype);
    }
    return struct;
  }

  hasSubtypes(type: ComplexType): boolean {
    return this.subtypesOf.has(type);
  }

  mayHaveAttributes(struct: Struct): boolean {
    const type = this.types.get(struct)!;
    return type.attributes.length > 0 || type.anyAttribute !== undefined || this.hasSubtypes(type);
  }

  /** The simple type whose representation the `value` of a type with simple content has. */
  valueHolderOf(type: ComplexType): SimpleType | undefined {
    if (type.content.kind !== 'simple') return undefined;
    const { body } = this.filled(this.bind(type));
    const role = body.kind === 'value' ? roleOf(body.field) : undefined;
    return role?.kind === 'value' ? role.holder.type : undefined;
  }

  /** The interface for the rounds of a repeated sequence. With a `key`, all uses of that group share one. */
  group(
    key: ModelGroup | undefined,
    { parent, local, source, base }: GroupOrigin,
    bindParts: (struct: Struct, fields: FieldSet) => Part[],
  ): Struct {
    const make = (): Struct => {
      const { naming, modules } = this.context;
      const name = key?.name;
      const stem = naming.type(local);
      const id = name
        ? typeId(this.context, modules.of(name.namespace), stem, `${stem}Group`)
        : typeId(this.context, parent.read.module, parent.id.name + upperFirst(stem));
      const note = name
        ? `One round of the group \`${local}\`.`
        : `One round of a repeated sequence in {@link ${parent.id.name}}.`;
      const struct = this.create('group', id, base, { text: source?.documentation, notes: [note] });
      this.parents.set(struct, parent);
      const fields = new FieldSet(this.context, struct);
      struct.body = { kind: 'elements', parts: bindParts(struct, fields) };
      struct.fields = fields.finish();
      return struct;
    };
    return key ? remember(this.byGroup, key, make) : make();
  }

  /** Gives fields to every class that has been asked for, and to those that this asks for in turn. */
  fillAll(): void {
    for (const struct of this.types.keys()) this.filled(struct);
    for (const struct of this.structs) struct.canBeNil ||= struct.base?.canBeNil ?? false;
  }

  filled(struct: Struct): Struct {
    if (this.started.size === this.started.add(struct).size) return struct;
    if (struct.base) this.filled(struct.base);
    const type = this.types.get(struct)!;
    const fields = new FieldSet(this.context, struct);
    struct.body =
      type.content.kind === 'simple'
        ? this.bindValue(struct, type.content.type, fields)
        : this.bindElements(struct, type, type.content, fields);
    bindAttributes(this.context, type, struct, fields);
    struct.fields = fields.finish();
    return struct;
  }

  private create(kind: Struct['kind'], id: Identifier, base: Struct | undefined, docs: Docs): Struct {
    const claim = (...wishes: string[]): Identifier => codecId(this.context, id.module, ...wishes);
    const struct: Struct = {
      kind,
      id,
      read: claim(`read${upperFirst(id.name)}`, `read${id.name}`),
      write: claim(`write${upperFirst(id.name)}`, `write${id.name}`),
      info: claim(`${camelCase(id.name)}Info`),
      docs,
      tag: undefined,
      base,
      subtypes: [],
      derivation: 'restriction',
      isAbstract: false,
      blocks: [],
      canBeNil: false,
      fields: [],
      attributes: [],
      anyAttributes: undefined,
      body: { kind: 'elements', parts: [] },
      hasDistinctNames: false,
    };
    base?.subtypes.push(struct);
    this.structs.push(struct);
    return struct;
  }

  private bindValue(struct: Struct, type: SimpleType, fields: FieldSet): Body {
    const inherited = fields.available(({ kind }) => kind === 'value');
    const { binding, holder } = fitSimple(this.context, type, inherited, struct.read.module, struct.id.name);
    const docs = { text: undefined, notes: notesOn("The element's text", type) };
    return {
      kind: 'value',
      codec: binding.codec,
      field: fields.fill(inherited, 'value', { kind: 'value', holder }, { type: binding.type, docs }),
    };
  }

  private bindElements(struct: Struct, type: ComplexType, content: ElementContent, fields: FieldSet): Body {
    const binder = new ContentBinder(this.context, type, struct, fields);
    const inherited = this.extendedBody(struct, type, content);
    const appended = inherited && contentTreeOf(type.appended);
    const trees = inherited ? [this.trees.get(struct.base!), appended].filter((tree) => tree !== undefined) : [];
    const keepsBase =
      inherited !== undefined &&
      (appended === undefined || (inherited.kind === 'elements' && !this.competesWithBase(trees)));
    const tree = !keepsBase ? contentTreeOf(content.particle) : trees.length > 1 ? sequenceOf(trees) : trees[0];
    this.trees.set(struct, tree);
    const leaves = tree ? leavesOf(tree) : [];
    struct.hasDistinctNames = content.open === undefined && contestedLeaves(leaves).size === 0;

    if (!keepsBase) {
      const open = content.open && { ...content.open, wildcard: withoutSiblings(content.open.wildcard, leaves) };
      return content.isMixed ? binder.mixed(tree, open) : { kind: 'elements', parts: binder.elements(tree, open) };
    }
    for (const field of inherited.kind === 'elements' ? inherited.parts.flatMap(fieldsOf) : [inherited.field])
      fields.keep(field);
    return inherited.kind === 'elements'
      ? { kind: 'elements', parts: [...inherited.parts, ...binder.elements(appended, undefined)] }
      : inherited;
  }

  /** The base's body, where this type does no more than append a particle to it. */
  private extendedBody({ base }: Struct, type: ComplexType, content: ElementContent): Body | undefined {
    const baseContent = base && this.types.get(base)!.content;
    if (type.derivation !== 'extension' || baseContent?.kind !== 'elements' || baseContent.isMixed !== content.isMixed)
      return undefined;
    const mergesAll = baseContent.particle?.term.kind === 'all' && type.appended !== undefined;
    return mergesAll || content.open !== undefined ? undefined : base!.body;
  }

  private competesWithBase(trees: ContentNode[]): boolean {
    if (trees.length < 2) return false;
    const own = new Set(leavesOf(trees[1]!));
    return conflictsIn(sequenceOf(trees)).some(({ first, second }) => own.has(first) !== own.has(second));
  }
}
