import type { XmlNode } from '../load/xml-file.js';
import { checkNameOrRef } from './attributes.js';
import { readLocalElement } from './elements.js';
import type { ModelGroup, Particle, QName } from './model.js';
import { childOf, childrenOf, documentationOf, type Context } from './nodes.js';
import type { Resolver } from './resolver.js';
import { readWildcard } from './wildcards.js';

const DECLARING = ['type', 'default', 'fixed', 'nillable', 'block', 'form', 'targetNamespace'];

function readGroup(resolver: Resolver, node: XmlNode, context: Context): ModelGroup {
  const kind = node.local as ModelGroup['kind'];
  const particles = childrenOf(node, 'element', 'any', 'group', 'choice', 'sequence', 'all').flatMap(
    (child) => readParticle(resolver, child, context) ?? [],
  );
  for (const { term, at } of particles) {
    if (term.kind === 'element' || term.kind === 'wildcard' || (term.kind === 'all') === (kind === 'all')) continue;
    const [fault, hint] = [
      `A group of <${term.kind}> cannot stand inside <${kind}>`,
      'An <all> must be the whole content of its type.',
    ];
    if (kind === 'all') resolver.diagnostics.error(at, fault, hint);
    else resolver.diagnostics.warning(at, `${fault}; its elements are read together, in any order`, hint);
  }
  return { kind, particles, name: undefined, documentation: documentationOf(node) };
}

export function readNamedGroup(resolver: Resolver, node: XmlNode, name: QName, context: Context): ModelGroup {
  const body = childOf(node, 'all', 'choice', 'sequence');
  const group = body ? readGroup(resolver, body, context) : { kind: 'sequence' as const, particles: [] };
  return { ...group, name, documentation: documentationOf(node) };
}

function readTerm(resolver: Resolver, node: XmlNode, context: Context): Particle['term'] | undefined {
  if (node.local === 'any') return readWildcard(resolver, node, context);
  if (node.local === 'group') return resolver.refer('group', node, 'ref', context);
  if (node.local !== 'element') return readGroup(resolver, node, context);
  if (!checkNameOrRef(resolver, node, DECLARING)) return undefined;
  return node.attributes.has('ref')
    ? resolver.refer('element', node, 'ref', context)
    : readLocalElement(resolver, node, context);
}

/** Undefined where the particle can never occur. */
export function readParticle(resolver: Resolver, node: XmlNode, context: Context): Particle | undefined {
  const min = Math.abs(Number(node.attributes.get('minOccurs') ?? 1));
  const written = node.attributes.get('maxOccurs') ?? '1';
  const max = written === 'unbounded' ? Infinity : Math.abs(Number(written));
  const term = readTerm(resolver, node, context);
  if (max === 0 && !node.attributes.has('minOccurs')) {
    resolver.diagnostics.warning(node, 'maxOccurs="0" needs minOccurs="0", which is assumed', 'Add it.');
  } else if (min > max) {
    resolver.diagnostics.error(
      node,
      `minOccurs (${min}) is above maxOccurs (${max})`,
      'Correct one of them; each is 1 where it is left out.',
    );
  } else if (term?.kind === 'all' && max > 1) {
    resolver.diagnostics.warning(
      node,
      'An <all> cannot repeat; it is read one round after another',
      'Use a repeated <choice>.',
    );
  }
  if (term === undefined || max === 0 || min > max) return undefined;
  return { min, max, term, at: node, documentation: node.attributes.has('ref') ? documentationOf(node) : undefined };
}

export function isEmptiable(particle: Particle | undefined): boolean {
  if (particle === undefined || particle.min === 0) return true;
  const { term } = particle;
  if (term.kind === 'element' || term.kind === 'wildcard') return false;
  return term.kind === 'choice' ? term.particles.some(isEmptiable) : term.particles.every(isEmptiable);
}
