import type { ElementRules } from '../content/complex-type.js';
import type { QName, Unknown, UnknownContent, XmlAttribute, XmlElement } from '../data.js';
import { limitMessage } from '../limits.js';
import type { Spelling } from '../xml/spelling.js';
import { END, type Tag } from '../xml/tag.js';
import { isXmlName, TreeWriter } from '../xml/tree-writer.js';
import type { LineBreaks } from './line-breaks.js';
import { NameWriter } from './name-writer.js';
import { Restorer } from './restorer.js';

/** The part of the writer that starts and ends elements, indents them, and puts `$unknown` back in its place. */
export class ElementWriter extends NameWriter {
  /** The root's name. Its start tag is made last, when the namespaces in use are known. */
  rootName = '';
  /** Undefined with no `indent`, and where white space is data. */
  lineBreaks: LineBreaks | undefined = undefined;
  /** The name of the last start tag. */
  opened: Spelling | undefined = undefined;
  /** What the open element's declaration adds to its type. */
  declaration: ElementRules | undefined = undefined;
  /** The first `writtenCount` are the open element's attributes. */
  protected readonly written: QName[] = [END];
  protected writtenCount = 0;
  /** The depth of the element whose children the last line break stood among. */
  private brokenDepth = -1;
  private treeWriter: TreeWriter | undefined = undefined;

  /** Has what reading kept beside the open element's fields written back. */
  restore(unknown: Unknown): void {
    this.ownNotes().restorer = new Restorer(unknown);
  }

  get trees(): TreeWriter {
    return (this.treeWriter ??= new TreeWriter(this, this.prefixes, this.limits, true));
  }

  get restorer(): Restorer | undefined {
    return this.notedDepth === this.depth ? this.notes!.restorer : undefined;
  }

  protected startElement(tag: Tag, value: unknown): Spelling {
    const { depth } = this;
    const leaf = this.notedDepth === depth ? this.passNotedChild(tag.local) : undefined;
    const known = this.spell(tag);
    const spelling = known !== undefined ? known : this.spellUndeclared(tag);
    if (depth === 0) {
      this.rootName = spelling.name;
      this.skipName();
    } else {
      if (this.lineBreaks !== undefined) this.breakLine(depth);
      this.put(spelling);
    }
    this.enter(tag, spelling, value);
    if (known === undefined && spelling.prefix === '') this.declareHere('', tag.namespace);
    else if (known === undefined) this.prefixes.reserve(spelling.prefix, tag.namespace);
    if (leaf !== undefined) this.restore(leaf);
    return spelling;
  }

  protected enter(tag: Tag, spelling: Spelling, value: unknown): void {
    if (this.path !== undefined) this.path.enter(tag).subject = value;
    if (++this.depth > this.limits.depth) this.failAtDepth();
    this.opened = spelling;
    this.declaration = undefined;
    this.writtenCount = 0;
  }

  protected endElement(spelling: Spelling): void {
    const { depth } = this;
    if (this.notedDepth === depth) this.finishNotes();
    if (this.brokenDepth === depth) this.breakLine(depth - 1);
    this.endTag(spelling);
    this.depth = depth - 1;
    this.path?.leave();
  }

  protected breakLine(depth: number): void {
    this.put(this.lineBreaks!(depth));
    this.brokenDepth = depth;
  }

  /** Writes a child that a wildcard took. */
  putTree(element: XmlElement): void {
    const name = isXmlName(element) ? element : END;
    if (this.notedDepth === this.depth) this.passNotedChild(name.local);
    this.putUntyped(element);
    this.path?.pass(name);
  }

  untypedAttributes(attributes: readonly XmlAttribute[]): void {
    this.trees.attributes(attributes, this.written.slice(0, this.writtenCount), this.defaultNamespace);
    for (const attribute of attributes) if (isXmlName(attribute)) this.written[this.writtenCount++] = attribute;
  }

  /** Writes text of the open element, among whatever `$unknown` has for it. */
  ownText(text: string): void {
    const { restorer } = this;
    if (restorer === undefined) return this.putText(text);
    restorer.holdsText = true;
    this.putUnknown([]);
    for (const part of restorer.interleave(text)) {
      if (typeof part === 'string') this.putText(part);
      else this.putUnknown([part]);
    }
  }

  protected putText(text: string): void {
    this.characters(text, this.opened);
  }

  private passNotedChild(local: string): Unknown | undefined {
    const { restorer } = this;
    if (restorer !== undefined) this.putUnknown(restorer.takeDue());
    return restorer?.passChild(local);
  }

  private finishNotes(): void {
    const { restorer } = this;
    restorer?.turns?.writeAll();
    if (restorer !== undefined) this.putUnknown(restorer.takeRest());
    this.dropNotes();
  }

  private putUnknown(pieces: UnknownContent[]): void {
    const { restorer, lineBreaks } = this;
    // Unknown attributes come after the known ones, so that one which repeats a known one is noticed.
    const attributes = restorer!.takeAttributes();
    if (attributes !== undefined) this.untypedAttributes(attributes);
    if (restorer!.holdsText) this.lineBreaks = undefined;
    for (const { node } of pieces) {
      if (typeof node === 'string') this.characters(node);
      else this.putUntyped(node);
    }
    this.lineBreaks = lineBreaks;
  }

  private putUntyped(element: XmlElement): void {
    if (this.lineBreaks !== undefined) this.breakLine(this.depth);
    this.trees.element(element, this.defaultNamespace);
  }

  private failAtDepth(): never {
    const seen = new Set<unknown>();
    const repeated = (this.path?.levels ?? []).findIndex(
      ({ subject }) => typeof subject === 'object' && seen.size === seen.add(subject).size,
    );
    if (repeated < 0) this.fail('limit-exceeded', limitMessage(this.limits, 'depth'));
    this.fail('circular-reference', 'Found an object that contains itself', repeated);
  }
}
