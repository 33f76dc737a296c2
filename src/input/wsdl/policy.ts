/** What the extensions and policies of a port and its binding ask of a client. */
import type { XmlNode } from '../../load/xml-file.js';
import { wordsOf } from '../../schema/grammar.js';

/** Of an attribute whose namespace differs between versions of its standard. */
function valuesOf(node: XmlNode, ...locals: string[]): string[] {
  return [...node.attributes].flatMap(([name, value]) => (locals.includes(name.replace(/^\{.*\}/, '')) ? [value] : []));
}

/** All that the subjects hold, and the policies in `roots` that they refer to. */
export function assertionsOf(subjects: XmlNode[], roots: XmlNode[]): XmlNode[] {
  const policies = roots.flatMap(({ children }) => children.filter(({ local }) => local === 'Policy'));
  const nodes = new Set(subjects);
  for (const node of nodes) {
    const uris = valuesOf(node, 'PolicyURIs', ...(node.local === 'PolicyReference' ? ['URI'] : [])).flatMap(wordsOf);
    const named = policies.filter((policy) =>
      valuesOf(policy, 'Id', 'id', 'Name').some((id) => uris.some((uri) => uri === id || uri.endsWith(`#${id}`))),
    );
    for (const next of [...node.children, ...named]) nodes.add(next);
  }
  return [...nodes];
}

function isOptional(assertion: XmlNode): boolean {
  return valuesOf(assertion, 'Optional').some((value) => /^\s*(?:true|1)\s*$/.test(value));
}

/** An optional assertion counts too, as services answer with MTOM only to a request that has it. */
export function asksForMtom(assertions: XmlNode[]): boolean {
  return assertions.some(
    ({ local, namespace }) => local === 'OptimizedMimeSerialization' || (local === 'MTOM' && /mtom/i.test(namespace)),
  );
}

/** The assertion of WS-SecurityPolicy that calls for a signature. Under a transport binding, TLS protects the parts. */
export function signingOf(assertions: XmlNode[]): XmlNode | undefined {
  const own = assertions.filter((node) => /securitypolicy/i.test(node.namespace) && !isOptional(node));
  const hasTransport = own.some(({ local }) => local === 'TransportBinding');
  return own.find(
    ({ local }) =>
      /^(?:Asymmetric|Symmetric)Binding$|Endorsing/.test(local) ||
      (!hasTransport && /^(?:SignedParts|SignedElements|Integrity)$/.test(local)),
  );
}
