/**
 * Fits the binding of the printed schema to the user's types. The core then reads each element into a record
 * of its fields, such as `OrderData`, and calls `readOrder`, which is printed here, wherever an Order is due.
 */
import { XSD_NAMESPACE, type QName } from '../../../templates/xml/tag.js';
import { remember, unique } from '../../common/collections.js';
import { camelCase, preserved, Scope, upperFirst } from '../../common/names.js';
import { globalsOf, xmlNameOf } from '../../input/typescript/globals.js';
import {
  isSimple,
  mayBeAbsent,
  type Choice,
  type ComplexType,
  type Member,
  type Model,
  type ModelType,
  type NamedType,
  type Scalar,
  type SimpleType,
} from '../../input/typescript/model.js';
import { typeNameOf } from '../../input/typescript/xsd.js';
import { clarkName } from '../../load/xml-file.js';
import { RESERVED_PROPERTIES } from '../identifiers.js';
import type {
  Binding,
  Codec,
  ElementBinding,
  ElementContent,
  ElementWrapper,
  Field,
  Identifier,
  ItemSet,
  Module,
  Slot,
  Struct,
  TagBinding,
  TsType,
} from '../model.js';
import type { BuiltinConversion } from '../representation.js';
import { NULL } from '../ts-types.js';

export interface BoundComplex {
  /** The user's type, as model/types.ts exports it. */
  id: Identifier;
  /** Its record, with the core's functions. */
  data: Struct;
  functions: ElementWrapper;
  /** The functions from the record to the value, and back. */
  create: string;
  flatten: string;
}

export interface BoundSimple {
  id: Identifier;
  codec: Identifier;
}

const NO_DOCS = { text: undefined, notes: [] };

const NO_RULES = { preset: undefined, blocks: [], constraints: [], alternatives: [], flattened: undefined };

/** What turns a built-in type's text into the member's kind of value, where that is not the usual one. */
function conversionOf({ holder, dataType }: Scalar): BuiltinConversion | undefined {
  if (holder === 'Date') return dataType === 'date' ? 'dateAsDate' : 'dateTimeAsDate';
  return holder === 'number' && dataType === 'decimal' ? 'decimalAsNumber' : undefined;
}

export class ModelBinding {
  readonly binding: Binding;
  /** The folder of the files that know the user's types. */
  readonly module: Module;
  readonly complex = new Map<ComplexType, BoundComplex>();
  readonly simple = new Map<SimpleType & NamedType, BoundSimple>();
  /** The functions of the elements that may be nil. */
  readonly nillables = new Map<string, ElementWrapper>();
  private readonly conversions = new Map<BuiltinConversion, Codec>();
  private readonly fields = new Map<Member, Field>();
  private readonly fieldNames = new Map<string, string>();
  private readonly fieldScope = new Scope(RESERVED_PROPERTIES);

  constructor(model: Model, binding: Binding) {
    this.binding = binding;
    const folder = new Scope(binding.modules.map((module) => module.folder)).claim('model', 'classes');
    this.module = { ...binding.modules[0]!, folder };
    binding.documents.id.module = this.tagOf(typeNameOf(model.types[0]!)).module;
    for (const type of model.types) this.declare(type);
    binding.sets = [];
    binding.wrappers = [];
    // What is left serves the built-in types, which validation can meet in an xsi:type.
    binding.simples = binding.simples.filter(({ id }) => id.module.namespace === XSD_NAMESPACE);
    binding.validation.attributes = [];
    for (const [type, { data }] of this.complex) this.fill(type, data);
    for (const global of globalsOf(model).filter(({ role }) => role === 'element'))
      Object.assign(binding.elements.get(clarkName(global.name))!, this.elementOf(global.name, global));
    const rootNames = unique(
      model.roots.map(({ name, type }) => clarkName({ namespace: type.namespace!, local: name })),
    );
    binding.roots = rootNames.flatMap((wanted) => binding.roots.filter(({ name }) => clarkName(name) === wanted));
  }

