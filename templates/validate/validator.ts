import { declareRules, type TypeInfo } from '../content/complex-type.js';
import { admits, type Namesake, type Wildcard } from '../content/wildcard.js';
import type { XmlElement } from '../data.js';
import { quote, XmlError, type Issue } from '../errors.js';
import { readMember } from '../read/items.js';
import { layoutOf } from '../read/layout.js';
import { CONTENT_IN_NIL, takeNil } from '../read/nil.js';
import { readAndReport, readDocument, takeLocations, textOf } from '../read/parse.js';
import type { ReadOptions, Source } from '../read/read-options.js';
import type { Read } from '../read/reader.js';
import { peek } from '../read/renames.js';
import { readPresetTree } from '../read/trees.js';
import { Preset } from '../values/presets.js';
import { Fault, NO_SCOPE, type SimpleType } from '../values/simple-type.js';
import { END, isInstanceAttribute, XSI_NIL, XSI_TYPE } from '../xml/tag.js';
import { passes } from './constraints.js';
import { schemaIndexOf, type Declarations, type NamedType } from './declarations.js';
import { IdentityReader } from './identity-reader.js';

export type ValidateOptions = Pick<ReadOptions, 'limits' | 'entities'>;

const LAX: Wildcard = { process: 'lax' };
const NO_TREE: XmlElement = { namespace: '', local: '', attributes: [], children: [] };

/** Adds to reading what needs the whole schema: wildcards' content, and any `xsi:type`. Values are thrown away. */
export class Validator extends IdentityReader {
  validate(): void {
    const { elements } = this.schema;
    if (elements.find(this.tag) === undefined && peek(this, XSI_TYPE) !== undefined) {
      takeLocations(this);
      this.assess({ process: 'strict' });
    } else readDocument(this, elements, {});
    this.checkReferences();
  }

  /** A compiled function only needs to know that there was a child. */
  override child<T>(read: Read<T>): T {
    const value = this.readElement(read);
    this.next();
    return this.keepsValues ? value : (NO_TREE as T);
  }

  override children(type: TypeInfo): void {
    if (this.schema.isVersion11 && !this.isEmpty && layoutOf(type).slots.length === 0) {
      const { position } = this;
      if (/^[ \t\n\r]+$/.test(this.readText()) && this.isAtEndTag())
        this.report('unexpected-text', `Found white space in <${this.tag.local}>, which must be empty`, this.start);
      this.position = position;
    }
    super.children(type);
  }

  override assessAttributes(wildcard: Wildcard): void {
    for (let i = 0; i < this.attributeCount && wildcard.process !== 'skip'; i++) {
      const tag = this.attributes[i]!.tag;
      if (tag === END || isInstanceAttribute(tag) || !admits(wildcard, tag)) continue;
      const type = this.schema.attributes.get(tag);
      if (type !== undefined) this.parseAttribute(i, type);
      else if (wildcard.process === 'strict')
        this.reportAt(i, 'unknown-attribute', `Found the attribute ${tag.local}, which the schema does not declare`);
    }
  }

  override simple<T>(declared: SimpleType<T>): T {
    if (this.unreadCount === 0) return super.simple(declared);
    const { preset, blocks = [] } = this.declaration ?? {};
    const actual = this.takeType((type) => this.schema.derives(type, declared, blocks));
    if (actual === undefined) return super.simple(declared);
    const text = preset && declared.format(preset.value as T, NO_SCOPE);
    return this.readAs(actual, typeof text === 'string' ? text : undefined) as T;
  }

  override assessAnyType(isNillable: boolean): XmlElement {
    const { start } = this;
    const { preset, blocks = [] } = this.declaration ?? {};
    const actual = this.takeType(
      (type) =>
        !this.schema.ancestry(type).some(({ base, derivation = 'restriction' }) => base && blocks.includes(derivation)),
    );
    const nilIndex = this.indexOf(XSI_NIL);
    if (nilIndex >= 0 && !isNillable)
      this.reportAt(nilIndex, 'invalid-nil', 'Found xsi:nil on an element that is not nillable');
    const isNil = takeNil(this);
    if (isNil && this.hasContent()) this.report('invalid-nil', CONTENT_IN_NIL, start);
    if (isNil && actual?.simple !== undefined) this.finishNil();
    else if (!isNil && (actual?.read ?? actual?.simple) !== undefined)
      this.readAs(actual!, preset?.value as string | undefined);
    else if (preset?.same !== undefined) return readPresetTree(this, preset);
    else this.assessInside();
    return NO_TREE;
  }

  override assessWildcard(wildcard: Wildcard): XmlElement {
    this.isSkipping = wildcard.process === 'skip';
    if (this.isSkipping) this.skip();
    else this.readElement(() => this.assess(wildcard));
    this.isSkipping = false;
    return NO_TREE;
  }

