/** Tells whether two declarations of one name are copies of each other. */
import { clarkName, resolveName, type XmlNode } from '../../load/xml-file.js';
import type { SchemaDocument } from '../documents.js';
import { wordsOf } from '../grammar.js';
import { localNamespaceOf, nameIn } from '../nodes.js';

const REFERENCES = ['type', 'base', 'ref', 'itemType', 'memberTypes', 'substitutionGroup', 'refer'];
const FLAGS = ['nillable', 'abstract', 'mixed'];
const DEFAULTS = [
  'minOccurs=1',
  'maxOccurs=1',
  'use=optional',
  'processContents=strict',
  'namespace=##any',
  ...FLAGS.map((flag) => `${flag}=false`),
];
/** The elements whose children mean the same in any order. */
const UNORDERED = ['complexType', 'extension', 'restriction', 'attributeGroup', 'all'];

interface Declaration {
  node: XmlNode;
  document: SchemaDocument;
}

const withoutAnnotations = ({ children }: XmlNode): XmlNode[] => children.filter(({ local }) => local !== 'annotation');

function wordingOf(node: XmlNode): unknown {
  const attributes = [...node.attributes].map(([name, value]) => {
    const reference = REFERENCES.includes(name) && !value.includes(' ') ? resolveName(value, node.prefixes) : undefined;
    return `${name}=${reference ? clarkName(reference) : value}`;
  });
  return [node.local, attributes.sort(), withoutAnnotations(node).map(wordingOf)];
}

/** Whether they differ in nothing but annotations and prefixes. */
export function isWrittenAlike(a: XmlNode, b: XmlNode): boolean {
  return JSON.stringify(wordingOf(a)) === JSON.stringify(wordingOf(b));
}

function meaningOf({ node, document }: Declaration, isGlobal = false): string {
  const attributes = [...node.attributes]
    .filter(([name]) => name !== 'id' && name !== 'form' && !name.startsWith('{'))
    .map(([name, value]) => {
      if (FLAGS.includes(name)) return `${name}=${value === 'true' || value === '1'}`;
      const names = REFERENCES.includes(name)
        ? wordsOf(value).map((word) => clarkName(nameIn(node, word, { document })))
        : undefined;
      return `${name}=${names?.join(' ') ?? value}`;
    })
    .filter((attribute) => !DEFAULTS.includes(attribute));
  const isLocal = !isGlobal && /^(?:element|attribute)$/.test(node.local) && node.attributes.has('name');
  const children = withoutAnnotations(node).map((child) => meaningOf({ node: child, document }));
  if (UNORDERED.includes(node.local)) children.sort();
  return `${JSON.stringify([node.local, isLocal && localNamespaceOf(node, { document }), attributes.sort()])}(${children.join()})`;
}

/** Whether they differ in nothing but defaults that are spelt out, ids, and an order that does not matter. */
export function meansTheSame(a: Declaration, b: Declaration): boolean {
  return meaningOf(a, true) === meaningOf(b, true);
}
