import { quote, type Issue, type IssueCode } from '../errors.js';
import type { ReadOptions } from '../read/read-options.js';
import { Reader } from '../read/reader.js';
import type { SimpleType } from '../values/simple-type.js';
import { printPath } from '../xml/element-path.js';
import { END, type Tag } from '../xml/tag.js';
import type { SchemaIndex } from './declarations.js';
import { IdentityChecker, type OpenElements, type TypedValue } from './identity.js';

const NO_VALUES: readonly TypedValue[] = [];

/** The part of the validator that checks IDs and keys, which is all that it keeps of a document. */
export class IdentityReader extends Reader implements OpenElements {
  readonly tags: Tag[] = [END];
  protected readonly schema: SchemaIndex;
  /** How much of the document came before `source`. */
  protected origin = 0;
  /** Set within what a wildcard skips, which keys do not see. */
  protected isSkipping = false;
  private readonly keys: IdentityChecker;
  /** The values of the open elements, by depth, while a key may ask for them. */
  private readonly values: (TypedValue[] | undefined)[] = [undefined];
  private readonly ids = new Map<string, number>();
  /** References to IDs that had not come yet, by element and ID. */
  private readonly forwardReferences = new Map<string, { id: string; issueAt: ReturnType<OpenElements['bookmark']> }>();

  constructor(source: string, schema: SchemaIndex, options: ReadOptions) {
    super(source, options);
    this.keepsValues = false;
    this.schema = schema;
    this.keys = new IdentityChecker(schema.constraints, this);
  }

  get identity(): number {
    return this.origin + this.path.open.start;
  }

  bookmark(): (code: IssueCode, message: string) => Issue {
    const [step, start] = [this.path.stepAt(), this.path.open.start];
    return (code, message) => this.issueAt(code, message, start, printPath(step));
  }

  override raise(issue: Issue): void {
    super.raise(issue);
  }

  override identify(...names: string[]): void {
    for (const name of names) this.keys.begin(name);
  }

  override attributeOr<T>(tag: Tag, type: SimpleType<T>, fallback: T): T {
    if (this.isOfInterest(type) && this.indexOf(tag) < 0) this.note(tag, type, fallback);
    return super.attributeOr(tag, type, fallback);
  }

  override leave(): void {
    if (this.keys.scopes.length > 0 && !this.isPlanning && !this.isSkipping)
      this.keys.leave(this.values[this.depth] ?? NO_VALUES);
    super.leave();
  }

  protected checkReferences(): void {
    for (const { id, issueAt } of this.forwardReferences.values())
      if (!this.ids.has(id))
        this.raise(issueAt('dangling-reference', `Found a reference to ${quote(id)}, which is no element's ID`));
  }

  protected override readStartTag(start: number): void {
    super.readStartTag(start);
    this.tags[this.depth] = this.tag;
    this.values[this.depth] = undefined;
  }

  protected override backTo(position: number, depth: number, issueCount: number): void {
    super.backTo(position, depth, issueCount);
    this.keys.dropBelow(depth);
  }

  override noteNil(): void {
    this.note(undefined, undefined, null);
  }

  override parseAttribute<T>(index: number, type: SimpleType<T>): T {
    const { tag } = this.attributes[index]!;
    const issueCount = this.issues.length;
    const value = super.parseAttribute(index, type);
    if (this.isOfInterest(type)) this.note(tag, this.issues.length === issueCount ? type : undefined, value);
    return value;
  }

  protected override readContent<T>(type: SimpleType<T>): T {
    const issueCount = this.issues.length;
    const value = super.readContent(type);
    if (this.isOfInterest(type)) this.note(undefined, this.issues.length === issueCount ? type : undefined, value);
    return value;
  }

  protected isOfInterest(type: SimpleType<unknown>): boolean {
    return type.isIdFree === false || this.keys.isWatching;
  }

  protected note(attribute: Tag | undefined, type: SimpleType<unknown> | undefined, value: unknown): void {
    if (this.keys.isWatching) (this.values[this.depth] ??= []).push({ attribute, type, value });
    if (type === undefined || type.isIdFree) return;
    const start = this.path.open.start;
    // In XSD 1.1, an element of type ID identifies its parent.
    const ownerDepth = attribute === undefined && this.schema.isVersion11 ? this.depth - 1 : this.depth;
    const owner = this.origin + this.path.levels[ownerDepth]!.start;
    for (const atom of type.atoms(value)) {
      const id = atom.value as string;
      if (atom.builtin === 'IDREF') {
        if (!this.ids.has(id)) this.forwardReferences.set(`${this.identity} ${id}`, { id, issueAt: this.bookmark() });
      } else if (atom.builtin === 'ID' && ownerDepth > 0) {
        if ((this.ids.get(id) ?? owner) === owner) this.ids.set(id, owner);
        else
          this.report(
            'duplicate-id',
            `Found the ID ${quote(id)} again`,
            start,
            attribute ? `/@${attribute.local}` : '',
          );
      } else if (atom.builtin === 'ENTITY' && !this.doctype?.unparsedEntities.has(id)) {
        const message = `Found ${quote(id)}, expected an unparsed entity that the DOCTYPE declares`;
        this.report('dangling-reference', message, start);
      }
    }
  }
}
