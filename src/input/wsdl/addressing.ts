/** What a WSDL says about WS-Addressing. */
import type { AddressingVersion } from '../../../templates/soap/addressing.js';
import type { XmlAttribute, XmlElement } from '../../../templates/data.js';
import type { XmlNode } from '../../load/xml-file.js';
import { attributeOf, nameOf, wsdlChild } from './nodes.js';

const OF_ADDRESSING = /^https?:\/\/(?:www\.w3\.org|schemas\.xmlsoap\.org\/ws)\/\d+\/\d+\/addressing/;

/** The version that a port or its binding asks for. */
export function addressingOf(assertions: XmlNode[]): AddressingVersion | undefined {
  const found = assertions.find(
    ({ local, namespace }) => /^(?:Using)?Addressing$/.test(local) && OF_ADDRESSING.test(namespace),
  );
  return found && (found.namespace.includes('/2004/08/') ? '2004/08' : '1.0');
}

function treeOf({ namespace, local, attributes, content, prefixes }: XmlNode): XmlElement {
  const texts = [...attributes.values(), ...content.filter((part) => typeof part === 'string')];
  const used = [...prefixes].filter(
    ([prefix]) => prefix !== '' && texts.some((text) => text.trim().startsWith(`${prefix}:`)),
  );
  return {
    namespace,
    local,
    attributes: [...attributes].map(([name, value]): XmlAttribute => {
      const [, own = '', rest] = /^(?:\{(.*)\})?(.*)$/s.exec(name)!;
      return { namespace: own, local: rest!, value };
    }),
    children: content.map((part) => (typeof part === 'string' ? part : treeOf(part))),
    ...(used.length > 0 && { prefixes: Object.fromEntries(used) }),
  };
}

/** The headers that a port's endpoint reference asks for (WS-Addressing 1.0 SOAP Binding, 3.4). */
export function referenceParametersOf(port: XmlNode): XmlElement[] {
  const lists = port.children
    .filter(({ local, namespace }) => local === 'EndpointReference' && OF_ADDRESSING.test(namespace))
    .flatMap(({ children }) => children.filter(({ local }) => /^Reference(?:Parameters|Properties)$/.test(local)));
  return lists.flatMap(({ namespace, children }) =>
    children.map(treeOf).map((tree) => {
      if (namespace.includes('/2004/')) return tree;
      const mark = { namespace, prefix: 'wsa', local: 'IsReferenceParameter', value: 'true' };
      return { ...tree, attributes: [...tree.attributes.filter(({ local }) => local !== mark.local), mark] };
    }),
  );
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
