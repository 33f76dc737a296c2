import type { Derivation } from '../content/complex-type.js';
import type { ContentModel, ElementMember } from '../content/content-model.js';
import { admits, type Wildcard } from '../content/wildcard.js';
import type { XmlAttribute, XmlElement } from '../data.js';
import { describeValue, quote, XmlError, type Issue } from '../errors.js';
import type { OutlineNode } from '../read/outline.js';
import { readDocument, readWith, takeLocations, textOf } from '../read/parse.js';
import type { ReadOptions, Source } from '../read/read-options.js';
import type { Read } from '../read/reader.js';
import { TolerantReader } from '../read/tolerant-reader.js';
import { readTree } from '../xml/tree-reader.js';
import { valueKey } from '../values/equality.js';
import { Fault, NO_SCOPE, type SimpleType } from '../values/simple-type.js';
import { END, isInstanceAttribute, XSI_NIL, XSI_TYPE, type Tag } from '../xml/tag.js';
import { checkIdentities, type Constraint, type FieldValue, type KeyScope, type NodeValues } from './identity.js';

/** A type that `xsi:type` can name. It has `simple` or `read`, but for anyType, which has neither. */
export interface NamedType {
  readonly name: Tag;
  readonly base?: Tag;
  readonly derivation?: Derivation;
  readonly simple?: SimpleType<unknown>;
  readonly read?: Read<unknown>;
  /** The named members of a union. */
  readonly members?: readonly Tag[];
}

export type GlobalAttribute = [Tag, SimpleType<unknown>];
export type NamedConstraint = [string, Constraint];

/** The global declarations of a schema, which only full validation looks things up in. */
export interface Declarations {
  readonly elements: ContentModel;
  readonly abstractElements: readonly Tag[];
  readonly attributes: readonly GlobalAttribute[];
  readonly types: readonly NamedType[];
  readonly constraints: readonly NamedConstraint[];
}

const LAX: Wildcard = { process: 'lax' };

/** Declarations, ready for look-up. Types are found by their tags, and simple ones also by their codecs. */
interface Index extends Omit<Declarations, 'attributes' | 'constraints' | 'types'> {
  attributes: Map<Tag, SimpleType<unknown>>;
  constraints: Map<string, Constraint>;
  types: Map<unknown, NamedType>;
}

const indexes = /* @__PURE__ */ new WeakMap<() => Declarations, Index>();

function indexOf(declare: () => Declarations): Index {
  if (!indexes.has(declare)) {
    const declarations = declare();
    const types = new Map(
      declarations.types.flatMap((type): [unknown, NamedType][] => [
        [type.name, type],
        [type.simple, type],
      ]),
    );
    indexes.set(declare, {
      ...declarations,
      attributes: new Map(declarations.attributes),
      constraints: new Map(declarations.constraints),
      types,
    });
  }
  return indexes.get(declare)!;
}

/** Stands in for an invalid value, so that its key is not reported as missing too. */
function unlikeAnyOther({ start }: OutlineNode, value: unknown): FieldValue {
  return { key: () => `invalid ${start}`, show: () => describeValue(value) };
}

export type ValidateOptions = Pick<ReadOptions, 'limits'>;

/** Adds to reading what needs the whole schema or the whole document. The values that it reads are thrown away. */
class Validator extends TolerantReader {
  private readonly declarations: Index;
  private readonly values = new Map<OutlineNode, NodeValues>();
  private readonly scopes: KeyScope[] = [];
  private readonly ids = new Map<string, OutlineNode>();
  private readonly references: { id: string; node: OutlineNode }[] = [];
  /** Where the last element of anyType starts whose declaration is nillable. */
  private nillableAt = -1;

  constructor(source: string, declarations: Index, options: ReadOptions) {
    super(source, options);
    this.declarations = declarations;
  }

  validate(): void {
    const { elements, constraints } = this.declarations;
    if (elements.find(this.tag) === undefined && this.peek(XSI_TYPE) !== undefined) {
      takeLocations(this);
      this.assess({ process: 'strict' });
    } else readDocument(this, elements, {});
    for (const { id, node } of this.references) {
      if (!this.ids.has(id))
        this.report('dangling-reference', `Found a reference to ${quote(id)}, which is no element's ID`, node.start);
    }
    checkIdentities(this.scopes, constraints, this.values, (code, message, node) =>
      this.report(code, message, node.start),
    );
  }

  override identify(...names: string[]): void {
    for (const name of names) this.scopes.push({ name, node: this.node });
  }

  override attributeOr<T>(tag: Tag, type: SimpleType<T>, fallback: T): T {
    if (this.indexOf(tag) < 0) this.note(this.node, tag, type, fallback);
    return super.attributeOr(tag, type, fallback);
  }

