import type { XmlNode } from '../load/xml-file.js';
import { ANY_SIMPLE_TYPE, builtin } from './builtins.js';
import { readAssertions } from './conditions.js';
import { rootOf } from './facets.js';
import { FACETS, wordsOf } from './grammar.js';
import type { Owner, SimpleType, TypeDefinition } from './model.js';
import { childOf, childrenOf, derivationsOf, documentationOf, flagOf, lexicalOf, type Context } from './nodes.js';
import type { Resolver } from './resolver.js';

type Common = Pick<SimpleType, 'name' | 'namespace' | 'owner' | 'final' | 'assertions' | 'at' | 'documentation'>;

/** What simple and complex types have alike. A type with an owner has no name. */
export function commonOf(node: XmlNode, owner: Owner | undefined, context: Context): Common {
  const { namespace } = context.document;
  return {
    name: owner ? undefined : { namespace, local: node.attributes.get('name')! },
    namespace,
    owner,
    final: derivationsOf(node, 'final', context, ['extension', 'restriction', 'list', 'union']),
    assertions: [],
    at: node,
    documentation: documentationOf(node),
  };
}

export function checkNotFinal(resolver: Resolver, base: TypeDefinition, derivation: string, node: XmlNode): void {
  if (base.name === undefined || !base.final.includes(derivation)) return;
  resolver.diagnostics.warning(
    node,
    `The type "${base.name.local}" is final for ${derivation}`,
    'Remove its final attribute, or use another base.',
  );
}

/** Makes `type` a restriction of `base` by the facets in `node`. */
export function restrictBy(
  resolver: Resolver,
  type: SimpleType,
  base: SimpleType,
  node: XmlNode,
  context: Context,
): void {
  type.base = base;
  type.assertions = readAssertions(resolver, node, 'assertion', context);
  type.facets = childrenOf(node, ...FACETS)
    .filter(({ local }) => local !== 'assertion')
    .map((facet) =>
      Object.assign(lexicalOf(facet, 'value')!, {
        name: facet.local,
        isFixed: flagOf(facet, 'fixed') ?? false,
        documentation: documentationOf(facet),
      }),
    );
}

export function newSimpleType(
  resolver: Resolver,
  node: XmlNode,
  owner: Owner | undefined,
  context: Context,
): SimpleType {
  const type: SimpleType = {
    kind: 'simple',
    ...commonOf(node, owner, context),
    isBuiltin: false,
    base: ANY_SIMPLE_TYPE,
    facets: [],
  };
  resolver.types.push(type);
  return type;
}

function holdsList(type: SimpleType): boolean {
  const { item, members } = rootOf(type);
  return item !== undefined || (members?.some(holdsList) ?? false);
}

export function readSimpleType(
  resolver: Resolver,
  node: XmlNode,
  owner: Owner | undefined,
  context: Context,
): SimpleType {
  const { diagnostics } = resolver;
  const type = newSimpleType(resolver, node, owner, context);
  const body = childOf(node, 'restriction', 'list', 'union');
  if (body === undefined) return type;
  const part = (name: string): Owner => ({ kind: 'part', name, parent: type });

  if (body.local === 'union') {
    const named = wordsOf(body.attributes.get('memberTypes')).map((word) =>
      resolver.refer('type', body, 'memberTypes', context, word),
    );
    const inline = childrenOf(body, 'simpleType').map((child) => resolver.readType(child, part('member'), context));
    type.members = [...named, ...inline].map((member) => resolver.asSimple(member, body));
    if (type.members.length === 0)
      diagnostics.error(body, 'This union has no member types', 'Add memberTypes, or a <simpleType>.');
    for (const member of type.members) checkNotFinal(resolver, member, 'union', body);
    return type;
  }

  const attribute = body.local === 'list' ? 'itemType' : 'base';
  const found = resolver.typeOf(body, attribute, part(body.local === 'list' ? 'item' : 'base'), context);
  const other = resolver.asSimple(found, body);
  if (found === undefined && !body.attributes.has(attribute)) {
    diagnostics.error(body, `<${body.local}> needs the attribute ${attribute} or a <simpleType>`, 'Add one of them.');
  }
  checkNotFinal(resolver, other, body.local, body);
  if (body.local === 'list') {
    if (holdsList(other)) diagnostics.error(body, 'The items of a list cannot be lists', 'Use an atomic type.');
    else type.item = other;
  } else if (found === ANY_SIMPLE_TYPE) {
    diagnostics.warning(
      body,
      'anySimpleType cannot be restricted, so string is',
      'Name a built-in type such as string.',
    );
    restrictBy(resolver, type, builtin('string'), body, context);
  } else if (other !== ANY_SIMPLE_TYPE) restrictBy(resolver, type, other, body, context);
  return type;
}
