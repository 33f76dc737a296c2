import { clarkName, type XmlNode } from '../load/xml-file.js';
import { addGroup, addUse, readAttributes } from './attributes.js';
import { ANY_SIMPLE_TYPE, ANY_TYPE } from './builtins.js';
import { readAssertions } from './conditions.js';
import { FACETS } from './grammar.js';
import { isEmptiable, readParticle } from './groups.js';
import type { ComplexType, Content, Derivation, OpenContent, Owner, Particle, TypeDefinition } from './model.js';
import { childOf, derivationsOf, flagOf, type Context } from './nodes.js';
import type { Resolver } from './resolver.js';
import { checkNotFinal, commonOf, newSimpleType, restrictBy } from './simple-types.js';
import { readWildcard, unionOf } from './wildcards.js';

const EMPTY: Content = { kind: 'elements', particle: undefined, isMixed: false, open: undefined };

export function readComplexType(
  resolver: Resolver,
  node: XmlNode,
  owner: Owner | undefined,
  outer: Context,
): ComplexType {
  const wrapper = childOf(node, 'simpleContent', 'complexContent');
  const body = (wrapper && childOf(wrapper, 'restriction', 'extension')) ?? node;
  const base = body === node ? ANY_TYPE : resolver.refer('type', body, 'base', outer);
  const type: ComplexType = {
    kind: 'complex',
    ...commonOf(node, owner, outer),
    base: base ?? ANY_TYPE,
    derivation: body === node || base === undefined ? 'restriction' : (body.local as Derivation),
    isAbstract: flagOf(node, 'abstract') ?? false,
    block: derivationsOf(node, 'block', outer, ['extension', 'restriction']),
    content: EMPTY,
    attributes: [],
    anyAttribute: undefined,
    appended: undefined,
  };
  resolver.types.push(type);
  const context = { ...outer, parent: type };
  if (base !== undefined) checkNotFinal(resolver, base, type.derivation, body);
  if (outer.definition?.original && outer.definition.node === node && base?.owner?.kind !== 'redefined') {
    resolver.diagnostics.warning(
      node,
      'A redefined type must derive from its own name; this one replaces the original',
      'Name the type itself as its base.',
    );
  }
  type.assertions = readAssertions(resolver, body, 'assert', context);
  if (wrapper && holdsValue(resolver, wrapper, body, base))
    type.content = readSimpleContent(resolver, type, base, body, context);
  else {
    const isMixed = flagOf(wrapper, 'mixed') ?? flagOf(node, 'mixed') ?? false;
    type.content = readComplexContent(resolver, type, isMixed, body, context);
  }
  inheritAttributes(resolver, type, node, body, context);
  return type;
}

/** Whether a derived type has simple content. Where the wrapper's name contradicts the base, the base tells. */
function holdsValue(resolver: Resolver, wrapper: XmlNode, body: XmlNode, base: TypeDefinition | undefined): boolean {
  const isSaid = wrapper.local === 'simpleContent';
  if (base === undefined || childOf(body, 'group', 'all', 'choice', 'sequence', 'simpleType', ...FACETS)) return isSaid;
  const isSimple = base.kind === 'simple' || base.content.kind === 'simple';
  // An extension that adds only attributes may call any content complex.
  if (isSimple === isSaid || (!isSaid && base.kind === 'complex' && body.local === 'extension')) return isSaid;
  if (!isSimple && body.local === 'restriction') return isSaid;
  const meant = isSimple ? '<simpleContent>' : '<complexContent>';
  const message = `The base "${base.name?.local}" has ${isSimple ? '' : 'no '}simple content, so this is read as ${meant}`;
  resolver.diagnostics.warning(wrapper, message, 'Write that.');
  return isSimple;
}

function readSimpleContent(
  resolver: Resolver,
  type: ComplexType,
  base: TypeDefinition | undefined,
  body: XmlNode,
  context: Context,
): Content {
  const inherited = base?.kind === 'simple' ? base : base?.content.kind === 'simple' ? base.content.type : undefined;
  if (type.derivation === 'extension' && inherited !== undefined) return { kind: 'simple', type: inherited };
  const inline = childOf(body, 'simpleType');
  const holdsText =
    base?.kind === 'complex' &&
    base.content.kind === 'elements' &&
    base.content.isMixed &&
    isEmptiable(base.content.particle);
  if (base === undefined) return { kind: 'simple', type: ANY_SIMPLE_TYPE };
  if (inherited === undefined && !(holdsText && inline)) {
    resolver.diagnostics.error(body, `The base "${base.name?.local}" has no simple content`, 'Use <complexContent>.');
    return { kind: 'simple', type: ANY_SIMPLE_TYPE };
  }
  if (base.kind === 'simple') {
    const message = `Simple content can only extend the simple type "${base.name?.local}"; it is restricted, and then extended`;
    resolver.diagnostics.warning(body, message, 'Restrict it in a simple type of its own, and extend that.');
  }
  const owner: Owner = { kind: 'part', name: 'value', parent: type };
  const start = inline ? resolver.asSimple(resolver.readType(inline, owner, context), body) : inherited!;
  if (
    body.children.every(({ local }) =>
      /^(?:annotation|simpleType|attribute|attributeGroup|anyAttribute|assert)$/.test(local),
    )
  ) {
    return { kind: 'simple', type: start };
  }
  const restricted = newSimpleType(resolver, body, owner, context);
  restrictBy(resolver, restricted, start, body, context);
  return { kind: 'simple', type: restricted };
}

