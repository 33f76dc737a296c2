/** What the user's TypeScript types amount to in XML. Both the schema and the codecs are made from this. */
import type { Position } from '../../common/diagnostics.js';

export interface Model {
  /** The likeliest root of a document comes first. */
  roots: RootElement[];
  /** All that the selected types reach. */
  types: NamedType[];
  /** The prefixes that the tags ask for, by namespace. */
  prefixes: Map<string, string>;
}

export interface RootElement {
  name: string;
  type: ComplexType;
  /** Whether `@xmlRoot` marks it. */
  isMarked: boolean;
  at: Position;
}

/** What one of the user's modules exports. */
export interface Export {
  file: string;
  name: string;
}

export interface Named {
  /** In TypeScript. A type that has none there is named after the member that holds it. */
  name: string;
  xmlName: string;
  /** Whether the user wrote the name. */
  isDeclared: boolean;
  /** Undefined while no tag gives one and layout has not run. */
  namespace: string | undefined;
  docs: string | undefined;
  at: Position;
}

export type Holder = 'string' | 'number' | 'bigint' | 'boolean' | 'Date' | 'Uint8Array';

export interface Scalar {
  kind: 'scalar';
  holder: Holder;
  /** The local name of a built-in type of XML Schema. */
  dataType: string;
}

export type LiteralValue = string | number | bigint | boolean;

export interface Enumeration extends Named {
  kind: 'enumeration';
  dataType: 'string' | 'int' | 'double';
  values: { text: string; value: LiteralValue; docs: string | undefined }[];
  /** Whether the values are members of an `enum`, and the export of that. */
  isEnum: boolean;
  exported: Export | undefined;
}

export interface SimpleUnion extends Named {
  kind: 'union';
  alternatives: SimpleType[];
}

export interface SimpleList extends Named {
  kind: 'list';
  item: SimpleType;
}

export type SimpleType = Scalar | Enumeration | SimpleUnion | SimpleList;

export type Container = 'array' | 'set';

/** A class, an interface or any other object type. */
export interface ObjectType extends Named {
  kind: 'object';
  /** Inherited ones too. */
  members: Member[];
  exported: Export | undefined;
  construction: Construction | undefined;
  isAbstract: boolean;
  /** Whether the members are all that a plain object of this type needs. */
  isComplete: boolean;
  base: ObjectType | undefined;
  subtypes: ObjectType[];
}

/** An array in an element of its own, a Map, a Record, or one entry of those two. */
export interface Collection extends Named {
  kind: 'collection' | 'map' | 'record' | 'entry';
  members: Member[];
}

/** A union that holds objects, with one element for each alternative. With a container, any number of them. */
export interface Choice extends Named {
  kind: 'choice';
  members: Member[];
  container: Container | undefined;
}

export type ComplexType = ObjectType | Collection | Choice;
export type ModelType = SimpleType | ComplexType;
export type NamedType = Exclude<ModelType, Scalar>;

export interface Member {
  key: string;
  role: 'element' | 'attribute' | 'text';
  name: string;
  /** Left out, an element is in its owner's namespace and an attribute in none. */
  namespace: string | undefined;
  /** The object type that gave it its XML name. */
  owner: ObjectType | undefined;
  type: ModelType;
  /** Where its element repeats. */
  container: Container | undefined;
  isOptional: boolean;
  isNillable: boolean;
  /** Whether null is written by leaving the member out, since nil cannot stand there. */
  isNullAbsent: boolean;
  /** Whether the user's type is just what `type` says, so that generated code needs no cast. */
  isExact: boolean;
  access: Access;
  /** The base type's member that declares its place in the schema. */
  origin: Member | undefined;
  /** What subtypes make of it under other names. */
  renamings: Member[];
  docs: string | undefined;
  at: Position;
}

export interface Access {
  /** `'forced'` is for a readonly or a private property, which only the type checker protects. */
  write: 'plain' | 'forced' | 'none';
  isPrivate: boolean;
  /** Whether an object literal may lack it. */
  isOmittable: boolean;
}

export interface Construction {
  class: Export;
  isGeneric: boolean;
  isPublic: boolean;
  arguments: Argument[];
  /** A required parameter that no member fills, so that the constructor cannot be called. */
  obstacle: { name: string; at: Position; isFatal: boolean } | undefined;
}

/** One member, an object of several, or nothing for an optional parameter. */
export type Argument =
  { kind: 'member'; member: Member; isProperty: boolean } | { kind: 'object'; members: Member[] } | { kind: 'nothing' };

export function isSimple(type: ModelType): type is SimpleType {
  return !('members' in type);
}

export function mayBeAbsent({ isOptional, isNullAbsent }: Member): boolean {
  return isOptional || isNullAbsent;
}

export function namespaceOf(member: Member, holder: ComplexType): string {
  return member.namespace ?? (member.role === 'attribute' ? '' : (member.owner ?? holder).namespace!);
}

export function descendantsOf({ subtypes }: ObjectType): ObjectType[] {
  return subtypes.flatMap((subtype) => [subtype, ...descendantsOf(subtype)]);
}

export function ancestorsOf({ base }: ObjectType): ObjectType[] {
  return base ? [base, ...ancestorsOf(base)] : [];
}

/** The members that the type's own definition in the schema declares. */
export function declaredMembers(type: ComplexType): Member[] {
  return type.members.filter(({ owner, origin }) => origin === undefined && (owner ?? type) === type);
}

/** Whether a subtype's name for an element can share the element's place, as a branch of a choice. */
export function sharesPlace(member: Member, renaming: Member): boolean {
  return member.role === 'element' && renaming.role === 'element';
}
