/** Prints how each type looks as JSON. docs/json-and-files.md fixes the format, which users store. */
import type { Field, Identifier, ItemLeaf, ItemSet, Primitive, Struct, TsType } from '../../bind/model.js';
import { extendsStruct, leavesOfSet, leavesOfTerm, membersOf, XML_ELEMENT } from '../../bind/ts-types.js';
import { groupBy, remember } from '../../common/collections.js';
import { camelCase } from '../../common/names.js';
import { array, call, code, id, object, type Code, type Value } from '../code.js';
import { fieldsIdOf, isClass, isInHierarchy } from '../structs.js';
import type { GeneratedFile } from '../generated-file.js';
import { distinct } from '../slots.js';
import { printLiteral, printPrimitive } from '../values.js';

const SCALARS = {
  Uint8Array: 'bytes',
  Date: 'date',
  QName: 'qName',
  XmlElement: 'xmlElement',
  XmlAttribute: 'xmlAttribute',
};

type Element = Exclude<ItemLeaf, { kind: 'set' }>;

function kindOf(leaf: Element): string {
  return leaf.kind === 'member' ? leaf.itemKind : '$any';
}

function typeOf(leaf: Element): TsType {
  return leaf.kind === 'member' ? leaf.element.type : XML_ELEMENT;
}

export function isNull(type: TsType): boolean {
  return type.kind === 'keyword' && type.name === 'null';
}

export class ShapePrinter {
  /** What the JSON runtime is imported as. */
  readonly runtime: Code;
  private readonly file: GeneratedFile;
  private readonly names = new Map<Struct | ItemSet, Code>();
  /** The enumerations that have a constant with their values. */
  private readonly listings: Set<Identifier>;

  constructor(file: GeneratedFile) {
    const { binding } = file;
    this.file = file;
    this.runtime = id(binding.claim('xj'));
    this.listings = new Set(binding.simples.flatMap(({ alias }) => (alias?.constants ? [alias.id] : [])));
  }

  /** Those that have been referred to so far, and must be declared. Declaring one may add others. */
  get wanted(): Iterable<Struct | ItemSet> {
    return this.names.keys();
  }

  nameOf(owner: Struct | ItemSet): Code {
    return remember(this.names, owner, () => id(this.file.binding.claim(`${camelCase(owner.id.name)}Json`)));
  }

  declare(owner: Struct | ItemSet): Code {
    const [type, shape] =
      'term' in owner
        ? ['ItemsShape', this.items(owner)]
        : ['ObjectShape', code`${this.helper('object')}(${owner.id.name}, () => (${this.objectType(owner)}))`];
    return code`const ${this.nameOf(owner)}: ${this.helper(type)} = /* @__PURE__ */ ${shape};`;
  }

  shapeOf(...types: TsType[]): Code {
    const declared = types.flatMap((type) => (type.kind === 'union' ? type.members : [type]));
    const others = declared.filter((type) => !isNull(type));
    const shape = this.unionOf(others);
    return others.length < declared.length ? this.apply('nullable', shape) : shape;
  }

  helper(name: string): Code {
    return code`${this.runtime}.${id(name)}`;
  }

  apply(name: string, ...values: Value[]): Code {
    return call(this.helper(name), ...values);
  }

  private unionOf(types: TsType[]): Code {
    const members = types.flatMap(membersOf);
    const [only] = types;
    const listing = types.length === 1 && only?.kind === 'alias' && this.listings.has(only.id) ? only.id : undefined;
    const items = members.flatMap((member) => (member.kind === 'array' ? [member.item] : []));
    // The user's types come last, since a format function may take any value.
    const shapes = distinct([
      ...this.structsIn(members),
      ...members.flatMap((member) => this.scalar(member) ?? []),
      ...this.literalsIn(members, listing),
      ...(items.length > 0 ? [this.apply('list', this.shapeOf(...items))] : []),
      ...members.flatMap((member) => (member.kind === 'external' ? [this.converted(member)] : [])),
    ]);
    const set = members.find((member) => member.kind === 'items');
    if (set !== undefined && shapes.length > 1) return this.apply('textOr', this.nameOf(set.set));
    return shapes.length > 1 ? this.apply('union', ...shapes) : (shapes[0] ?? this.helper('never'));
  }

