/** A schema with every reference resolved and every derivation worked out. It knows nothing of TypeScript. */
import type { Derivation } from '../../templates/content/complex-type.js';
import type { Namesake, Wildcard } from '../../templates/content/wildcard.js';
import type { Constraint } from '../../templates/validate/constraints.js';
import type { QName } from '../../templates/xml/tag.js';
import type { Position } from '../common/diagnostics.js';
import type { XPath } from './xpath/model.js';

export type { Derivation, QName, Wildcard };

export interface Schema {
  /** Every type but the built-in ones, named or not. */
  types: TypeDefinition[];
  elements: ElementDeclaration[];
  attributes: AttributeDeclaration[];
  constraints: IdentityConstraint[];
  namespaces: Map<string, NamespaceInfo>;
  hasUnqualifiedElements: boolean;
  /** Whether it uses anything that XSD 1.1 added. */
  isVersion11: boolean;
}

export interface NamespaceInfo {
  /** The prefixes that the schema's files bind to it, the most telling first. */
  prefixes: string[];
  /** Whether its own file writes it as the default namespace. */
  isDefault: boolean;
  /** How many imports lie between it and the inputs. */
  distance: number;
  /** Whether a schema of another namespace imports it. */
  isImported: boolean;
}

export interface Component {
  at: Position | undefined;
  documentation: string | undefined;
}

/** Text from the schema that stands for a value. */
export interface Lexical {
  text: string;
  prefixes: ReadonlyMap<string, string>;
  at: Position | undefined;
}

/** A default or fixed value. */
export interface Preset extends Lexical {
  isFixed: boolean;
}

/** What an anonymous type is declared in. */
export interface Owner {
  name: string;
  kind: 'element' | 'attribute' | 'part' | 'redefined';
  /** The type or the named group around that; none for a global declaration. */
  parent: TypeDefinition | string | undefined;
}

interface TypeBase extends Component {
  name: QName | undefined;
  namespace: string;
  owner: Owner | undefined;
  final: string[];
  /** Its own XSD 1.1 assertions. */
  assertions: XPath[];
}

export interface Facet extends Lexical {
  name: string;
  isFixed: boolean;
  documentation: string | undefined;
}

export interface SimpleType extends TypeBase {
  kind: 'simple';
  isBuiltin: boolean;
  /** None for anySimpleType. */
  base: SimpleType | undefined;
  /** Set on the type that declares the list or the union, not on its restrictions. */
  item?: SimpleType;
  members?: SimpleType[];
  /** Its own, beyond those of its base. */
  facets: Facet[];
}

export type Content =
  | { kind: 'simple'; type: SimpleType }
  | { kind: 'elements'; particle: Particle | undefined; isMixed: boolean; open: OpenContent | undefined };

export interface OpenContent {
  mode: 'interleave' | 'suffix';
  wildcard: WildcardDeclaration;
}

export interface ComplexType extends TypeBase {
  kind: 'complex';
  /** None for anyType. */
  base: TypeDefinition | undefined;
  derivation: Derivation;
  isAbstract: boolean;
  block: Derivation[];
  /** These three include what is inherited. */
  content: Content;
  attributes: AttributeUse[];
  anyAttribute: WildcardDeclaration | undefined;
  /** What an extension appends to its base's content. */
  appended: Particle | undefined;
}

export type TypeDefinition = SimpleType | ComplexType;

export interface Particle {
  min: number;
  max: number;
  term: ElementDeclaration | ModelGroup | WildcardDeclaration;
  at: Position | undefined;
  /** That of a reference, which is more to the point than the declaration's own. */
  documentation?: string | undefined;
}

export interface ModelGroup {
  kind: 'sequence' | 'choice' | 'all';
  particles: Particle[];
  /** Set where it is a named group. */
  name: QName | undefined;
  documentation: string | undefined;
}

export interface WildcardDeclaration extends Wildcard {
  kind: 'wildcard';
  /** XSD 1.1's ##definedSibling. */
  exceptsSiblings?: boolean;
  /** Those of `exceptNames` that are there only for XSD 1.1's ##defined. */
  definedNames?: QName[];
  namesakes?: readonly Namesake[];
}

export interface ElementDeclaration extends Component {
  kind: 'element';
  name: QName;
  type: TypeDefinition;
  isGlobal: boolean;
  /** Whether it is global in an input file, or in one that those include. */
  isEntry: boolean;
  /** Whether it is global in an input file itself. */
  isInInput: boolean;
  isAbstract: boolean;
  isNillable: boolean;
  preset: Preset | undefined;
  block: (Derivation | 'substitution')[];
  /** Whether `block` is written on the element, rather than taken from blockDefault. */
  hasOwnBlock: boolean;
  final: string[];
  heads: ElementDeclaration[];
  /** The elements that may stand where it is referred to: itself unless abstract, and its substitutes. */
  substitutes: ElementDeclaration[];
  constraints: IdentityConstraint[];
  alternatives: TypeAlternative[];
}

export interface TypeAlternative {
  /** None for the default. */
  condition: XPath | undefined;
  type: TypeDefinition;
}

export interface AttributeDeclaration extends Component {
  name: QName;
  type: SimpleType;
  preset: Preset | undefined;
  /** Whether the type alternatives of the elements within its owner see it. */
  isInheritable?: boolean;
}

export interface AttributeUse extends AttributeDeclaration {
  isRequired: boolean;
}

export interface IdentityConstraint extends Omit<Constraint, 'refer'> {
  name: QName;
  refer: IdentityConstraint | undefined;
  at: Position;
}
