/** Turns an HTTP response into the operation's result, a SoapFault or a SoapError. */
import type { QName, XmlElement } from '../data.js';
import { XmlError } from '../errors.js';
import { rootOf } from '../read/parse.js';
import { describeNamespace } from '../xml/tag.js';
import { orXmlError, type Attempt, type SoapError } from './errors.js';
import { describeFault, SoapFault, type FaultDetail } from './fault.js';
import { decodeBody, parseMediaType } from './media-type.js';
import { bareId, splitMultipart } from './multipart.js';
import type { Operation, PortDescription } from './operation.js';
import type { SoapCallOptions, SoapResponse } from './options.js';
import { declaresAny, findFault, readBody, readDetail, readHeaders } from './read-envelope.js';
import { isSoapName } from './versions.js';
import { inlineAttachments } from './xop.js';

const PROLOG = /^\s*(?:<\?[^>]*>\s*|<!--(?:[^-]|-(?!->))*-->\s*)*/;
const ENVELOPE_START = /^<(?:[^\s<>:]+:)?Envelope(?![\w-])/;
const ENVELOPE_END = /<\/(?:[^\s<>:]+:)?Envelope\s*>/;

export class ResponseReader<Output> {
  private readonly port: PortDescription;
  private readonly operation: Operation<never, Output>;
  private readonly options: SoapCallOptions;
  private readonly attempt: Attempt;
  private readonly response: SoapResponse;

  constructor(
    port: PortDescription,
    operation: Operation<never, Output>,
    options: SoapCallOptions,
    attempt: Attempt,
    response: SoapResponse,
  ) {
    this.port = port;
    this.operation = operation;
    this.options = options;
    this.attempt = attempt;
    this.response = response;
  }

  read(): Output {
    const { operation, attempt, response } = this;
    const { readOptions = {} } = this.options;
    const isSuccess = response.status >= 200 && response.status < 300;
    const needsNoEnvelope = isSuccess && operation.response === undefined;
    if (response.body.every((byte) => byte <= 0x20)) {
      if (needsNoEnvelope) return undefined as Output;
      throw attempt.error('empty-body', 'the response is empty', response);
    }
    // "Accepted" is all that a one-way operation needs to hear, in whatever words.
    if (needsNoEnvelope && response.status === 202 && !ENVELOPE_END.test(response.text())) return undefined as Output;

    const envelope = orXmlError(() => this.unwrap());
    if (envelope instanceof XmlError) throw this.explainUnreadable(envelope);
    const { text, fault } = envelope;
    if (fault !== undefined) throw this.faultOf(text, fault);
    if (!isSuccess) throw attempt.error('http-status', 'the status is an error, but there is no fault', response);
    const result = orXmlError(() => {
      this.reportHeaders(text);
      return operation.response && readBody(text, operation.response, readOptions);
    });
    if (!(result instanceof XmlError)) return result as Output;
    throw attempt.error('invalid-response', `the response does not fit the WSDL: ${result.message}`, response, result);
  }

  /** The envelope's text, with any attachments in place. */
  private unwrap(): { text: string; fault: XmlElement | undefined } {
    const { attempt, response } = this;
    const { readOptions = {} } = this.options;
    const mediaType = parseMediaType(response.headers.get('content-type'));
    const boundary = mediaType.type.startsWith('multipart/') ? mediaType.parameters.get('boundary') : undefined;
    let text: string;
    // Some services keep their multipart type on a plain fault.
    if (boundary === undefined || response.body[0] === 0x3c) text = decodeBody(response.body, mediaType);
    else {
      const parts = splitMultipart(response.body, boundary);
      if (parts === undefined) throw attempt.error('cut-off', 'the response ends before its last boundary', response);
      const start = bareId(mediaType.parameters.get('start') ?? '');
      const root = parts.find(({ id }) => start !== '' && id === start) ?? parts[0];
      if (root === undefined) throw attempt.error('empty-body', 'the multipart response has no part', response);
      text = inlineAttachments(decodeBody(root.body, root.mediaType), parts, readOptions);
    }
    // Blank lines that a server's script let slip before the declaration are harmless, once that is gone.
    text = text.replace(/^(\s+)(<\?xml\s[^>]*>)/, (_, space: string, it: string) => space + it.replace(/\S/g, ' '));
    const name = rootOf(text);
    if (!isSoapName(name, 'Envelope')) throw this.notSoap(name);
    return { text, fault: findFault(text, readOptions) };
  }

  private notSoap(root?: QName): SoapError {
    const isHtml = /<(?:!doctype\s+html|html|head|body|h1)[\s>]/i.test(this.response.text().slice(0, 2000));
    const found = isHtml
      ? 'an HTML page'
      : root
        ? `<${root.local}> in ${describeNamespace(root.namespace)}`
        : 'something other than XML';
    return this.attempt.error('not-soap', `found ${found}, expected a SOAP envelope`, this.response);
  }

  private explainUnreadable(cause: XmlError): SoapError {
    const { attempt, response } = this;
    const text = response.text();
    const start = text.slice(0, 2000).replace(PROLOG, '');
    const isMultipart = parseMediaType(response.headers.get('content-type')).type.startsWith('multipart/');
    const endsInFirstTag = /^(?:<[^>]*)?$/.test(start);
    if (!isMultipart && !endsInFirstTag && !ENVELOPE_START.test(start)) return this.notSoap();
    const isSyntax = cause.code === 'malformed-xml' || cause.code === 'bad-encoding';
    if (!isSyntax) return attempt.error('invalid-response', cause.message, response, cause);
    return isMultipart || ENVELOPE_END.test(text)
      ? attempt.error('malformed', `the response is not well-formed: ${cause.message}`, response, cause)
      : attempt.error('cut-off', 'the response ends before its envelope does', response, cause);
  }

  private reportHeaders(text: string): void {
    const { onSoapHeaders, readOptions = {} } = this.options;
    onSoapHeaders?.(readHeaders(text, this.port.headers ?? {}, readOptions));
  }

  /** A header or a detail that does not fit its schema must not hide the fault. */
  private faultOf(text: string, element: XmlElement): SoapFault {
    const { faults = {}, name } = this.operation;
    const init = describeFault(element);
    const headers = orXmlError(() => this.reportHeaders(text));
    const detail = orXmlError((): FaultDetail | undefined =>
      declaresAny(faults, init.detailElements!) ? readDetail(text, faults, this.options.readOptions ?? {}) : undefined,
    );
    const cause = [detail, headers].find((result): result is XmlError => result instanceof XmlError);
    const content = { ...init, detail: detail instanceof XmlError ? undefined : detail };
    this.attempt.secrets.maskWithin(content);
    const { status } = this.response;
    return new SoapFault({ ...content, operation: name, status, cause: cause && this.attempt.masked(cause) });
  }
}
