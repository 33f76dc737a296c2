/** The attachments of a request: MTOM's, those of swaRef fields, and the parts of SOAP with Attachments. */
import { describeValue } from '../errors.js';
import { encodeUtf8 } from '../native.js';
import { encodeBase64, isBytes } from '../values/binary.js';
import type { Writer } from '../write/writer.js';
import { joinMultipart } from './multipart.js';
import type { SoapAttachment, SoapRequest } from './options.js';
import { Placeholders, randomHex, XOP_NAMESPACE } from './placeholders.js';

function quoteParameter(value: string): string {
  return `"${value.replace(/["\\]/g, '\\$&')}"`;
}

export class Outbox {
  readonly attachments: SoapAttachment[];
  private readonly mtom: boolean;
  private readonly key = randomHex();
  private readonly placeholders = new Placeholders<{ body: Uint8Array; isReference: boolean }>();

  constructor(mtom: boolean, given: readonly SoapAttachment[] = []) {
    this.mtom = mtom;
    this.attachments = [...given];
  }

  /** Lets the writer's binary and swaRef fields leave their bytes here. */
  serve(writer: Writer): void {
    const attach = (body: Uint8Array, isReference: boolean): string | undefined =>
      isReference || (this.mtom && body.length > 0) ? this.placeholders.add({ body, isReference }) : undefined;
    Object.assign(writer, { attach });
  }

  /** Adds a `mime:content` part, under the id that WS-I prescribes, and returns the reference to it. */
  addPart(name: string, body: unknown, contentType: string | undefined): string {
    if (!isBytes(body)) throw new TypeError(`Found ${describeValue(body)} for the part ${name}, expected a Uint8Array`);
    return this.add(body, contentType, `${encodeURIComponent(name)}=`);
  }

  /** The envelope with references in place of its placeholders. */
  resolve(text: string): string {
    return this.placeholders.replaceIn(text, ({ body, isReference }, start, end) => {
      if (isReference) return this.add(body, undefined);
      // XOP stands only for the whole content of an element.
      if (text[start - 1] !== '>' || text[end] !== '<') return encodeBase64(body);
      const type = /:contentType="([ !#-%'-~]+)"/.exec(text.slice(text.lastIndexOf('<', start), start))?.[1];
      return `<xop:Include xmlns:xop="${XOP_NAMESPACE}" href="${this.add(body, type)}"/>`;
    });
  }

  /** What goes over the wire. Where that is multipart, the request's Content-Type goes to the envelope's part. */
  pack({ headers, body, attachments = [] }: SoapRequest): {
    headers: Record<string, string>;
    body: string | Uint8Array[];
  } {
    const isXop = this.mtom;
    if (!isXop && attachments.length === 0) return { headers, body };
    const name = Object.keys(headers).find((key) => key.toLowerCase() === 'content-type') ?? 'Content-Type';
    const plain = headers[name] ?? 'text/xml';
    const inner = quoteParameter(plain.replace(/;\s*charset=[^;]*/i, ''));
    const root = {
      id: `envelope.${this.key}@xsd-ts`,
      contentType: isXop ? `application/xop+xml; charset=utf-8; type=${inner}` : plain,
      body: encodeUtf8(body),
    };
    const boundary = `part-${randomHex()}`;
    const parameters = [
      `type="${root.contentType.split(';')[0]!}"`,
      `boundary="${boundary}"`,
      `start="<${root.id}>"`,
      ...(isXop ? [`start-info=${inner}`] : []),
      // .NET looks for SOAP 1.2's action here, and Java in start-info.
      ...(/\baction="[^"]*"/.exec(plain) ?? []),
    ];
    return {
      headers: { ...headers, [name]: `multipart/related; ${parameters.join('; ')}` },
      body: joinMultipart([root, ...attachments], boundary),
    };
  }

  private add(body: Uint8Array, contentType: string | undefined, prefix = ''): string {
    const id = `${prefix}${this.attachments.length + 1}.${this.key}@xsd-ts`;
    this.attachments.push({ id, contentType, body });
    return `cid:${id.replaceAll('%', '%25')}`;
  }
}
