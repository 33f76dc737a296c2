import type { KeyPath } from '../../templates/validate/constraints.js';
import { isNcName } from '../../templates/xml/characters.js';
import { describeNamespace } from '../../templates/xml/tag.js';
import { attributePosition, type XmlNode } from '../load/xml-file.js';
import { defaultNamespaceOf } from './conditions.js';
import type { ElementDeclaration, IdentityConstraint, QName } from './model.js';
import { childOf, childrenOf, nameIn, type Context } from './nodes.js';
import type { Resolver } from './resolver.js';

const UNCHECKED = 'so the constraint is not checked';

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

/** None where the path is at fault. */
function readPaths(resolver: Resolver, node: XmlNode, context: Context): KeyPath[] {
  const xpath = node.attributes.get('xpath')!;
  const paths = xpath.split('|').flatMap((path) => parsePath(path, node, context) ?? []);
  if (paths.length < xpath.split('|').length) {
    const hint = `Use steps such as .//a/p:b${node.local === 'field' ? '/@c' : ''}, with prefixes that are declared.`;
    resolver.diagnostics.warning(
      attributePosition(node, 'xpath'),
      `The path "${xpath}" is not one that a ${node.local} may have, ${UNCHECKED}`,
      hint,
    );
    return [];
  }
  return paths;
}

/** The second constraint of a name has a number after it, which tells it apart in generated code. */
function isNamed({ name }: IdentityConstraint, { namespace, local }: QName): boolean {
  return name.namespace === namespace && (name.local === local || name.local.startsWith(`${local}#`));
}

/** `own` are those of the same element, which tell apart two of one name. */
function findConstraint(
  resolver: Resolver,
  node: XmlNode,
  attribute: string,
  own: IdentityConstraint[],
  context: Context,
): IdentityConstraint | undefined {
  const text = node.attributes.get(attribute);
  const name = text === undefined ? undefined : nameIn(node, text, context);
  const found = name && [...own, ...resolver.constraints].find((one) => isNamed(one, name));
  if (found !== undefined) return found;
  const namesakes = resolver.constraints.filter((one) => one.name.local === text && one.kind !== 'keyref');
  const fault =
    text === undefined ? `<${node.local}> needs the attribute ${attribute}` : `There is no key or unique "${text}"`;
  const outcome =
    namesakes.length === 1 ? `so that in ${describeNamespace(namesakes[0]!.name.namespace)} is used` : UNCHECKED;
  const hint = 'Name one that is declared, with the prefix of its namespace.';
  resolver.diagnostics.warning(attributePosition(node, attribute), `${fault}, ${outcome}`, hint);
  return namesakes.length === 1 ? namesakes[0] : undefined;
}

function linkKeyref(
  resolver: Resolver,
  keyref: IdentityConstraint,
  node: XmlNode,
  element: ElementDeclaration,
  context: Context,
): void {
  const key = findConstraint(resolver, node, 'refer', element.constraints, context);
  if (key !== undefined && key.kind !== 'keyref' && key.fields.length === keyref.fields.length)
    return void (keyref.refer = key);
  element.constraints = element.constraints.filter((other) => other !== keyref);
  if (key === undefined) return;
  const message = `The keyref "${keyref.name.local}" must refer to a key or unique with as many fields, ${UNCHECKED}`;
  resolver.diagnostics.warning(node, message, 'Correct its refer or its fields.');
}

/** Reads the unique, key and keyref children of an element's declaration. None of them changes a document's shape. */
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
      resolver.last(() => {
        const found = findConstraint(resolver, node, 'ref', [], context);
        if (found !== undefined) element.constraints.push(found);
      });
      continue;
    }
    if (local === undefined || selector === undefined) {
      diagnostics.warning(
        node,
        `<${node.local}> needs a name, a <selector> and a <field>, ${UNCHECKED}`,
        'Add what is missing.',
      );
      continue;
    }
    const name = { namespace: context.document.namespace, local };
    const constraint: IdentityConstraint = {
      kind: node.local as IdentityConstraint['kind'],
      name,
      selector: readPaths(resolver, selector, context),
      fields: childrenOf(node, 'field').map((field) => readPaths(resolver, field, context)),
      refer: undefined,
      at: node,
    };
    if ([constraint.selector, ...constraint.fields].some((paths) => paths.length === 0)) continue;
    const namesakes = resolver.constraints.filter((other) => isNamed(other, name)).length;
    if (namesakes > 0) {
      diagnostics.warning(node, `The constraint "${local}" is declared twice; both are checked`, 'Rename one.');
      constraint.name = { ...name, local: `${local}#${namesakes + 1}` };
    }
    resolver.constraints.push(constraint);
    element.constraints.push(constraint);
    if (constraint.kind === 'keyref') resolver.last(() => linkKeyref(resolver, constraint, node, element, context));
  }
}
