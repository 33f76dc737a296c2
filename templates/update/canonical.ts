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
import { clarkName, XSI_TYPE, type Tag } from '../xml/tag.js';
import { isXmlElement, TreeWriter } from '../xml/tree-writer.js';
import { expandNames } from './names.js';
import { haveSameName, scanNodes, type AttributeNode, type ElementNode } from './nodes.js';

/** Tells an element what its text does not show. `next` is the attribute that was written after the mark. */
type Mark = (node: ElementNode, next: AttributeNode | undefined) => void;

const CLARK_NAMES: WriteScope = { qualify: (namespace, local) => clarkName({ namespace, local }) };

function takeUntyped(node: ElementNode, attributes: readonly XmlAttribute[]): void {
  for (const given of attributes) {
    const attribute = node.attributes.find((other) => haveSameName(other, given));
    if (attribute === undefined || given.prefixes === undefined) continue;
    if (!haveSameName(given, XSI_TYPE)) attribute.value = given.value;
    for (const [prefix, namespace] of Object.entries(given.prefixes))
      if (prefix !== '') node.needs = { ...node.needs, [prefix]: namespace };
  }
}

function takeTree(node: ElementNode, tree: XmlElement): void {
  node.tree = tree;
  node.isMixed = true;
  node.needs = tree.prefixes;
  takeUntyped(node, tree.attributes);
  const children = tree.children.filter((child) => isXmlElement(child as XmlElement));
  node.children.forEach((child, i) => takeTree(child, children[i] as XmlElement));
}

/** Each mark is made while the start tag of its element is open. */
class MarkingWriter extends Writer {
  readonly marks: [offset: number, mark: Mark][] = [];
  private wildcardTree: XmlElement | undefined = undefined;
  private markingTrees: TreeWriter | undefined = undefined;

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

  override mixed(content: readonly (Item | string)[], model?: ContentModel): void {
    this.mark((node) => (node.isMixed = true));
    super.mixed(content, model);
  }

  override anyType(element: XmlElement): void {
    if (isXmlElement(element)) this.mark((node) => takeTree(node, element));
    super.anyType(element);
  }

  protected override untypedAttributes(attributes: readonly XmlAttribute[]): void {
    this.mark((node) => takeUntyped(node, attributes.filter(Boolean)));
    super.untypedAttributes(attributes);
  }

  protected override putTree(element: XmlElement): void {
    this.wildcardTree = element;
    super.putTree(element);
  }

  protected override get trees(): TreeWriter {
    if (this.markingTrees !== undefined) return this.markingTrees;
    const trees = new TreeWriter(this, this.prefixes, this.limits, true);
    const write = trees.element.bind(trees);
    trees.element = (element, defaultNamespace) => {
      const isUnknown = element !== this.wildcardTree;
      const mark: Mark = (node) => {
        node.isUnknown = isUnknown;
        takeTree(node, element);
      };
      this.closeStartTag();
      if (isXmlElement(element)) this.marks.push([this.size + 1, mark]);
      write(element, defaultNamespace);
    };
    return (this.markingTrees = trees);
  }

  private mark(mark: Mark): void {
    this.marks.push([this.size, mark]);
  }
}

export interface Canonical {
  readonly text: string;
  readonly issues: Issue[];
  /** The root, with the ids that `ids` has or gets. */
  nodes(ids?: Map<string, number>): ElementNode;
}

function identify(node: ElementNode, ids: Map<string, number>): number {
  const intern = (key: string): number => ids.get(key) ?? ids.set(key, ids.size).size - 1;
  // No XML holds U+FFFF, so it parts what could run together.
  let key = `${intern(node.namespace)} ${node.local} ${node.text}`;
  for (const { namespace, local, value, isDefault } of node.attributes)
    key += `\uFFFF${isDefault ? '=' : '@'}${local} ${namespace}\uFFFF${value}`;
  for (const child of node.children) key += `\uFFFF${identify(child, ids)} ${child.tail}`;
  if (node.needs !== undefined) key += `\uFFFF${JSON.stringify(node.needs)}`;
  return (node.id = intern(key));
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

  const nodes = (ids?: Map<string, number>): ElementNode => {
    let next = 0;
    const annotate = (node: ElementNode): void => {
      for (; next < marks.length && marks[next]![0] + shift < node.contentStart; next++) {
        const [offset, mark] = marks[next]!;
        mark(
          node,
          node.attributes.find(({ start }) => start >= offset + shift),
        );
      }
      for (const attribute of node.attributes)
        if (haveSameName(attribute, XSI_TYPE)) attribute.value = expandNames(attribute.value, node.scope);
      node.children.forEach(annotate);
    };
    const root = readWith(new Scanner(text, limits), scanNodes);
    annotate(root);
    if (ids !== undefined) identify(root, ids);
    return root;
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
