/** Builds a tree from the scanner's tags. */
import { allBindings } from '../xml/bindings.js';
import { DEFAULT_LIMITS } from '../limits.js';
import { normalizeLineEnds } from '../xml/entities.js';
import { Scanner } from '../xml/scanner.js';
import { END, Tag } from '../xml/tag.js';
import { Tree, type TreeNode } from './nodes.js';

const MARKUP_IN_TEXT = /<!\[CDATA\[([^]*?)\]\]>|<!--([^]*?)-->|<\?(\S+?)(?:\s+([^]*?))??\?>|[^<]+/g;

/** The scanner passes over comments and instructions, so text that may hold some is taken apart here. */
function addMiscellany(scanner: Scanner, parent: TreeNode, start: number, end: number): void {
  const { tree } = parent;
  let text = '';
  const endText = (): void => {
    if (text !== '' && parent.kind === 'element') tree.add('text', parent, text).offset = start;
    text = '';
  };
  for (const match of scanner.source.slice(start, end).matchAll(MARKUP_IN_TEXT)) {
    const [whole, section, comment, target, data = ''] = match;
    if (section !== undefined) text += normalizeLineEnds(section);
    else if (whole[0] !== '<') text += scanner.entities.text(normalizeLineEnds(whole), start);
    else if (target !== 'xml') {
      endText();
      const node =
        target === undefined
          ? tree.add('comment', parent, normalizeLineEnds(comment!))
          : tree.add('processing-instruction', parent, normalizeLineEnds(data), new Tag('', target), target);
      node.offset = start + (match.index ?? 0);
    }
  }
  endText();
}

/** Adds the element that the scanner has opened, with its attributes. */
export function addOpenElement(scanner: Scanner, tree: Tree, parent: TreeNode | undefined): TreeNode {
  const { depth, bindings, attributes } = scanner;
  const element = tree.add('element', parent, undefined, scanner.tag, scanner.path.open.name.text);
  element.offset = scanner.start;
  if (parent === undefined) element.declarations = allBindings(bindings);
  else if (bindings.depth === depth) element.declarations = bindings.declaredAt(depth);
  for (let i = 0; i < scanner.attributeCount; i++) {
    const { value, name, start } = attributes[i]!;
    tree.add('attribute', element, value, name.attributeTag, name.text).offset = start;
  }
  element.last = tree.nodes.length - 1;
  return element;
}

/** Reads the root element and all that it holds. */
function readElementTree(scanner: Scanner, document: TreeNode): void {
  const { tree } = document;
  let open: TreeNode | undefined = addOpenElement(scanner, tree, document);
  while (scanner.depth > 0) {
    if (!scanner.isEmpty) {
      const start = scanner.position;
      const text = scanner.readText();
      const end = scanner.position;
      const mayHoldMarkup = end - start - text.length > 4;
      if (mayHoldMarkup && /<[!?]/.test(scanner.source.slice(start, end))) addMiscellany(scanner, open!, start, end);
      else if (text !== '') tree.add('text', open, text).offset = start;
      scanner.readTag(end);
      if (scanner.tag !== END) {
        open = addOpenElement(scanner, tree, open);
        continue;
      }
    }
    open!.last = tree.nodes.length - 1;
    open = open!.parent;
    scanner.leave();
  }
}

/** Reads a whole document, and returns its document node. */
export function readDocumentTree(scanner: Scanner): TreeNode {
  const document = new Tree().add('document', undefined);
  scanner.openDocument();
  const doctype = scanner.doctype?.text ?? '';
  const doctypeStart = doctype === '' ? 0 : scanner.source.indexOf(doctype);
  addMiscellany(scanner, document, 0, doctypeStart);
  addMiscellany(scanner, document, doctypeStart + doctype.length, scanner.start);
  readElementTree(scanner, document);
  const end = scanner.position;
  scanner.readEpilog();
  addMiscellany(scanner, document, end, scanner.position);
  document.last = document.tree.nodes.length - 1;
  return document;
}

/** A document that was read when generating. */
export function embeddedDocument(xml: string): TreeNode {
  const scanner = new Scanner(xml, DEFAULT_LIMITS);
  try {
    return readDocumentTree(scanner);
  } finally {
    scanner.release();
  }
}

/** A document node that holds the content of the one element in `xml`, as a variable with content does. */
export function embeddedFragment(xml: string): TreeNode {
  const tree = new Tree();
  const copy = (node: TreeNode, parent: TreeNode): void => {
    const isElement = node.kind === 'element';
    const made = tree.add(node.kind, parent, isElement ? undefined : node.text, node.tag, node.name);
    made.declarations = node.declarations;
    for (const inner of [...node.attributes, ...node.children]) copy(inner, made);
    made.last = tree.nodes.length - 1;
  };
  const document = tree.add('document', undefined);
  for (const node of embeddedDocument(xml).children[0]!.children) copy(node, document);
  document.last = tree.nodes.length - 1;
  return document;
}

export function textNode(text: string): TreeNode {
  return new Tree().add('text', undefined, text);
}

export function textDocument(text: string): TreeNode {
  const document = new Tree().add('document', undefined);
  if (text !== '') document.last = document.tree.add('text', document, text).order;
  return document;
}
