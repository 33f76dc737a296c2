import type { QName, XmlElement } from '../data.js';
import { writeAnys } from '../write/trees.js';
import { serialize } from '../write/serialize.js';
import type { Writer } from '../write/writer.js';
import { declareTag } from '../xml/tag.js';
import type { Operation, PortDescription } from './operation.js';
import type { SoapCallOptions } from './options.js';
import type { Outbox } from './outbox.js';
import { EVERYTHING } from './trees.js';
import { ENVELOPE_NAMESPACES } from './versions.js';

/** `protocolHeaders` are those of WS-Addressing and WS-Security. Each yields to one of its name from the caller. */
export function writeEnvelope<Input>(
  port: PortDescription,
  { request, headers: keys = [] }: Operation<Input>,
  input: Input,
  protocolHeaders: XmlElement[],
  { soapHeaders = {}, writeOptions }: SoapCallOptions,
  outbox: Outbox,
): string {
  const attached: [name: string, href: string][] = [];
  let content = input;
  for (const [name, { field, contentType }] of Object.entries(request?.attachments ?? {})) {
    const bytes = (input as Record<string, unknown>)[field];
    if (bytes !== undefined) attached.push([name, outbox.addPart(name, bytes, contentType)]);
    content = { ...content, [field]: undefined };
  }
  const namespace = ENVELOPE_NAMESPACES[port.version];
  const values = soapHeaders as Record<string, never>;
  const declared = keys.filter((key) => values[key] !== undefined).map((key) => ({ key, ...port.headers![key]! }));
  const undeclared = soapHeaders.$any ?? [];
  const given: QName[] = [...declared.map((header) => header.tag), ...undeclared];
  const trees = [
    ...protocolHeaders.filter(
      (ours) => !given.some((it) => it.local === ours.local && it.namespace === ours.namespace),
    ),
    ...undeclared,
  ];

  const encoding = [request, ...declared].some((it) => it?.isEncoded) ? port.encoding : undefined;

  const writeHeader = (writer: Writer): void => {
    writeAnys(writer, EVERYTHING, trees);
    for (const header of declared) writer.element<never>(header.tag, values[header.key], header.write);
  };
  const writeBody = (writer: Writer): void => {
    if (request?.tag === undefined) request?.write(writer, content);
    else writer.element(request.tag, content, request.write);
  };
  const writeContent = (writer: Writer): void => {
    outbox.serve(writer);
    encoding?.serveWriter(writer);
    if (declared.length + trees.length > 0)
      writer.putElement(declareTag(namespace, 'Header'), soapHeaders, writeHeader);
    writer.putElement(declareTag(namespace, 'Body'), [input], writeBody);
  };
  const wished = writeOptions?.prefixes ?? {};
  const prefixes = Object.values(wished).includes(namespace) ? wished : { soap: namespace, ...wished };
  const text = serialize<object, undefined>({}, declareTag(namespace, 'Envelope'), writeContent, port.namespaces, {
    ...writeOptions,
    prefixes,
  });
  const described = { version: port.version, body: request, headers: declared, attached };
  return outbox.resolve(encoding?.encode(text, described, writeOptions?.limits) ?? text);
}