  override anyAttributes(wildcard: Wildcard): XmlAttribute[] {
    for (let i = 0; i < this.attributeCount && wildcard.process !== 'skip'; i++) {
      const tag = this.attributes[i]!.tag;
      if (tag === END || isInstanceAttribute(tag) || !admits(wildcard, tag)) continue;
      const type = this.declarations.attributes.get(tag);
      if (type !== undefined) this.parseAttribute(i, type);
      else if (wildcard.process === 'strict')
        this.reportAt(i, 'unknown-attribute', `Found the attribute ${tag.local}, which the schema does not declare`);
    }
    return super.anyAttributes(wildcard);
  }

  override simple<T>(declared: SimpleType<T>): T {
    const { preset, blocks } = this;
    const actual = this.takeType((type) => this.derives(type, declared, blocks));
    if (actual === undefined) return super.simple(declared);
    const text = preset && declared.format(preset.value as T, NO_SCOPE);
    return this.readAs(actual, typeof text === 'string' ? text : undefined) as T;
  }

  override anyType(): XmlElement {
    const { preset, blocks, node } = this;
    const actual = this.takeType(
      (type) =>
        !this.ancestry(type).some(({ base, derivation = 'restriction' }) => base && blocks.includes(derivation)),
    );
    const nilIndex = this.indexOf(XSI_NIL);
    if (nilIndex >= 0 && !this.mayBeNil)
      this.reportAt(nilIndex, 'invalid-nil', 'Found xsi:nil on an element that is not nillable');
    const isNil = this.takeNil();
    if (isNil && (node.textLength > 0 || node.children.length > 0))
      this.report('invalid-nil', 'Found content in an element that is nil', node.start);
    if (isNil && actual?.simple !== undefined) this.finishNil();
    else if (!isNil && (actual?.read ?? actual?.simple) !== undefined)
      this.readAs(actual!, preset?.value as string | undefined);
    else if (preset?.same !== undefined) return super.anyType();
    else this.assessInside();
    return { namespace: '', local: '', attributes: [], children: [] };
  }

  override nillableAnyType(): XmlElement | null {
    this.nillableAt = this.start;
    return this.anyType();
  }

  protected override takeNil(): boolean {
    const isNil = super.takeNil();
    if (isNil) this.valuesOf(this.node).own = null;
    return isNil;
  }

  protected override readWildcard(wildcard: Wildcard): XmlElement {
    if (wildcard.process === 'skip') return readTree(this);
    this.assess(wildcard);
    return { namespace: '', local: '', attributes: [], children: [] };
  }

  protected override parseAttribute<T>(index: number, type: SimpleType<T>): T {
    const { issueCount } = this;
    const tag = this.attributes[index]!.tag;
    const value = super.parseAttribute(index, type);
    if (this.issueCount === issueCount) this.note(this.node, tag, type, value);
    else this.valuesOf(this.node).attributes.push([tag, unlikeAnyOther(this.node, value)]);
    return value;
  }

  protected override readContent<T>(type: SimpleType<T>): T {
    const { issueCount, node } = this;
    const value = super.readContent(type);
    if (this.issueCount === issueCount) this.note(node, undefined, type, value);
    else this.valuesOf(node).own = unlikeAnyOther(node, value);
    return value;
  }

  private get mayBeNil(): boolean {
    return this.nillableAt === this.start;
  }

  private get node(): OutlineNode {
    return this.outline.startingAt(this.start);
  }

  /** Checks an element that a wildcard matched against its global declaration or its `xsi:type`. */
  private assess({ process }: Wildcard): void {
    const { tag, start, declarations } = this;
    const member = declarations.elements.find(tag) as ElementMember | undefined;
    if (member !== undefined) return void member.read(this);
    if (declarations.abstractElements.includes(tag))
      this.report('unknown-element', `Found <${tag.local}>, which is abstract`, start);
    else if (process === 'strict' && this.peek(XSI_TYPE) === undefined) {
      this.report(
        'unknown-element',
        `Found <${tag.local}>, which the schema does not declare; add the schema of its namespace to the inputs`,
        start,
      );
    }
    const nilIndex = this.indexOf(XSI_NIL);
    if (nilIndex >= 0) this.attributes[nilIndex]!.tag = END;
    this.anyType();
  }

  /** Ends a nil element whose `xsi:type` is simple, and so allows no attributes. */
  private finishNil(): void {
    const { end } = this.node;
    for (let i = 0; i < this.attributeCount; i++) {
      const tag = this.attributes[i]!.tag;
      if (tag !== END && !isInstanceAttribute(tag))
        this.reportAt(i, 'unknown-attribute', `Found the attribute ${tag.local} on an element of a simple type`);
    }
    if (!this.isEmpty) this.position = end;
    this.leave();
  }

