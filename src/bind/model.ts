/** What is to be generated, with every name and TypeScript type decided. */
import type { Check } from '../schema/facets.js';
import type { ComplexType, Derivation, IdentityConstraint, QName, Wildcard } from '../schema/model.js';
import type { TranslatedPattern } from '../schema/regex/translate.js';
import type { XPath } from '../schema/xpath/model.js';
import type { NameGroup } from './meanings.js';
import type { Conversion } from './options.js';
import type { Shapes } from './sharing.js';

export interface Binding {
  modules: Module[];
  structs: Struct[];
  simples: SimpleDeclaration[];
  sets: ItemSet[];
  wildcards: WildcardBinding[];
  wrappers: ElementWrapper[];
  roots: Root[];
  /** The union of all roots, and their model. */
  documents: ItemSet;
  validation: Validation;
  shapes: Shapes;
  /** Whether writing refuses every key that is no field. */
  isExact: boolean;
  /** What the names stand for that user code may rely on. */
  meanings(): NameGroup[];
  /** The dotted name under which index.ts offers its exports a second time. */
  namespace: string | undefined;
  /** The global elements that were reached, by `{namespace}local`. */
  elements: Map<string, ElementBinding>;
  /** The class of each complex type that was reached. */
  classes: Map<ComplexType, Struct>;
  /** What a user would import first. */
  starters(isTypesOnly: boolean): string[];
  /** A top-level name that nothing else has: the first of the wishes that is free. */
  claim(...wishes: string[]): string;
  /** Whether a top-level name is the schema's, so that a global or the runtime's of that name is hidden. */
  isTaken(name: string): boolean;
}

/** The generated files of one namespace. */
export interface Module {
  namespace: string;
  folder: string;
  /** What its tags are imported as. */
  alias: string;
  /** What documents write it with. */
  prefix: string;
  isDefault: boolean;
  /** The identifier of each tag, by local name. */
  tags: Map<string, string>;
}

export interface Identifier {
  name: string;
  module: Module;
  file: 'types' | 'codecs';
}

export interface TagBinding {
  name: string;
  module: Module;
}

export interface Docs {
  /** The schema's own words. */
  text: string | undefined;
  /** Ours: the XML name, the facets. */
  notes: string[];
  deprecated?: string | undefined;
}

export type Primitive = string | number | bigint | boolean;

export type TsType =
  | { kind: 'keyword'; name: 'string' | 'number' | 'bigint' | 'boolean' | 'null' | 'never' }
  | { kind: 'global'; name: 'Uint8Array' | 'Date' }
  | { kind: 'runtime'; name: 'QName' | 'XmlElement' | 'XmlAttribute' }
  | { kind: 'literal'; value: Primitive }
  | { kind: 'alias'; id: Identifier; target: TsType }
  | { kind: 'struct' | 'nil'; struct: Struct }
  | { kind: 'items'; set: ItemSet }
  | { kind: 'array'; item: TsType }
  | { kind: 'union'; members: TsType[] }
  | { kind: 'external'; conversion: Conversion };

export type Literal =
  | { kind: 'primitive'; value: Primitive }
  | { kind: 'bytes'; value: Uint8Array }
  | { kind: 'qname'; value: QName }
  | { kind: 'list'; items: Literal[] }
  | { kind: 'date'; time: number }
  | { kind: 'external'; conversion: Conversion; text: string };

/** How a simple type's text is converted and checked. */
export type Codec =
  | { kind: 'builtin'; name: string }
  | { kind: 'declared'; id: Identifier }
  | {
      kind: 'call';
      name: 'list' | 'union' | 'heldAs' | 'decimalAsNumber' | 'dateAsDate' | 'dateTimeAsDate';
      parts: Codec[];
    }
  | { kind: 'checked'; base: Codec; checks: Check[]; holds: 'bigint' | 'other' }
  | { kind: 'withLength'; base: Codec; least: number; most: number }
  | { kind: 'matching' | 'patterned'; base: Codec; patterns: TranslatedPattern[] }
  | { kind: 'enumeration' | 'spelledAs' | 'oneOf'; base: Codec; values: Literal[] | Identifier }
  | { kind: 'asserted'; base: Codec; name: string }
  | { kind: 'converted'; base: Codec; conversion: Conversion };

export interface SimpleBinding {
  codec: Codec;
  type: TsType;
}

export interface SimpleDeclaration {
  id: Identifier;
  definition: Codec;
  type: TsType;
  /** Where it has a name in the schema. */
  tag?: TagBinding | undefined;
  /** Where the type has a name in TypeScript. */
  alias?: { id: Identifier; target: TsType; docs: Docs; constants: Constant[] | undefined };
}

export interface Constant {
  key: string;
  /** As the schema has it. */
  text: string;
  value: Literal;
  docs: Docs;
}