  typeOf(type: ModelType): TsType {
    if (type.kind !== 'scalar') return { kind: 'alias', id: this.idOf(type), target: NULL };
    const name = type.holder;
    return name === 'Date' || name === 'Uint8Array' ? { kind: 'global', name } : { kind: 'keyword', name };
  }

  /** Of one item, where the member repeats. */
  itemTypeOf({ type, isNillable }: Pick<Member, 'type' | 'isNillable'>): TsType {
    return isNillable ? { kind: 'union', members: [this.typeOf(type), NULL] } : this.typeOf(type);
  }

  codecOf(type: SimpleType): Codec {
    if (type.kind !== 'scalar') return { kind: 'declared', id: this.simple.get(type)!.codec };
    const builtin: Codec = { kind: 'builtin', name: type.dataType };
    const name = conversionOf(type);
    if (name === undefined) return builtin;
    return remember(this.conversions, name, () => {
      const id: Identifier = {
        name: this.binding.claim(name),
        module: this.binding.documents.id.module,
        file: 'codecs',
      };
      this.binding.simples.push({ id, definition: { kind: 'call', name, parts: [builtin] }, type: this.typeOf(type) });
      return { kind: 'declared', id };
    });
  }

  /** A member's name in the record. It follows from the key alone, so that subtypes agree with their base. */
  fieldNameOf(key: string): string {
    return remember(this.fieldNames, key, () => this.fieldScope.claim(preserved(key)));
  }

  private idOf(type: NamedType): Identifier {
    return (isSimple(type) ? this.simple.get(type) : this.complex.get(type))!.id;
  }

  private tagOf({ namespace, local }: QName): TagBinding {
    const module = this.binding.modules.find((other) => other.namespace === namespace)!;
    return { module, name: module.tags.get(local)! };
  }

  /** The name that binding gave, where it is the wanted one, or else a new one. */
  private reclaim(given: string, wish: string, file: Identifier['file']): Identifier {
    return { name: given === wish ? given : this.binding.claim(wish), module: this.module, file };
  }

  private declare(type: NamedType): void {
    const { binding } = this;
    const tag = this.tagOf(typeNameOf(type));
    const entry = binding.validation.types.find(
      ({ tag: other }) => typeof other !== 'string' && other.module === tag.module && other.name === tag.name,
    )!;
    if (isSimple(type)) {
      const { id } = (entry.content as Extract<ElementContent, { kind: 'simple' }>).codec as { id: Identifier };
      const { alias } = binding.simples.find((simple) => simple.id === id)!;
      const own = this.reclaim(alias!.id.name, type.name, 'types');
      this.simple.set(type, { id: own, codec: this.reclaim(id.name, `${camelCase(own.name)}Type`, 'codecs') });
      entry.content = { kind: 'simple', codec: this.codecOf(type) };
      return;
    }
    const data = (entry.content as Extract<ElementContent, { kind: 'struct' }>).struct;
    const id = this.reclaim(data.id.name, type.name, 'types');
    const stem = upperFirst(id.name);
    const functions: ElementWrapper = {
      ...NO_RULES,
      read: this.reclaim(data.read.name, `read${stem}`, 'codecs'),
      write: this.reclaim(data.write.name, `write${stem}`, 'codecs'),
      type: { kind: 'alias', id, target: NULL },
      content: entry.content,
      isNillable: false,
    };
    data.id = { ...data.read, name: binding.claim(`${stem}Data`) };
    data.read = { ...data.read, name: binding.claim(`read${data.id.name}`) };
    data.write = { ...data.write, name: binding.claim(`write${data.id.name}`) };
    data.docs = { text: undefined, notes: [`What XML holds of \`${id.name}\`.`] };
    const [create, flatten] = [binding.claim(`create${stem}`), binding.claim(`dataOf${stem}`)];
    this.complex.set(type, { id, data, functions, create, flatten });
  }

