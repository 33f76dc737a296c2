/** What a WSDL says about WS-Addressing. */
import type { AddressingVersion } from '../../../templates/soap/addressing.js';
import type { XmlNode } from '../../load/xml-file.js';
import { wordsOf } from '../../schema/grammar.js';
import { attributeOf, nameOf, wsdlChild } from './nodes.js';

const OF_ADDRESSING = /^https?:\/\/(?:www\.w3\.org|schemas\.xmlsoap\.org\/ws)\/\d+\/\d+\/addressing/;

/** Of an attribute whose namespace differs between versions of its standard. */
function valuesOf(node: XmlNode, ...locals: string[]): string[] {
  return [...node.attributes].flatMap(([name, value]) => (locals.includes(name.replace(/^\{.*\}/, '')) ? [value] : []));
}

/** The version that a port or its binding asks for, in an extension or in a policy that `roots` hold. */
export function addressingOf(subjects: XmlNode[], roots: XmlNode[]): AddressingVersion | undefined {
  const policies = roots.flatMap(({ children }) => children.filter(({ local }) => local === 'Policy'));
  const nodes = new Set(subjects);
  for (const node of nodes) {
    if (/^(?:Using)?Addressing$/.test(node.local) && OF_ADDRESSING.test(node.namespace))
      return node.namespace.includes('/2004/08/') ? '2004/08' : '1.0';
    const uris = valuesOf(node, 'PolicyURIs', ...(node.local === 'PolicyReference' ? ['URI'] : [])).flatMap(wordsOf);
    const named = policies.filter((policy) =>
      valuesOf(policy, 'Id', 'id', 'Name').some((id) => uris.some((uri) => uri === id || uri.endsWith(`#${id}`))),
    );
    for (const next of [...node.children, ...named]) nodes.add(next);
  }
  return undefined;
}

/** The explicit action of a port type's operation, or else its SOAP action, or else the standard's default. */
export function addressingActionOf(
  operation: XmlNode,
  soapAction: string,
  portType: string,
  namespace: string,
): string {
  const input = wsdlChild(operation, 'input')!;
  const explicit = [...input.attributes].find(
    ([name]) => name.endsWith('}Action') && OF_ADDRESSING.test(name.slice(1)),
  );
  const inputName = attributeOf(input, 'name') ?? nameOf(operation) + (wsdlChild(operation, 'output') ? 'Request' : '');
  const delimiter = /^urn:/i.test(namespace) ? ':' : '/';
  return explicit?.[1].trim() || soapAction || [namespace.replace(/\/$/, ''), portType, inputName].join(delimiter);
}
