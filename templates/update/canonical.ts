/** A value as the writer spells it. Two such forms differ only where their values do. */
import type { ContentModel, Item } from '../content/content-model.js';
import type { XmlAttribute, XmlElement } from '../data.js';
import type { Issue } from '../errors.js';
import type { Limits } from '../limits.js';
import { readWith } from '../read/parse.js';
import type { SimpleType, WriteScope } from '../values/simple-type.js';
import { rootMember, writeDocument } from '../write/serialize.js';
import { Writer } from '../write/writer.js';
import type { DocumentInfo, Namespaces } from '../xml/document.js';
import { Scanner } from '../xml/scanner.js';
import type { Spelling } from '../xml/spelling.js';
import { clarkName, XSI_TYPE, type Tag } from '../xml/tag.js';
import { isXmlName, TreeWriter } from '../xml/tree-writer.js';
import { expandNames } from './names.js';
import { haveSameName, scanNodes, type AttributeNode, type ElementNode } from './nodes.js';

/** Tells an element what its text does not show. `next` is the attribute that was written after the mark. */
type Mark = (node: ElementNode, next: AttributeNode | undefined) => void;

const CLARK_NAMES: WriteScope = { qualify: (namespace, local) => clarkName({ namespace, local }) };

function takeUntyped(node: ElementNode, attributes: readonly XmlAttribute[]): void {
  for (const given of attributes.filter(isXmlName)) {
    const attribute = node.attributes.find((other) => haveSameName(other, given));
    if (attribute === undefined) continue;
    attribute.isUntyped = true;
    // The writer may have changed its prefixes, to suit the canonical form.
    if (given.prefixes !== undefined && !haveSameName(given, XSI_TYPE)) attribute.value = given.value;
    for (const [prefix, namespace] of Object.entries(given.prefixes ?? {}))
      if (prefix !== '') node.needs = { ...node.needs, [prefix]: namespace };
  }
}

class MarkingTreeWriter extends TreeWriter {
  /** The last tree that a wildcard held. Any other that is written whole comes from `$unknown`. */
  inWildcard: XmlElement | undefined = undefined;
  private unknown: XmlElement | undefined = undefined;
  private readonly marker: MarkingWriter;

  constructor(marker: MarkingWriter, limits: Readonly<Limits>) {
    super(marker, marker.prefixes, limits, true);
    this.marker = marker;
  }

  override element(tree: XmlElement, defaultNamespace: string): void {
    this.unknown = tree === this.inWildcard ? undefined : tree;
    super.element(tree, defaultNamespace);
  }

  override fill(tree: XmlElement, spelling: Spelling, outerDefault: string, unbound?: string): void {
    const isUnknown = tree === this.unknown;
    this.marker.mark((node) => {
      Object.assign(node, { tree, isUnknown, isMixed: true, needs: tree.prefixes });
      takeUntyped(node, tree.attributes);
    });
    super.fill(tree, spelling, outerDefault, unbound);
  }
}

/** Each mark is made while the start tag of its element is open. */
class MarkingWriter extends Writer {
  readonly marks: [offset: number, mark: Mark][] = [];
  private readonly markingTrees = new MarkingTreeWriter(this, this.limits);

  mark(mark: Mark): void {
    this.marks.push([this.size, mark]);
  }

  override qualify(namespace: string, local: string): string {
    const name = super.qualify(namespace, local);
    this.mark((node, next) => {
      if (next?.value.includes(name)) next.value = expandNames(next.value, node.scope, name);
      else node.text = expandNames(node.text, node.scope, name);
    });
    return name;
  }

  override attributeOr<T>(tag: Tag, value: T | undefined, type: SimpleType<T>, fallback: T): void {
    if (value === undefined) return;
    if (value === fallback || type.format(value, CLARK_NAMES) === type.format(fallback, CLARK_NAMES))
      this.mark((_, next) => (next!.isDefault = true));
    super.attributeOr(tag, value, type, fallback);
  }

  override noteMixed(): void {
    this.mark((node) => (node.isMixed = true));
  }

  override untypedAttributes(attributes: readonly XmlAttribute[]): void {
    this.mark((node) => takeUntyped(node, attributes));
    super.untypedAttributes(attributes);
  }

  override putTree(element: XmlElement): void {
    this.markingTrees.inWildcard = element;
    super.putTree(element);
  }

  override get trees(): TreeWriter {
    return this.markingTrees;
  }
}

export interface Canonical {
  readonly text: string;
  readonly issues: Issue[];
  /** The root. `finish` gets each element once it and its children are complete. */
  nodes(finish?: (node: ElementNode) => void): ElementNode;
}

export function canonicalForm(
  document: Item & DocumentInfo,
  roots: ContentModel,
  schema: Namespaces,
  limits: Readonly<Limits>,
): Canonical {
  const { tag, write } = rootMember(document, roots);
  const issues: Issue[] = [];
  const options = { limits, onIssue: (issue: Issue) => issues.push(issue) };
  const info = { ...document, doctype: undefined, standalone: undefined, instructions: undefined };
  const written = writeDocument(document.value as never, tag, write, schema, options, info, MarkingWriter);
  const [text, shift] = [written.head + written.body, written.head.length];
  const { marks } = written.writer as MarkingWriter;

  const nodes: Canonical['nodes'] = (finish) => {
    // Those of the elements that are still open.
    const waiting: typeof marks = [];
    let next = 0;
    const annotate = (node: ElementNode): void => {
      const { start, contentStart, attributes } = node;
      while (next < marks.length && marks[next]![0] + shift < contentStart) waiting.push(marks[next++]!);
      let own = waiting.length;
      while (own > 0 && waiting[own - 1]![0] + shift > start) own--;
      if (own < waiting.length) {
        for (const [at, mark] of waiting.splice(own))
          mark(
            node,
            attributes.find((one) => one.start >= at + shift),
          );
      }
      for (const attribute of attributes)
        if (haveSameName(attribute, XSI_TYPE)) attribute.value = expandNames(attribute.value, node.scope);
      finish?.(node);
    };
    return readWith(new Scanner(text, limits), (scanner) => scanNodes(scanner, annotate));
  };
  return { text, issues, nodes };
}

/** Whether two elements say the same, whatever their prefixes and wherever their `$unknown` stands. */
export function saySame(a: ElementNode, b: ElementNode): boolean {
  const { attributes } = b;
  if (!haveSameName(a, b) || a.text !== b.text || a.tail !== b.tail) return false;
  if (a.attributes.length !== attributes.length || a.children.length !== b.children.length) return false;
  const sorted = ({ children }: ElementNode): ElementNode[] =>
    children.slice().sort((x, y) => Number(x.isUnknown) - Number(y.isUnknown));
  const others = sorted(b);
  return (
    a.attributes.every((own) => attributes.some((other) => haveSameName(own, other) && own.value === other.value)) &&
    sorted(a).every((child, i) => saySame(child, others[i]!))
  );
}
