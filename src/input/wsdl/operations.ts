/** Reads one operation of a SOAP binding. */
import type { SoapVersion } from '../../../templates/soap/versions.js';
import { attributePosition, type XmlNode } from '../../load/xml-file.js';
import { wordsOf } from '../../schema/grammar.js';
import { addressingActionOf } from './addressing.js';
import type { Definitions } from './definitions.js';
import { Flaw, type Flaws } from './flaws.js';
import type { Messages, Use } from './messages.js';
import type { Attachment, NamedPayload, Operation, Payload } from './model.js';
import { attributeOf, documentationOf, nameOf, wsdlChild, wsdlChildren } from './nodes.js';

const VERSIONS = new Map<string, SoapVersion>([
  ['http://schemas.xmlsoap.org/wsdl/soap/', '1.1'],
  ['http://schemas.xmlsoap.org/wsdl/soap12/', '1.2'],
]);
const MIME_NAMESPACE = 'http://schemas.xmlsoap.org/wsdl/mime/';

export function versionOf(extension: XmlNode): SoapVersion | undefined {
  return VERSIONS.get(extension.namespace.replace(/\/?$/, '/'));
}

/** The children of a node, with those that the MIME binding has wrapped. */
function extensionsOf(node: XmlNode | undefined): XmlNode[] {
  return (node?.children ?? []).flatMap((child) => [
    child,
    ...(child.namespace === MIME_NAMESPACE ? extensionsOf(child) : []),
  ]);
}

export function soapChildren(node: XmlNode | undefined, local: string): XmlNode[] {
  return extensionsOf(node).filter((child) => child.local === local && versionOf(child) !== undefined);
}

function useOf(extension: XmlNode | undefined): Use {
  return { isEncoded: attributeOf(extension, 'use') === 'encoded' };
}

export function usesEncoding(node: XmlNode): boolean {
  return useOf(node).isEncoded || node.children.some(usesEncoding);
}

/** The parts that the MIME binding puts beside the envelope. One that may be of several media types has none. */
function attachmentsOf(bound: XmlNode | undefined, parts: XmlNode[]): Attachment[] {
  const contents = extensionsOf(bound).filter(
    ({ namespace, local }) => namespace === MIME_NAMESPACE && /^(?:content|mimeXml)$/.test(local),
  );
  return parts.flatMap((part) => {
    const own = contents.filter((content) => (attributeOf(content, 'part') ?? nameOf(parts.at(-1)!)) === nameOf(part));
    const types = own.map(
      (content) => attributeOf(content, 'type') ?? (content.local === 'mimeXml' ? 'text/xml' : '*'),
    );
    const contentType = types.length === 1 && !types[0]!.includes('*') ? types[0] : undefined;
    return own.length > 0 ? [{ name: nameOf(part), contentType }] : [];
  });
}

/** An operation as its port type and its binding declare it. */
export interface OperationSource {
  portType: XmlNode;
  binding: XmlNode;
  abstract: XmlNode;
  concrete: XmlNode;
}

/** The port type's operation for one of a binding. Overloads are told apart by their messages' names, or their order. */
export function sourceOf(concrete: XmlNode, binding: XmlNode, portType: XmlNode): OperationSource {
  const namesakesIn = (parent: XmlNode): XmlNode[] =>
    wsdlChildren(parent, 'operation').filter((other) => nameOf(other) === nameOf(concrete));
  const namesOf = (operation: XmlNode): string =>
    ['input', 'output'].map((side) => attributeOf(wsdlChild(operation, side), 'name')).join();
  const candidates = namesakesIn(portType);
  const matches = candidates.filter((candidate) => namesOf(candidate) === namesOf(concrete));
  const abstract =
    matches.length === 1 ? matches[0] : (candidates[namesakesIn(binding).indexOf(concrete)] ?? candidates[0]);
  if (abstract !== undefined) return { portType, binding, abstract, concrete };
  const message = `The port type "${nameOf(portType)}" has no operation "${nameOf(concrete)}"`;
  throw new Flaw(attributePosition(concrete, 'name'), message, 'Check the spelling.');
}

/** Why no client can offer the operation, if none can. */
export function obstacleOf({ binding, abstract }: OperationSource): string | undefined {
  const [soap] = soapChildren(binding, 'binding');
  if (soap === undefined) {
    const isHttp = binding.children.some(({ namespace }) => namespace.endsWith('/wsdl/http/'));
    return isHttp ? 'plain HTTP' : 'a protocol other than SOAP';
  }
  const transport = attributeOf(soap, 'transport') ?? 'http';
  if (!/https?\/?$/i.test(transport)) return `the transport ${transport}`;
  const first = abstract.children.find(({ local }) => local === 'input' || local === 'output');
  return first?.local === 'input' ? undefined : 'messages that the service starts';
}

function styleOf(binding: XmlNode, concrete: XmlNode): string {
  const [own, shared] = [soapChildren(concrete, 'operation')[0], soapChildren(binding, 'binding')[0]];
  return (attributeOf(own, 'style') ?? attributeOf(shared, 'style') ?? 'document').toLowerCase();
}

function partOf(message: XmlNode, name: string, from: XmlNode): XmlNode {
  const part = wsdlChildren(message, 'part').find((candidate) => nameOf(candidate) === name);
  if (part !== undefined) return part;
  throw new Flaw(from, `The message "${nameOf(message)}" has no part "${name}"`, 'Check the spelling.');
}