/** A class, or the interface of one round of a repeated sequence. */
export interface Struct {
  kind: 'class' | 'group';
  id: Identifier;
  read: Identifier;
  write: Identifier;
  /** The constant that describes it to the runtime. */
  info: Identifier;
  docs: Docs;
  tag: TagBinding | undefined;
  base: Struct | undefined;
  subtypes: Struct[];
  derivation: Derivation;
  isAbstract: boolean;
  blocks: Derivation[];
  canBeNil: boolean;
  /** Inherited ones too. It declares those that it is the owner of. */
  fields: Field[];
  attributes: AttributeBinding[];
  anyAttributes: { field: Field; wildcard: WildcardBinding } | undefined;
  body: Body;
  /** Whether no element can occur at two of its places, so that any element of a branch tells the branch. */
  hasDistinctNames: boolean;
  /** Where it adds nothing to its base: the nearest base that does add something, whose bodies it runs. */
  bodyOwner?: Struct;
  /** The functions that hold its bodies, where other types run them too. */
  sharedBodies?: { read: Identifier; write: Identifier };
  /** Whether `$type` is required, as under `exact`. */
  needsType?: boolean;
  /** Where `id` names a union: the class or interface that has all its fields, and the branches of each choice. */
  union?: { fields: Identifier; choices: Branch[][] };
  /** The name that its assertions go by. */
  assertions?: string | undefined;
  /** The constant that passes its inheritable attributes down, and those with the texts of their defaults. */
  inheritance?: { name: string; attributes: [AttributeBinding, string | undefined][] };
}

/** One way to set the fields of a choice. */
export interface Branch {
  needs: Field[];
  allows: Field[];
}

export interface Field {
  name: string;
  owner: Struct;
  /** The base's field that this one narrows. */
  overrides: Field | undefined;
  /** Of one item, where it is an array. */
  type: TsType;
  /** What it may also hold in derived types. */
  widenings: TsType[];
  isArray: boolean;
  isOptional: boolean;
  /** Whether a restriction has removed it. */
  isExcluded: boolean;
  fallback: Literal | undefined;
  docs: Docs;
}

export interface AttributeBinding {
  field: Field;
  tag: TagBinding;
  codec: Codec;
  isRequired: boolean;
  fallback: Literal | undefined;
  formerTags: TagBinding[];
}

export type Body =
  | { kind: 'elements'; parts: Part[] }
  | { kind: 'value'; field: Field; codec: Codec }
  | { kind: 'mixed'; field: Field; set: ItemSet | undefined };

interface SlotBase {
  field: Field;
  min: number;
  max: number;
}

/** A particle of a content model that fills one field. Branches of a choice may each have a slot for the same field. */
export type Slot =
  | (SlotBase & { kind: 'element'; element: ElementBinding; formerTags: TagBinding[] })
  | (SlotBase & { kind: 'items'; set: ItemSet; isOrdered: boolean })
  | (SlotBase & { kind: 'any'; wildcard: WildcardBinding })
  | (SlotBase & { kind: 'group'; struct: Struct });

export interface Compositor {
  kind: 'sequence' | 'choice' | 'all';
  parts: Part[];
  isOptional: boolean;
  /** Where branches of a choice share fields: one slot for each field, in an order that suits every branch. */
  merged?: Slot[];
}

export type Part = Slot | Compositor;

export type ElementContent =
  | { kind: 'simple'; codec: Codec }
  | { kind: 'struct'; struct: Struct }
  | { kind: 'anyType' }
  | { kind: 'wrapper'; wrapper: ElementWrapper };

export interface ElementBinding {
  tag: TagBinding;
  content: ElementContent;
  type: TsType;
}

/** The functions of an element whose declaration adds something to its type. */
export interface ElementWrapper {
  read: Identifier;
  write: Identifier;
  type: TsType;
  content: ElementContent;
  isNillable: boolean;
  preset: { value: Literal; isFixed: boolean } | undefined;
  blocks: Derivation[];
  constraints: string[];
  /** Those that can be reached; only the last may have no test. */
  alternatives: Alternative[];
  /** The constant that runs their tests, and the attributes that a value may hold for those. */
  chooser?: { name: string; tag: TagBinding; attributes: AttributeBinding[] };
  /** The list to take out of the content, where the element is flattened. */
  flattened: Field | undefined;
}

export interface Alternative {
  condition: XPath | undefined;
  content: ElementContent;
  type: TsType;
}

/** A union of `{ kind, value }`, and the model that reads and writes it. */
export interface ItemSet {
  id: Identifier;
  model: Identifier;
  docs: Docs;
  term: ItemTerm;
}

export interface ItemMember {
  kind: 'member';
  itemKind: string;
  element: ElementBinding;
}

export type ItemLeaf = ItemMember | { kind: 'wildcard'; wildcard: WildcardBinding } | { kind: 'set'; set: ItemSet };

export type ItemTerm =
  | ItemLeaf
  | { kind: 'sequence' | 'choice' | 'all'; terms: ItemTerm[] }
  | { kind: 'repeat'; min: number; max: number; term: ItemTerm };

export interface WildcardBinding {
  id: Identifier;
  wildcard: Wildcard;
}

/** A global element that gets functions of its own. */
export interface Root {
  name: QName;
  /** What follows `parse` and `serialize` in their names. */
  stem: string;
  parse: string;
  serialize: string;
  element: ElementBinding;
  docs: Docs;
}

export interface NamedTypeBinding {
  /** A built-in type goes by its local name. */
  tag: TagBinding | string;
  base: TagBinding | string;
  derivation: Derivation;
  content: ElementContent;
  members: (TagBinding | string)[];
}

export interface Validation {
  isVersion11: boolean;
  /** Those of a simple type have no context item. */
  assertions: { name: string; tests: XPath[]; hasContext: boolean }[];
  abstractElements: TagBinding[];
  attributes: { tag: TagBinding; codec: Codec }[];
  types: NamedTypeBinding[];
  constraints: { name: string; constraint: IdentityConstraint; refer: string | undefined }[];
}