/** The standard counts these as no particle at all. */
function isVacant({ term, min }: Particle): boolean {
  return (
    term.kind !== 'element' &&
    term.kind !== 'wildcard' &&
    term.particles.length === 0 &&
    (term.kind !== 'choice' || min === 0)
  );
}

function readComplexContent(
  resolver: Resolver,
  type: ComplexType,
  isMixed: boolean,
  body: XmlNode,
  context: Context,
): Content {
  const { diagnostics } = resolver;
  const node = childOf(body, 'group', 'all', 'choice', 'sequence');
  const declared = node && readParticle(resolver, node, context);
  const own = declared && !isVacant(declared) ? declared : undefined;
  const base = type.base!;
  if (base.kind === 'simple') {
    diagnostics.error(body, `The base "${base.name?.local}" is a simple type`, 'Use <simpleContent>.');
    type.base = ANY_TYPE;
  }
  const inherited = type.derivation === 'extension' && base.kind === 'complex' ? base.content : EMPTY;
  if (inherited.kind === 'simple') {
    if (own !== undefined)
      diagnostics.error(
        body,
        `Elements cannot be added to "${base.name?.local}", which has simple content`,
        'Use another base.',
      );
    return inherited;
  }
  if (base.kind === 'complex' && base.content.kind === 'simple') {
    diagnostics.error(body, `The base "${base.name?.local}" has simple content`, 'Use <simpleContent>.');
  }
  const hasInherited = inherited.particle !== undefined || inherited.isMixed;
  if (hasInherited && (own !== undefined || isMixed) && isMixed !== inherited.isMixed) {
    diagnostics.warning(
      body,
      'A type and its extension must both be mixed, or neither',
      'Give both the same mixed attribute. Text is allowed for now.',
    );
  }
  if (type.derivation === 'extension') type.appended = own;
  const particle = append(resolver, inherited.particle, own);
  const open = readOpenContent(resolver, body, particle === undefined && !isMixed && !inherited.isMixed, context);
  const merged =
    open && inherited.open
      ? { ...open, wildcard: unionOf(open.wildcard, inherited.open.wildcard) }
      : (open ?? inherited.open);
  return { kind: 'elements', particle, isMixed: isMixed || inherited.isMixed, open: merged };
}

function append(resolver: Resolver, first: Particle | undefined, second: Particle | undefined): Particle | undefined {
  if (first === undefined || second === undefined) return first ?? second;
  const { at } = second;
  if (first.term.kind === 'all' && second.term.kind === 'all') {
    return {
      ...second,
      term: { ...second.term, name: undefined, particles: [...first.term.particles, ...second.term.particles] },
    };
  }
  if (first.term.kind === 'all' || second.term.kind === 'all') {
    resolver.diagnostics.warning(
      at,
      'An <all> can extend, or be extended by, only another <all>',
      'The two are read one after the other.',
    );
  }
  return {
    min: 1,
    max: 1,
    at,
    term: { kind: 'sequence', particles: [first, second], name: undefined, documentation: undefined },
  };
}

function readOpenContent(
  resolver: Resolver,
  body: XmlNode,
  isEmpty: boolean,
  context: Context,
): OpenContent | undefined {
  const fallback = context.document.defaultOpenContent;
  const node = childOf(body, 'openContent') ?? (!isEmpty || flagOf(fallback, 'appliesToEmpty') ? fallback : undefined);
  const mode = node?.attributes.get('mode') ?? 'interleave';
  const any = node && childOf(node, 'any');
  if (node && mode !== 'none' && !any)
    resolver.diagnostics.error(node, `<${node.local}> needs an <any>`, 'Add one, or set mode="none".');
  return any && mode !== 'none'
    ? { mode: mode as OpenContent['mode'], wildcard: readWildcard(resolver, any, context) }
    : undefined;
}

function inheritAttributes(
  resolver: Resolver,
  type: ComplexType,
  node: XmlNode,
  body: XmlNode,
  context: Context,
): void {
  const own = readAttributes(resolver, body, context);
  if (flagOf(node, 'defaultAttributesApply') !== false) {
    addGroup(
      resolver,
      own,
      resolver.refer('attributeGroup', context.document.root, 'defaultAttributes', {
        ...context,
        definition: undefined,
      }),
      node,
    );
  }
  const base = type.base?.kind === 'complex' ? type.base : undefined;
  if (type.derivation === 'extension') {
    type.attributes = [...(base?.attributes ?? [])];
    for (const use of own.uses) addUse(resolver, type.attributes, use, body);
    type.anyAttribute =
      own.wildcard && base?.anyAttribute
        ? unionOf(own.wildcard, base.anyAttribute)
        : (own.wildcard ?? base?.anyAttribute);
    return;
  }
  const uses = new Map([...(base?.attributes ?? []), ...own.uses].map((use) => [clarkName(use.name), use]));
  for (const name of own.prohibited) if (!own.uses.includes(uses.get(name)!)) uses.delete(name);
  type.attributes = [...uses.values()];
  type.anyAttribute = own.wildcard;
}
