/** Reads the XPath in a schema: assertions, and the tests of type alternatives. */
import type { XmlNode } from '../load/xml-file.js';
import { childrenOf, type Context } from './nodes.js';
import type { Resolver } from './resolver.js';
import { parseAttribute } from './xpath/attribute.js';
import type { Variable, XPath } from './xpath/model.js';
import { parseXPath } from './xpath/parse.js';

/** `$value`, the typed value of what an assertion is about. */
export const VALUE: Variable = { name: 'value', kind: 'parameter' };

/** The namespace of the names in a node's XPath that have no prefix. */
export function defaultNamespaceOf(node: XmlNode, { document }: Context): string {
  const setting = (
    node.attributes.get('xpathDefaultNamespace') ?? document.root.attributes.get('xpathDefaultNamespace')
  )?.trim();
  if (setting === '##defaultNamespace') return node.prefixes.get('') ?? '';
  return setting === '##targetNamespace' ? document.namespace : setting === '##local' ? '' : (setting ?? '');
}

export function readTest({ diagnostics }: Resolver, node: XmlNode, context: Context): XPath | undefined {
  return parseAttribute(node, 'test', diagnostics, (text) => ({
    text,
    expression: parseXPath(text, {
      prefixes: node.prefixes,
      defaultNamespace: defaultNamespaceOf(node, context),
      variable: (name) => (name === VALUE.name && node.local !== 'alternative' ? VALUE : undefined),
    }),
  }));
}

export function readAssertions(
  resolver: Resolver,
  parent: XmlNode,
  local: 'assert' | 'assertion',
  context: Context,
): XPath[] {
  return childrenOf(parent, local).flatMap((node) => readTest(resolver, node, context) ?? []);
}