  private elementOf(name: QName, use: Pick<Member, 'type' | 'isNillable'>): ElementBinding {
    const { type } = use;
    const plain: ElementContent = isSimple(type)
      ? { kind: 'simple', codec: this.codecOf(type) }
      : { kind: 'wrapper', wrapper: this.complex.get(type)!.functions };
    const element = { tag: this.tagOf(name), content: plain, type: this.itemTypeOf(use) };
    if (!use.isNillable) return element;
    const key = type.kind === 'scalar' ? `${type.dataType} ${type.holder}` : this.idOf(type).name;
    const wrapper = remember(this.nillables, key, () => {
      const stem = upperFirst(type.kind === 'scalar' ? type.dataType : key);
      const claim = (verb: string): Identifier => this.reclaim('', `${verb}${stem}OrNull`, 'codecs');
      return {
        ...NO_RULES,
        read: claim('read'),
        write: claim('write'),
        type: element.type,
        content: plain,
        isNillable: true,
      };
    });
    return { ...element, content: { kind: 'wrapper', wrapper } };
  }

  private newField(key: string, owner: Struct, type: TsType, isArray: boolean, isOptional: boolean): Field {
    const rest = { overrides: undefined, widenings: [], isExcluded: false, fallback: undefined, docs: NO_DOCS };
    return { name: this.fieldNameOf(key), owner, type, isArray, isOptional: isOptional && !isArray, ...rest };
  }

  /** A base declares the members that its subtypes share with it. */
  private fieldOf(member: Member, type: ComplexType): Field {
    if (type.kind === 'object' && type.base?.members.includes(member)) return this.fieldOf(member, type.base);
    const isOptional = type.kind === 'choice' || (mayBeAbsent(member) && member.role !== 'text');
    return remember(this.fields, member, () =>
      this.newField(member.key, this.complex.get(type)!.data, this.itemTypeOf(member), !!member.container, isOptional),
    );
  }

  private slotOf(member: Member, type: ComplexType): Slot {
    return {
      kind: 'element',
      field: this.fieldOf(member, type),
      min: member.container || mayBeAbsent(member) ? 0 : 1,
      max: member.container ? Infinity : 1,
      element: this.elementOf(xmlNameOf(member, type), member),
      formerTags: [],
    };
  }

  private fill(type: ComplexType, data: Struct): void {
    data.canBeNil = false;
    if (type.kind === 'choice' && type.container) return this.fillItems(type, data);
    const withRole = (role: Member['role']): Member[] => type.members.filter((member) => member.role === role);
    data.fields = type.members.map((member) => this.fieldOf(member, type));
    data.attributes = withRole('attribute').map((member) => ({
      field: this.fieldOf(member, type),
      tag: this.tagOf(xmlNameOf(member, type)),
      codec: this.codecOf(member.type as SimpleType),
      isRequired: !mayBeAbsent(member),
      fallback: undefined,
      formerTags: [],
    }));
    const [text] = withRole('text');
    const parts = withRole('element').map((member) => this.slotOf(member, type));
    data.body = text
      ? { kind: 'value', field: this.fieldOf(text, type), codec: this.codecOf(text.type as SimpleType) }
      : { kind: 'elements', parts: type.kind === 'choice' ? [{ kind: 'choice', parts, isOptional: false }] : parts };
  }

  private fillItems(type: Choice, data: Struct): void {
    const terms = type.members.map((member) => ({
      kind: 'member' as const,
      itemKind: this.fieldNameOf(member.key),
      element: this.elementOf(xmlNameOf(member, type), member),
    }));
    const claim = (name: string): Identifier => ({ ...data.id, name: this.binding.claim(name) });
    const set: ItemSet = {
      id: claim(`${data.id.name}Item`),
      model: claim(`${camelCase(data.id.name)}Model`),
      docs: NO_DOCS,
      term: { kind: 'choice', terms },
    };
    const field = this.newField('items', data, { kind: 'items', set }, true, false);
    this.binding.sets.push(set);
    data.fields = [field];
    data.body = { kind: 'elements', parts: [{ kind: 'items', field, min: 0, max: Infinity, set, isOrdered: false }] };
  }
}
