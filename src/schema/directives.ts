/** The elements by which a schema document brings in others. */
import { collapse } from '../../templates/xml/characters.js';
import type { XmlNode } from '../load/xml-file.js';
import type { SchemaDocument } from './documents.js';

/** An import, include, redefine or override, or a reference to a namespace that nothing imports. */
export interface Directive {
  node: XmlNode;
  from: SchemaDocument;
  isImport: boolean;
  /** Where its file is to put its names. */
  namespace: string;
  location: string | undefined;
  /** The files nearby that could be meant, where there are several. */
  candidates?: string[];
}

export function targetOf(root: XmlNode): string {
  return collapse(root.attributes.get('targetNamespace') ?? '');
}

export function locationOf(node: XmlNode): string | undefined {
  return node.attributes.get('schemaLocation')?.trim();
}

export function directivesOf(from: SchemaDocument): Directive[] {
  return from.root.children
    .filter(({ local }) => ['import', 'include', 'redefine', 'override'].includes(local))
    .map((node) => {
      const isImport = node.local === 'import';
      const namespace = isImport ? collapse(node.attributes.get('namespace') ?? '') : from.namespace;
      return { node, from, isImport, namespace, location: locationOf(node) };
    });
}
