import { XmlError, type Issue, type IssueCode } from '../errors.js';
import { limitMessage, limitsFrom, type Limits } from '../limits.js';
import type { WriteScope } from '../values/simple-type.js';
import { printPath, type ElementPath } from '../xml/element-path.js';
import { MarkupWriter } from '../xml/markup-writer.js';
import type { Prefixes } from '../xml/prefixes.js';
import { Spelling, spellingOf } from '../xml/spelling.js';
import type { Tag } from '../xml/tag.js';
import type { Restorer } from './restorer.js';
import type { AnyWriteOptions } from './write-options.js';

/** Thrown where a name in no namespace has to be written as a value, which a default namespace rules out. */
export const NEEDS_NO_DEFAULT = /* @__PURE__ */ new Error('This needs a document with no default namespace');

/** What is known of an open element that is out of the ordinary. Most elements have no notes. */
export interface WriterNotes {
  readonly depth: number;
  readonly outer: WriterNotes | undefined;
  readonly outerDefault: string;
  /** The prefixes that it declares; `''` is the default namespace. */
  readonly declared: string[];
  restorer: Restorer | undefined;
}

/** An attribute with no prefix is spelled the same in any scope. */
const ANY_SCOPE = -1;
let lastScope = 0;

/** The part of the writer that knows where it is: the path, for issues, and the namespaces in scope, for names. */
export class NameWriter extends MarkupWriter implements WriteScope {
  /** Where issues go. They are held back while the document may yet be started again. */
  readonly issues: Issue[] = [];
  declare readonly prefixes: Prefixes;
  /** How many elements are open. */
  depth = 0;
  /** Only an issue needs it, so a document that would stop at its first is written without, and again if it has one. */
  path: ElementPath | undefined = undefined;
  defaultNamespace = '';
  declare readonly options: AnyWriteOptions;
  declare protected readonly limits: Readonly<Limits>;
  /** Those of the innermost element that has any, and its depth, which the usual paths compare with their own. */
  protected notes: WriterNotes | undefined = undefined;
  protected notedDepth = -1;
  /** Differs for every set of bindings, in any document, so that spellings can be cached. */
  private scope = ++lastScope;

  constructor(prefixes: Prefixes, options: AnyWriteOptions) {
    super();
    this.prefixes = prefixes;
    this.options = options;
    this.limits = limitsFrom(options.limits);
    this.defaultNamespace = prefixes.defaultNamespace ?? '';
    prefixes.declarer = this;
  }

  override report(code: IssueCode, message: string, step = ''): void {
    const issue = { code, message, path: printPath(this.path?.stepAt()) + step, line: 0, column: 0 };
    if (this.options.onIssue === undefined) throw new XmlError(issue);
    if (this.issues.length >= this.limits.issues) this.fail('limit-exceeded', limitMessage(this.limits, 'issues'));
    this.issues.push(issue);
  }

  override fail(code: IssueCode, message: string, depth = this.depth): never {
    throw new XmlError({ code, message, path: printPath(this.path?.stepAt(depth)), line: 0, column: 0 });
  }

  deliverIssues(): void {
    if (this.issues.length > 0) for (const issue of this.issues.splice(0)) this.options.onIssue!(issue);
  }

  qualify(namespace: string, local: string): string {
    if (namespace === this.defaultNamespace) return local;
    if (namespace === '') throw NEEDS_NO_DEFAULT;
    return `${this.prefixes.named(namespace)}:${local}`;
  }

  /** For where a default namespace cannot be given up. */
  failUnderDefault(): never {
    this.fail(
      'invalid-value',
      'A name in no namespace cannot be written under a default namespace; give that a prefix',
    );
  }

  /** Declares a prefix in the open start tag, for as long as that element is open. */
  declareHere(prefix: string, namespace: string): void {
    this.ownNotes().declared.push(prefix);
    this.addDeclaration(prefix, namespace);
    if (prefix === '') this.defaultNamespace = namespace;
    this.scope = ++lastScope;
  }

  protected ownNotes(): WriterNotes {
    const { depth } = this;
    if (this.notedDepth !== depth)
      this.notes = { depth, outer: this.notes, outerDefault: this.defaultNamespace, declared: [], restorer: undefined };
    this.notedDepth = depth;
    return this.notes!;
  }

  protected dropNotes(): void {
    const { outer, outerDefault, declared } = this.notes!;
    this.notedDepth = (this.notes = outer)?.depth ?? -1;
    this.defaultNamespace = outerDefault;
    for (const prefix of declared) this.prefixes.undeclare(prefix);
    if (declared.length > 0) this.scope = ++lastScope;
  }

  /** Undefined where the element has to declare its namespace itself. */
  protected spell(tag: Tag): Spelling | undefined {
    const { space } = tag;
    return space.scope === this.scope && space.version === tag.version ? tag.asElement : this.spellAnew(tag);
  }

  /** For an element that declares its namespace. */
  protected spellUndeclared({ namespace, local }: Tag): Spelling {
    return spellingOf(this.prefixes.takesDefault(namespace) ? '' : this.prefixes.choose(namespace), local);
  }

  protected spellAttribute(tag: Tag): Spelling {
    const scope = tag.attributeScope;
    return scope === ANY_SCOPE || scope === this.scope ? tag.asAttribute! : this.spellAttributeAnew(tag);
  }

  private spellAnew(tag: Tag): Spelling | undefined {
    const { namespace, space } = tag;
    if (space.scope !== this.scope) {
      const prefix = namespace === this.defaultNamespace ? '' : this.prefixes.forElement(namespace);
      if (prefix === undefined) return undefined;
      if (prefix !== space.prefix) space.version++;
      space.prefix = prefix;
      space.scope = this.scope;
    }
    if (tag.asElement?.prefix !== space.prefix) tag.asElement = spellingOf(space.prefix, tag.local);
    tag.version = space.version;
    return tag.asElement;
  }

  private spellAttributeAnew(tag: Tag): Spelling {
    const prefix = tag.namespace === '' ? '' : this.prefixes.named(tag.namespace);
    const spelling = tag.asAttribute?.prefix === prefix ? tag.asAttribute : new Spelling(prefix, tag.local, true);
    tag.attributeScope = prefix === '' ? ANY_SCOPE : this.scope;
    return (tag.asAttribute = spelling);
  }
}
