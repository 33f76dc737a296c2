/** Puts a Schematron schema together from its files, and fills in its abstract patterns. */
import { remember } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { SCHEMATRON_NAMESPACES } from '../../load/inputs.js';
import { findRelative, identityOf, isRemote } from '../../load/locations.js';
import { attributePosition, readXmlFile, type XmlNode } from '../../load/xml-file.js';
import { NC_NAME } from '../../schema/xpath/tokens.js';

export const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';

export function isSchematron(node: XmlNode, ...locals: string[]): boolean {
  return SCHEMATRON_NAMESPACES.includes(node.namespace) && locals.includes(node.local);
}

export function isXslt(node: XmlNode, ...locals: string[]): boolean {
  return node.namespace === XSLT_NAMESPACE && locals.includes(node.local);
}

export function childrenNamed(node: XmlNode, ...locals: string[]): XmlNode[] {
  return node.children.filter((child) => isSchematron(child, ...locals));
}

export function isAbstract(node: XmlNode): boolean {
  return node.attributes.get('abstract') === 'true';
}

/** A copy in which each child is replaced. */
function withChildren(node: XmlNode, replace: (child: XmlNode) => XmlNode[]): XmlNode {
  const content = node.content.flatMap((part): (XmlNode | string)[] =>
    typeof part === 'string' ? [part] : replace(part),
  );
  return { ...node, content, children: content.filter((part) => typeof part !== 'string') };
}

function findById(node: XmlNode, id: string): XmlNode | undefined {
  return node.attributes.get('id') === id ? node : node.children.map((child) => findById(child, id)).find(Boolean);
}

/** The files of one schema. Each is read once. */
export class RuleFiles {
  readonly paths: string[] = [];
  private readonly roots = new Map<string, XmlNode | null>();
  private readonly diagnostics: Diagnostics;

  constructor(diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
  }

  /** The root of the file at a location, or why there is none. */
  open(location: string, from: string): XmlNode | string {
    if (isRemote(location)) return `"${location}" is not a local file; download it, and refer to the copy`;
    const path = location === '' ? from : findRelative(location, from);
    if (path === undefined) return `Cannot find the file "${location}"`;
    this.paths.push(path);
    return (
      remember(this.roots, identityOf(path), () => readXmlFile(path, this.diagnostics) ?? null) ??
      `Cannot read "${location}"`
    );
  }

  /** Replaces each `include`, and each `extends` of another file, with what it refers to. */
  assemble(node: XmlNode, within: readonly XmlNode[] = []): XmlNode {
    return withChildren(node, (child) => {
      const href = child.attributes.get('href');
      const isReference = isSchematron(child, 'include', 'extends') || isXslt(child, 'include', 'import');
      if (!isReference || href === undefined) return [this.assemble(child, within)];
      const [location, id] = href.split('#') as [string, string?];
      const root = this.open(location, child.file.path);
      const target =
        typeof root === 'string' || !id ? root : (findById(root, id) ?? `Nothing in "${location}" has the id "${id}"`);
      if (typeof target === 'string' || within.includes(target)) {
        this.diagnostics.error(
          attributePosition(child, 'href'),
          typeof target === 'string' ? target : `"${href}" includes itself`,
        );
        return [];
      }
      // The root of a file may itself be an include.
      const parts = this.assemble({ ...node, content: [target] }, [...within, target]).children;
      const isWhole = isSchematron(child, 'include') && !isSchematron(target, 'schema');
      return isWhole ? parts : parts.flatMap(({ children }) => children);
    });
  }
}

/** A name may hold full stops, but one at its end is that of a sentence. */
const PLACEHOLDER = new RegExp(`\\$(${NC_NAME}(?<!\\.))`, 'gu');
const QUERY_ATTRIBUTES = ['context', 'test', 'select', 'path', 'value', 'documents'];

/** Puts the values of parameters in place of their names, in expressions and in text. */
export function fillIn(node: XmlNode, values: ReadonlyMap<string, string>): XmlNode {
  const fill = (text: string): string => text.replace(PLACEHOLDER, (whole, name: string) => values.get(name) ?? whole);
  const attributes = [...node.attributes].map(
    ([name, text]) => [name, QUERY_ATTRIBUTES.includes(name) ? fill(text) : text] as const,
  );
  const content = node.content.map((part) => (typeof part === 'string' ? fill(part) : part));
  return { ...withChildren({ ...node, content }, (child) => [fillIn(child, values)]), attributes: new Map(attributes) };
}