  /** Checks what the schema declares among the open element's attributes and children. */
  private assessInside(): void {
    const { node } = this;
    this.anyAttributes(LAX);
    for (const child of node.children) {
      this.readTag(child.start);
      this.assess(LAX);
    }
    if (!this.isEmpty) this.position = node.end;
    this.leave();
  }

  /** Reads by the type that `xsi:type` named. A default is text again, since that type may hold it otherwise. */
  private readAs({ simple, read }: NamedType, presetText: string | undefined): unknown {
    const same = this.preset?.same;
    if (simple === undefined) return read!(this);
    const value = presetText === undefined ? undefined : simple.parse(presetText, this);
    if (value instanceof Fault && same !== undefined) {
      this.report(value.code, `The fixed value ${quote(presetText!)} is not ${value.expected}`, this.start);
    }
    if (value instanceof Fault) this.forgetDeclaration();
    else if (same !== undefined) this.fixTo(value, same);
    else if (value !== undefined) this.defaultTo(value);
    return super.simple(simple);
  }

  /** Takes the open element's `xsi:type`, where it has one that is known and `fits`. */
  private takeType(fits: (type: NamedType) => boolean): NamedType | undefined {
    const index = this.indexOf(XSI_TYPE);
    if (index < 0) return undefined;
    const name = this.typeNameAt(index);
    const type = name && this.declarations.types.get(name);
    const isUsable = type !== undefined && fits(type);
    if (!isUsable) {
      const expected =
        type === undefined ? 'a type that the schema declares' : 'a type that may stand for the declared one';
      this.reportAt(
        index,
        'invalid-type',
        `Found xsi:type=${quote(this.attributes[index]!.value)}, expected ${expected}`,
      );
    }
    this.attributes[index]!.tag = END;
    return isUsable ? type : undefined;
  }

  private ancestry(type: NamedType): NamedType[] {
    const base = type.base && this.declarations.types.get(type.base);
    return base === undefined ? [type] : [type, ...this.ancestry(base)];
  }

  private derives(type: NamedType, declared: SimpleType<unknown>, blocks: readonly Derivation[]): boolean {
    const target = this.declarations.types.get(declared);
    const ancestry = this.ancestry(type);
    if (target === undefined) return ancestry.some(({ simple }) => simple !== undefined);
    const steps = ancestry.findIndex(({ name }) => name === target.name || target.members?.includes(name));
    return (
      steps >= 0 && !ancestry.slice(0, steps).some(({ derivation = 'restriction' }) => blocks.includes(derivation))
    );
  }

  private reportAt(index: number, code: Issue['code'], message: string): void {
    this.report(code, message, this.attributes[index]!.start, `/@${this.attributes[index]!.name.local}`);
  }

  private valuesOf(node: OutlineNode): NodeValues {
    let values = this.values.get(node);
    if (values === undefined) this.values.set(node, (values = { attributes: [] }));
    return values;
  }

  /** Records an attribute's value, or with no `tag` an element's own. */
  private note<T>(node: OutlineNode, tag: Tag | undefined, type: SimpleType<T>, value: T): void {
    if (this.scopes.length > 0) {
      const field: FieldValue = { key: () => valueKey(type, value), show: () => describeValue(value) };
      if (tag === undefined) this.valuesOf(node).own = field;
      else this.valuesOf(node).attributes.push([tag, field]);
    }
    for (const atom of type.atoms(value)) {
      const id = atom.value as string;
      if (atom.builtin === 'IDREF') this.references.push({ id, node });
      else if (atom.builtin === 'ENTITY' && !this.doctype?.unparsedEntities.has(id)) {
        this.report(
          'dangling-reference',
          `Found ${quote(id)}, expected an unparsed entity that the DOCTYPE declares`,
          node.start,
        );
      } else if (atom.builtin === 'ID') {
        if ((this.ids.get(id) ?? node) !== node)
          this.report('duplicate-id', `Found the ID ${quote(id)} again`, node.start, tag ? `/@${tag.local}` : '');
        this.ids.set(id, node);
      }
    }
  }
}

/** Every issue in a document, in document order. */
export function validate(source: Source, declare: () => Declarations, options: ValidateOptions = {}): Issue[] {
  const issues: Issue[] = [];
  const onIssue = ({ code, message, path, line, column }: Issue): void =>
    void issues.push({ code, message, path, line, column });
  try {
    readWith(new Validator(textOf(source), indexOf(declare), { ...options, onIssue }), (validator) =>
      validator.validate(),
    );
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const { code, reason: message, path, line, column } = error;
    onIssue({ code, message, path, line, column });
  }
  return issues.sort((a, b) => a.line - b.line || a.column - b.column);
}