  private scalar(type: TsType): Code | undefined {
    if (type.kind === 'items') return this.nameOf(type.set);
    if (type.kind === 'keyword') return this.helper(type.name);
    return type.kind === 'global' || type.kind === 'runtime' ? this.helper(SCALARS[type.name]) : undefined;
  }

  private converted({ conversion }: Extract<TsType, { kind: 'external' }>): Code {
    const functions = [conversion.parse, conversion.format].map((name) => this.file.external(conversion, name, true));
    return this.apply('converted', conversion.type, ...functions);
  }

  /** A base stands for the types that derive from it. */
  private structsIn(members: TsType[]): Code[] {
    const structs = members.flatMap((member) => (member.kind === 'struct' ? [member.struct] : []));
    return structs
      .filter((struct) => !structs.some((other) => extendsStruct(struct.base, other)))
      .map((struct) => {
        const canBeNil = members.some((member) => member.kind === 'nil' && extendsStruct(member.struct, struct));
        return canBeNil ? this.apply('orNil', this.nameOf(struct)) : this.nameOf(struct);
      });
  }

  private literalsIn(members: TsType[], listing: Identifier | undefined): Code[] {
    const values = members.flatMap((member): Primitive[] => (member.kind === 'literal' ? [member.value] : []));
    const groups = [...groupBy(new Set(values), (value): string => typeof value)];
    return groups
      .filter(([name]) => !members.some((member) => member.kind === 'keyword' && member.name === name))
      .map(([name, own]) =>
        this.apply(
          'oneOf',
          this.helper(name),
          listing && groups.length === 1
            ? this.file.value(listing)
            : array(own.map((value) => printPrimitive(this.file, value))),
        ),
      );
  }

  private property({ type, isArray, isOptional, fallback }: Field): Code {
    const shape = this.shapeOf(type);
    if (isArray) return this.apply('repeated', shape);
    if (fallback === undefined) return isOptional ? this.apply('optional', shape) : shape;
    const literal = printLiteral(this.file, fallback);
    return this.apply('defaulted', shape, code`() => ${fallback.kind === 'qname' ? code`(${literal})` : literal}`);
  }

  private objectType(struct: Struct): Code {
    const { base, subtypes, isAbstract, fields } = struct;
    const own = fields.filter(({ owner }) => owner === struct);
    const hasType = isInHierarchy(struct);
    return object({
      class: isClass(this.file, struct) && !isAbstract ? this.file.value(fieldsIdOf(struct)) : undefined,
      base: base && this.nameOf(base),
      subtypes: hasType && subtypes.length > 0 ? array(subtypes.map((subtype) => this.nameOf(subtype))) : undefined,
      isAbstract: isAbstract || undefined,
      hasType: hasType || undefined,
      properties: object(Object.fromEntries(own.map((field) => [field.name, this.property(field)]))),
    });
  }

  private items(set: ItemSet): Code {
    // A kind that occurs with two types needs their union, so the sets inside are then spelled out.
    const isClear = [...groupBy(leavesOfSet(set), kindOf).values()].every((twins) =>
      twins.every((twin) => typeOf(twin) === typeOf(twins[0]!)),
    );
    const leaves = isClear ? leavesOfTerm(set.term) : leavesOfSet(set);
    const elements = leaves.filter((leaf) => leaf.kind !== 'set');
    const members = [
      ...[...groupBy(elements, kindOf)].map(([kind, twins]) => array([kind, this.shapeOf(...twins.map(typeOf))])),
      ...distinct(leaves.flatMap((leaf) => (leaf.kind === 'set' ? [this.nameOf(leaf.set)] : []))),
    ];
    return code`${this.helper(set === this.file.binding.documents ? 'documents' : 'items')}(() => ${array(members)})`;
  }
}