  private hasContent(): boolean {
    const { position } = this;
    const hasContent = !this.isEmpty && (this.readText() !== '' || !this.isAtEndTag());
    this.position = position;
    return hasContent;
  }

  /** Checks an element that a wildcard matched against its global declaration or its `xsi:type`. */
  private assess({ process, namesakes }: Wildcard): void {
    const { tag, start, schema } = this;
    const namesake = namesakes?.find(({ name }) => passes(name, tag));
    if (namesake !== undefined && !this.fitsTypeOf(namesake))
      this.report(
        'invalid-type',
        `Found <${tag.local}> of a type that does not derive from that of its declared sibling`,
        start,
      );
    const member = schema.elements.find(tag);
    if (member !== undefined) return void readMember(this, member);
    if (schema.abstractElements.includes(tag))
      this.report('unknown-element', `Found <${tag.local}>, which is abstract`, start);
    else if (process === 'strict' && peek(this, XSI_TYPE) === undefined) {
      this.report(
        'unknown-element',
        `Found <${tag.local}>, which the schema does not declare; add the schema of its namespace to the inputs`,
        start,
      );
    }
    const nilIndex = this.indexOf(XSI_NIL);
    if (nilIndex >= 0) this.attributes[nilIndex]!.tag = END;
    this.assessAnyType(false);
  }

  private fitsTypeOf({ fitsGlobal, types }: Namesake): boolean {
    const index = this.indexOf(XSI_TYPE);
    const type = index < 0 ? undefined : this.schema.types.get(this.typeNameAt(index));
    return type === undefined
      ? fitsGlobal
      : this.schema.ancestry(type).some(({ name }) => types.some((one) => passes(one, name)));
  }

  /** Ends a nil element whose `xsi:type` is simple, and so allows no attributes. */
  private finishNil(): void {
    for (let i = 0; i < this.attributeCount; i++) {
      const tag = this.attributes[i]!.tag;
      if (tag !== END && !isInstanceAttribute(tag))
        this.reportAt(i, 'unknown-attribute', `Found the attribute ${tag.local} on an element of a simple type`);
    }
    this.skip();
  }

  /** Checks what the schema declares among the open element's attributes and children. */
  private assessInside(): void {
    this.assessAttributes(LAX);
    while (!this.isEmpty) {
      this.readText();
      this.readTag(this.position);
      if (this.tag === END) break;
      this.assessWildcard(LAX);
    }
    this.leave();
  }

  /** Reads by the type that `xsi:type` named. A default is text again, since that type may hold it otherwise. */
  private readAs({ simple, read }: NamedType, presetText: string | undefined): unknown {
    const same = this.declaration?.preset?.same;
    if (simple === undefined) return read!(this);
    const value = presetText === undefined ? undefined : simple.parse(presetText, this);
    if (value instanceof Fault && same !== undefined) {
      this.report(value.code, `The fixed value ${quote(presetText!)} is not ${value.expected}`, this.start);
    }
    if (value instanceof Fault) this.forgetDeclaration();
    else if (value !== undefined) declareRules(this, { preset: new Preset(value, same) });
    return super.simple(simple);
  }

  /** Takes the open element's `xsi:type`, where it has one that is known and `fits`. */
  private takeType(fits: (type: NamedType) => boolean): NamedType | undefined {
    const index = this.indexOf(XSI_TYPE);
    if (index < 0) return undefined;
    const name = this.typeNameAt(index);
    const type = name && this.schema.types.get(name);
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

  private reportAt(index: number, code: Issue['code'], message: string): void {
    this.report(code, message, this.attributes[index]!.start, `/@${this.attributes[index]!.name.local}`);
  }
}

/** Every issue that a validator finds, in document order. `open` makes it, with the options that it is given. */
export function findIssues(open: (options: ReadOptions) => Validator, options: ValidateOptions): Issue[] {
  const issues: Issue[] = [];
  const onIssue = ({ code, message, path, line, column }: Issue): void =>
    void issues.push({ code, message, path, line, column });
  try {
    readAndReport(open({ ...options, onIssue }), (validator) => validator.validate());
  } catch (error) {
    if (!(error instanceof XmlError)) throw error;
    const { code, reason: message, path, line, column } = error;
    onIssue({ code, message, path, line, column });
  }
  return issues.sort((a, b) => a.line - b.line || a.column - b.column);
}

export function validate(source: Source, declare: () => Declarations, options: ValidateOptions = {}): Issue[] {
  const schema = schemaIndexOf(declare);
  return findIssues((reading) => new (schema.withAssertions(Validator))(textOf(source), schema, reading), options);
}