export class OperationReader {
  private readonly definitions: Definitions;
  private readonly messages: Messages;
  private readonly flaws: Flaws;

  constructor(definitions: Definitions, messages: Messages, flaws: Flaws) {
    this.definitions = definitions;
    this.messages = messages;
    this.flaws = flaws;
  }

  read(source: OperationSource): Operation {
    const { portType, abstract, concrete } = source;
    const action = attributeOf(soapChildren(concrete, 'operation')[0], 'soapAction') ?? '';
    const [sent, received] = ['input', 'output'].map((side) => soapChildren(wsdlChild(concrete, side), 'header'));
    const headerFaults = [...sent!, ...received!].flatMap((header) => soapChildren(header, 'headerfault'));
    return {
      name: nameOf(abstract),
      inputName: attributeOf(wsdlChild(abstract, 'input'), 'name'),
      documentation: documentationOf(abstract, concrete),
      action,
      addressingAction: addressingActionOf(abstract, action, nameOf(portType), this.definitions.namespaceOf(portType)),
      isOneWay: wsdlChild(abstract, 'output') === undefined,
      request: this.bodyOf(source, 'input'),
      response: this.bodyOf(source, 'output'),
      requestHeaders: this.headersOf(sent!),
      responseHeaders: this.headersOf([...received!, ...headerFaults]),
      faults: wsdlChildren(abstract, 'fault').flatMap((fault) =>
        this.flaws.guard('a fault', () => this.detailsOf(source, fault)),
      ),
    };
  }

  /** What the messages of an operation are made of, though no client offers it. */
  payloadsOf({ abstract, portType }: OperationSource): Payload[] {
    const namespace = this.definitions.namespaceOf(portType);
    return ['input', 'output', 'fault']
      .flatMap((local) => wsdlChildren(abstract, local))
      .flatMap(
        (node) => this.messages.document(this.partsOf(node), this.messageOf(node), namespace, useOf(undefined)) ?? [],
      );
  }

  /** Axis calls the part of every encoded fault `fault`, so these go by the fault's own name. */
  private detailsOf({ concrete, portType }: OperationSource, fault: XmlNode): NamedPayload[] {
    const bound = wsdlChildren(concrete, 'fault').find((other) => nameOf(other) === nameOf(fault));
    const use = useOf(soapChildren(bound, 'fault')[0] ?? soapChildren(wsdlChild(concrete, 'output'), 'body')[0]);
    const parts = this.partsOf(fault);
    return parts.map((part) => {
      if (!use.isEncoded) return this.messages.single(part, use);
      const local = (parts.length === 1 && nameOf(fault)) || nameOf(part);
      return { ...this.messages.single(part, use, this.definitions.namespaceOf(portType), local), part: nameOf(part) };
    });
  }

  /** Whether a header is taken from this message. One whose message is missing is reported as a header. */
  private isOf(header: XmlNode, message: XmlNode): boolean {
    return this.flaws.guard('a header', () => [this.messageOf(header)])[0] === message;
  }

  private messageOf(node: XmlNode): XmlNode {
    return this.definitions.find('message', node, 'message');
  }

  private partsOf(node: XmlNode): XmlNode[] {
    return wsdlChildren(this.messageOf(node), 'part');
  }

  private bodyOf({ portType, binding, abstract, concrete }: OperationSource, side: string): Payload | undefined {
    const declaration = wsdlChild(abstract, side);
    if (declaration === undefined) return undefined;
    const message = this.messageOf(declaration);
    const bound = wsdlChild(concrete, side);
    const [body] = soapChildren(bound, 'body');
    const listed = body?.attributes.get('parts');
    const wanted = listed === undefined ? undefined : wordsOf(listed).map((name) => partOf(message, name, body!));
    const inHeaders = soapChildren(bound, 'header')
      .filter((header) => this.isOf(header, message))
      .map((header) => attributeOf(header, 'part'));
    const free = wsdlChildren(message, 'part').filter((part) => !inHeaders.includes(nameOf(part)));
    const attachments = attachmentsOf(
      bound,
      free.filter((part) => !wanted?.includes(part)),
    );
    const use = { ...useOf(body), ...(attachments.length > 0 && { attachments }) };
    const parts = wsdlChildren(message, 'part').filter(
      (part) =>
        wanted?.includes(part) ?? (free.includes(part) && !attachments.some(({ name }) => name === nameOf(part))),
    );
    const ownNamespace = this.definitions.namespaceOf(portType);
    if (styleOf(binding, concrete) !== 'rpc') return this.messages.document(parts, message, ownNamespace, use);
    if (side === 'output' && parts.length + attachments.length === 0) return undefined;
    const local = nameOf(abstract) + (side === 'output' ? 'Response' : '');
    return this.messages.rpc(parts, message, { namespace: attributeOf(body, 'namespace') ?? ownNamespace, local }, use);
  }

  private headersOf(headers: XmlNode[]): NamedPayload[] {
    return headers.flatMap((header) =>
      this.flaws.guard('a header', () => {
        const part = partOf(this.messageOf(header), attributeOf(header, 'part') ?? '', header);
        return [this.messages.single(part, useOf(header), attributeOf(header, 'namespace'))];
      }),
    );
  }
}
