import type { KeyPath } from '../../templates/validate/identity.js';
import { isNcName } from '../../templates/xml/characters.js';
import { attributePosition, clarkName, type XmlNode } from '../load/xml-file.js';
import type { ElementDeclaration, IdentityConstraint, QName } from './model.js';
import { childOf, childrenOf, nameIn, type Context } from './nodes.js';
import type { Resolver } from './resolver.js';

function defaultNamespaceOf(node: XmlNode, { document }: Context): string {
  const setting = (
    node.attributes.get('xpathDefaultNamespace') ?? document.root.attributes.get('xpathDefaultNamespace')
  )?.trim();
  if (setting === '##defaultNamespace') return node.prefixes.get('') ?? '';
  return setting === '##targetNamespace' ? document.namespace : setting === '##local' ? '' : (setting ?? '');
}

function parseNameTest(text: string, node: XmlNode, defaultNamespace: string): Partial<QName> | undefined {
  if (text === '*') return {};
  const colon = text.indexOf(':');
  const local = text.slice(colon + 1);
  const namespace = colon < 0 ? defaultNamespace : colon === 0 ? undefined : node.prefixes.get(text.slice(0, colon));
  return namespace === undefined
    ? undefined
    : local === '*'
      ? { namespace }
      : isNcName(local)
        ? { namespace, local }
        : undefined;
}

function parsePath(text: string, node: XmlNode, context: Context): KeyPath | undefined {
  const isDeep = /^\s*\.\s*\/\//.test(text);
  const parts = text.slice(isDeep ? text.indexOf('//') + 2 : 0).split('/');
  const steps: Partial<QName>[] = [];
  let attribute: Partial<QName> | undefined;
  for (const part of parts) {
    const [, axis = '', name = ''] = /^\s*(@|attribute\s*::|child\s*::)?\s*(\S*)\s*$/.exec(part) ?? [];
    if (attribute !== undefined) return undefined;
    if (name === '.' && axis === '') continue;
    const isAttribute = /^[@a]/.test(axis);
    const test = parseNameTest(name, node, isAttribute ? '' : defaultNamespaceOf(node, context));
    if (test === undefined || (isAttribute && node.local === 'selector')) return undefined;
    if (isAttribute) attribute = test;
    else steps.push(test);
  }
  return { ...(isDeep && { isDeep }), steps, ...(attribute && { attribute }) };
}

function readPaths(resolver: Resolver, node: XmlNode, context: Context): KeyPath[] {
  const xpath = node.attributes.get('xpath')!;
  const paths = xpath.split('|').flatMap((path) => parsePath(path, node, context) ?? []);
  if (paths.length < xpath.split('|').length) {
    const hint = `Use steps such as .//a/p:b${node.local === 'field' ? '/@c' : ''}, with prefixes that are declared.`;
    resolver.diagnostics.error(
      attributePosition(node, 'xpath'),
      `The path "${xpath}" is not one that a ${node.local} may have`,
      hint,
    );
  }
  return paths;
}

function findConstraint(
  resolver: Resolver,
  node: XmlNode,
  attribute: string,
  context: Context,
): IdentityConstraint | undefined {
  const text = node.attributes.get(attribute);
  const found = text === undefined ? undefined : resolver.constraints.get(clarkName(nameIn(node, text, context)));
  if (found === undefined) {
    const message =
      text === undefined ? `<${node.local}> needs the attribute ${attribute}` : `There is no key or unique "${text}"`;
    resolver.diagnostics.error(
      attributePosition(node, attribute),
      message,
      'Name one that is declared, with the prefix of its namespace.',
    );
  }
  return found;
}

/** Reads the unique, key and keyref children of an element's declaration. */
export function readConstraints(
  resolver: Resolver,
  element: ElementDeclaration,
  parent: XmlNode,
  context: Context,
): void {
  const { diagnostics } = resolver;
  for (const node of childrenOf(parent, 'unique', 'key', 'keyref')) {
    const [local, selector] = [node.attributes.get('name'), childOf(node, 'selector')];
    if (node.attributes.has('ref') && local === undefined) {
      resolver.last(
        () => void element.constraints.push(...[findConstraint(resolver, node, 'ref', context) ?? []].flat()),
      );
      continue;
    }
    if (local === undefined || selector === undefined) {
      diagnostics.error(node, `<${node.local}> needs a name, a <selector> and a <field>`, 'Add what is missing.');
      continue;
    }
    const constraint: IdentityConstraint = {
      kind: node.local as IdentityConstraint['kind'],
      name: { namespace: context.document.namespace, local },
      selector: readPaths(resolver, selector, context),
      fields: childrenOf(node, 'field').map((field) => readPaths(resolver, field, context)),
      refer: undefined,
      at: node,
    };
    if (resolver.constraints.has(clarkName(constraint.name)))
      diagnostics.error(node, `The constraint "${local}" is declared twice`, 'Rename one.');
    resolver.constraints.set(clarkName(constraint.name), constraint);
    element.constraints.push(constraint);
    if (constraint.kind !== 'keyref') continue;
    resolver.last(() => {
      const key = (constraint.refer = findConstraint(resolver, node, 'refer', context));
      if (key?.kind === 'keyref' || (key && key.fields.length !== constraint.fields.length)) {
        diagnostics.error(
          node,
          `The keyref "${local}" must refer to a key or unique with as many fields`,
          'Correct its refer or its fields.',
        );
      }
    });
  }
}
