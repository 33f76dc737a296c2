import { XSI_NAMESPACE } from '../../templates/xml/tag.js';
import { clarkName, type XmlNode } from '../load/xml-file.js';
import { builtin } from './builtins.js';
import type { AttributeDeclaration, AttributeUse, Preset, QName, WildcardDeclaration } from './model.js';
import { childOf, childrenOf, documentationOf, flagOf, lexicalOf, localNamespaceOf, type Context } from './nodes.js';
import type { Resolver } from './resolver.js';
import { isWrittenAlike } from './slips/copies.js';
import { derivationSteps } from './substitution.js';
import { intersectionOf, readWildcard } from './wildcards.js';

/** The attributes of a group, or those that a type declares itself. */
export interface AttributeSet {
  uses: AttributeUse[];
  prohibited: string[];
  wildcard: WildcardDeclaration | undefined;
}

export function readPreset(resolver: Resolver, node: XmlNode): Preset | undefined {
  const [fallback, fixed] = [lexicalOf(node, 'default'), lexicalOf(node, 'fixed')];
  if (fallback && fixed)
    resolver.diagnostics.warning(
      node,
      `<${node.local}> has both a default and a fixed value, which is the one that counts`,
      'Remove the default.',
    );
  const lexical = fixed ?? fallback;
  return lexical && Object.assign(lexical, { isFixed: fixed !== undefined });
}

/** Checks that a local element or attribute is either declared or referred to, and tells whether it is. */
export function checkNameOrRef(resolver: Resolver, node: XmlNode, declaring: readonly string[]): boolean {
  const { attributes, local } = node;
  if (!attributes.has('ref')) {
    const isWritten = /\s(?:name|ref)\s*=/.test(
      node.file.text.slice(node.offset, node.file.text.indexOf('>', node.offset)),
    );
    if (!attributes.has('name') && !isWritten)
      resolver.diagnostics.error(node, `<${local}> needs a name or a ref`, 'Add one of them.');
    return attributes.has('name');
  }
  const extra =
    ['name', ...declaring].find((name) => attributes.has(name)) ??
    node.children.find((child) => child.local !== 'annotation')?.local;
  const fault = `<${local}> with a ref cannot have its own ${extra}`;
  const isOther = extra === 'name' && attributes.get('name') !== attributes.get('ref')!.replace(/.*:/, '');
  if (isOther) resolver.diagnostics.error(node, fault, 'Remove the name or the ref.');
  else if (extra !== undefined) resolver.diagnostics.warning(node, `${fault}, so that is ignored`, 'Remove it.');
  return true;
}

/** Namespace declarations and the attributes of xsi are the reader's and the writer's own business. */
function isReserved({ namespace, local }: QName): boolean {
  return local === 'xmlns' || namespace === XSI_NAMESPACE;
}

export function readAttributeDeclaration(
  resolver: Resolver,
  node: XmlNode,
  name: QName,
  context: Context,
): AttributeDeclaration {
  if (isReserved(name) && !context.document.isFallback) {
    resolver.diagnostics.warning(
      node,
      `The attribute "${name.local}" is reserved by XML itself, so it is ignored`,
      'Remove it.',
    );
  }
  const found = resolver.typeOf(node, 'type', { kind: 'attribute', name: name.local, parent: context.parent }, context);
  const declaration = {
    name,
    type: resolver.asSimple(found, node),
    preset: readPreset(resolver, node),
    isInheritable: flagOf(node, 'inheritable') ?? false,
    at: node,
    documentation: documentationOf(node),
  };
  resolver.attributes.push(declaration);
  return declaration;
}

function readUse(resolver: Resolver, node: XmlNode, context: Context): AttributeUse | undefined {
  const isRequired = node.attributes.get('use') === 'required';
  if (node.attributes.has('default') && (node.attributes.get('use') ?? 'optional') !== 'optional') {
    resolver.diagnostics.warning(
      node,
      'An attribute with a default must be optional',
      'Remove the default, or the attribute use.',
    );
  }
  if (!node.attributes.has('ref')) {
    const name = { namespace: localNamespaceOf(node, context), local: node.attributes.get('name')! };
    return { ...readAttributeDeclaration(resolver, node, name, context), isRequired };
  }
  const declaration = resolver.refer('attribute', node, 'ref', context);
  if (declaration === undefined) return undefined;
  const own = readPreset(resolver, node);
  if (own && declaration.preset?.isFixed && !own.isFixed) {
    resolver.diagnostics.warning(
      node,
      `The attribute "${declaration.name.local}" has a fixed value, which this default cannot replace`,
    );
  }
  const preset = declaration.preset?.isFixed ? declaration.preset : (own ?? declaration.preset);
  const isInheritable = flagOf(node, 'inheritable') ?? declaration.isInheritable ?? false;
  const use = {
    ...declaration,
    preset,
    isRequired,
    isInheritable,
    documentation: documentationOf(node) ?? declaration.documentation,
  };
  if (own) resolver.attributes.push(use);
  return use;
}

/** Adds a use to a list. The same declaration may come twice, through two groups. */
export function addUse(resolver: Resolver, uses: AttributeUse[], use: AttributeUse, node: XmlNode): void {
  const earlier = uses.find(({ name }) => name.local === use.name.local && name.namespace === use.name.namespace);
  if (earlier === undefined) return void uses.push(use);
  if (earlier.at === use.at) return;
  const fault = `The attribute "${use.name.local}" is declared twice here`;
  // The first takes every value that the second does.
  const isCovered =
    earlier.type === builtin('string') ||
    derivationSteps(use.type, earlier.type) !== undefined ||
    isWrittenAlike(earlier.at as XmlNode, use.at as XmlNode);
  if (isCovered) resolver.diagnostics.warning(node, `${fault}; the first counts`, 'Remove the second.');
  else resolver.diagnostics.error(node, fault, 'Remove one of them.');
}

export function addGroup(resolver: Resolver, set: AttributeSet, group: AttributeSet | undefined, node: XmlNode): void {
  for (const use of group?.uses ?? []) addUse(resolver, set.uses, use, node);
  if (group?.wildcard) set.wildcard = set.wildcard ? intersectionOf(set.wildcard, group.wildcard) : group.wildcard;
}

export function readAttributes(resolver: Resolver, parent: XmlNode, context: Context): AttributeSet {
  const anyAttribute = childOf(parent, 'anyAttribute');
  const set: AttributeSet = {
    uses: [],
    prohibited: [],
    wildcard: anyAttribute && readWildcard(resolver, anyAttribute, context),
  };
  for (const node of childrenOf(parent, 'attribute', 'attributeGroup')) {
    if (node.local === 'attributeGroup') {
      const group = resolver.refer('attributeGroup', node, 'ref', context);
      addGroup(resolver, set, group, node);
      set.prohibited.push(...(group?.prohibited ?? []));
    } else if (checkNameOrRef(resolver, node, ['type', 'form', 'targetNamespace'])) {
      const use = readUse(resolver, node, context);
      if (use === undefined || isReserved(use.name)) continue;
      if (node.attributes.get('use') === 'prohibited') set.prohibited.push(clarkName(use.name));
      else addUse(resolver, set.uses, use, node);
    }
  }
  return set;
}
