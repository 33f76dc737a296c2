import { type XmlNode } from '../load/xml-file.js';
import { readPreset } from './attributes.js';
import { ANY_TYPE } from './builtins.js';
import { readTest } from './conditions.js';
import { readConstraints } from './constraints.js';
import { wordsOf } from './grammar.js';
import type { ElementDeclaration, Owner, QName, TypeAlternative } from './model.js';
import {
  childOf,
  childrenOf,
  derivationsOf,
  documentationOf,
  flagOf,
  localNamespaceOf,
  type Context,
} from './nodes.js';
import type { Resolver } from './resolver.js';

/** Elements that name no type, and so take that of their substitution group's head. */
const untyped = new WeakSet<ElementDeclaration>();

function readAlternatives(resolver: Resolver, node: XmlNode, owner: Owner, context: Context): TypeAlternative[] {
  return childrenOf(node, 'alternative').flatMap((child) => {
    const type = resolver.typeOf(child, 'type', owner, context);
    const condition = child.attributes.has('test') ? readTest(resolver, child, context) : undefined;
    return type ? [{ condition, type }] : [];
  });
}

function readElement(
  resolver: Resolver,
  node: XmlNode,
  name: QName,
  isGlobal: boolean,
  context: Context,
): ElementDeclaration {
  const element: ElementDeclaration = {
    kind: 'element',
    name,
    type: ANY_TYPE,
    isGlobal,
    isEntry: isGlobal && context.document.distance === 0,
    isInInput: isGlobal && context.document.isInput,
    isAbstract: flagOf(node, 'abstract') ?? false,
    isNillable: flagOf(node, 'nillable') ?? false,
    preset: readPreset(resolver, node),
    block: derivationsOf(node, 'block', context, ['extension', 'restriction', 'substitution']),
    hasOwnBlock: node.attributes.has('block'),
    final: derivationsOf(node, 'final', context, ['extension', 'restriction']),
    heads: [],
    substitutes: [],
    constraints: [],
    alternatives: [],
    at: node,
    documentation: documentationOf(node),
  };
  if (!element.isAbstract) element.substitutes.push(element);
  if (!node.attributes.has('type') && !childOf(node, 'simpleType', 'complexType')) untyped.add(element);
  resolver.elements.push(element);
  readConstraints(resolver, element, node, context);
  resolver.later(() => {
    const owner: Owner = { kind: 'element', name: name.local, parent: context.parent };
    // Inside a redefined type, only its own base means the original.
    const inner = context.definition?.space === 'type' ? { ...context, definition: undefined } : context;
    element.type = resolver.typeOf(node, 'type', owner, inner) ?? ANY_TYPE;
    element.alternatives = readAlternatives(resolver, node, owner, inner);
  });
  return element;
}

export function readLocalElement(resolver: Resolver, node: XmlNode, context: Context): ElementDeclaration {
  return readElement(
    resolver,
    node,
    { namespace: localNamespaceOf(node, context), local: node.attributes.get('name')! },
    false,
    context,
  );
}

export function readGlobalElement(resolver: Resolver, node: XmlNode, context: Context): ElementDeclaration {
  const element = readElement(resolver, node, context.definition!.name, true, context);
  element.heads = wordsOf(node.attributes.get('substitutionGroup')).flatMap(
    (word) => resolver.refer('element', node, 'substitutionGroup', context, word) ?? [],
  );
  // Heads were built first, so theirs is settled by then.
  resolver.last(() => {
    if (untyped.has(element)) element.type = element.heads[0]?.type ?? ANY_TYPE;
  });
  return element;
}
