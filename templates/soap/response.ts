/** Turns an HTTP response into the operation's result, a SoapFault or a SoapError. */
import type { QName } from '../data.js';
import { XmlError } from '../errors.js';
import { limitsFrom } from '../limits.js';
import { rootOf } from '../read/parse.js';
import type { Reader } from '../read/reader.js';
import { describeNamespace } from '../xml/tag.js';
import { orXmlError, type Attempt, type SoapError } from './errors.js';
import { describeFault, SoapFault, type FaultDetail } from './fault.js';
import { Inbox } from './inbox.js';
import { decodeBody, parseMediaType } from './media-type.js';
import { bareId, findDelimiter, splitMultipart } from './multipart.js';
import type { Operation, PortDescription } from './operation.js';
import type { SoapCallOptions, SoapResponse } from './options.js';
import {
  declaresAny,
  findFault,
  readBody,
  readDetail,
  readHeaders,
  withoutRpcResult,
  type Envelope,
  type FoundFault,
} from './read-envelope.js';
import { isSoapName } from './versions.js';

const PROLOG = /^\s*(?:<\?[^>]*>\s*|<!--(?:[^-]|-(?!->))*-->\s*)*/;
const ENVELOPE_START = /<(?:[^\s<>:]+:)?Envelope(?![\w-])/;
const ENVELOPE_END = /<\/(?:[^\s<>:]+:)?Envelope\s*>/;
const HTML_TAG = /<(?:!doctype\s+html|html|head|body|h1)[\s>]/i;

export class ResponseReader<Output> {
  private readonly port: PortDescription;
  private readonly operation: Operation<never, Output>;
  private readonly options: SoapCallOptions;
  private readonly attempt: Attempt;
  private readonly response: SoapResponse;
  /** Set where the response is multipart. */
  private inbox: Inbox | undefined = undefined;
  /** Whether the text that is read has other lines than the response. */
  private isRewritten = false;

  constructor(port: PortDescription, operation: Operation<never, Output>, options: SoapCallOptions, attempt: Attempt) {
    this.port = port;
    this.operation = operation;
    this.options = options;
    this.attempt = attempt;
    this.response = attempt.response!;
  }

  read(): Output {
    const { operation, attempt } = this;
    const { status } = this.response;
    const isSuccess = status >= 200 && status < 300;
    if (
      attempt.received.slice(0, 10_000).every((byte) => byte <= 0x20) &&
      this.response.body.every((byte) => byte <= 0x20)
    ) {
      if (!isSuccess) throw attempt.error('http-status', 'the status is an error, and the response is empty');
      if (operation.response === undefined) return undefined as Output;
      throw attempt.error('empty-body', 'the response is empty');
    }
    if (isSuccess && operation.response === undefined && this.isReceipt()) return undefined as Output;

    const opened = orXmlError(() => this.open());
    if (opened instanceof XmlError) throw this.explainUnreadable(opened);
    const { envelope, fault } = opened;
    if (this.inbox !== undefined) this.options.onAttachments?.(this.inbox.parts);
    if (fault !== undefined) throw this.faultOf(envelope, fault);
    if (!isSuccess) throw attempt.error('http-status', 'the status is an error, but there is no fault');
    const result = orXmlError(() => {
      this.reportHeaders(envelope);
      return operation.response && this.restored(readBody(envelope, operation.response));
    });
    if (result instanceof XmlError) {
      const cause = this.placed(result);
      const problem = cause.message.replace('the option ignoreNamespaces', 'readOptions: { ignoreNamespaces: true }');
      throw attempt.error('invalid-response', `the response does not fit the WSDL: ${problem}`, cause);
    }
    if (operation.response?.attachments) this.inbox?.fill(result as object, operation.response.attachments);
    return result as Output;
  }

  /** "Accepted" is all that a one-way operation needs to hear, in whatever words. A page at status 200 is a login. */
  private isReceipt(): boolean {
    const text = this.response.text();
    if (ENVELOPE_START.test(text)) return false;
    return this.response.status === 202 || (this.operation.isOneWay === true && !HTML_TAG.test(text));
  }

  /** The envelope's text, with a placeholder for each MTOM attachment. */
  private unpack(): string {
    const { attempt } = this;
    const mediaType = parseMediaType(this.response.headers.get('content-type'));
    const boundary = mediaType.type.startsWith('multipart/') ? mediaType.parameters.get('boundary') : undefined;
    // Some services keep their multipart type on a plain fault.
    if (boundary === undefined || findDelimiter(attempt.received, boundary, 0) < 0)
      return decodeBody(this.response.body, mediaType);
    const parts = splitMultipart(attempt.received, boundary);
    if (parts === undefined) throw attempt.error('cut-off', 'the response ends before its last boundary');
    const start = bareId(mediaType.parameters.get('start') ?? '');
    const root = parts.find(({ id }) => start !== '' && id === start) ?? parts[0];
    if (root === undefined) throw attempt.error('empty-body', 'the multipart response has no part');
    this.inbox = new Inbox(parts.filter((part) => part !== root));
    return this.inbox.markIncludes(
      decodeBody(root.body, parseMediaType(root.contentType)),
      this.options.readOptions ?? {},
    );
  }

  private open(): { envelope: Envelope; fault: FoundFault | undefined } {
    const { operation } = this;
    const { response, faults = {} } = operation;
    const { encoding, headers = {} } = this.port;
    const { readOptions: options = {}, onSoapHeaders } = this.options;
    let text = this.unpack();
    const name = rootOf(text);
    if (!isSoapName(name, 'Envelope')) throw this.notSoap(name);
    const fault = findFault(text, options);
    const parts = [...(fault ? Object.values(faults) : [response]), ...(onSoapHeaders ? Object.values(headers) : [])];
    if (encoding !== undefined && parts.some((it) => it?.type !== undefined)) {
      const decoded = orXmlError(() => encoding.decode(text, operation, headers, limitsFrom(options.limits)));
      // A fault whose references lead nowhere is a fault still.
      if (decoded instanceof XmlError && fault === undefined) throw decoded;
      if (!(decoded instanceof XmlError)) {
        text = decoded.text;
        if (fault !== undefined) fault.element = decoded.fault!;
        this.isRewritten = true;
      }
    } else if (response?.isRpc) text = withoutRpcResult(text, options);
    const serve = (reader: Reader): void => {
      this.inbox?.serve(reader);
      if (this.isRewritten && parts.some((it) => it?.isEncoded)) encoding!.serveReader(reader);
    };
    return { envelope: { text, options, serve }, fault };
  }

  private restored<T>(value: T): T {
    return this.inbox === undefined ? value : this.inbox.restore(value);
  }

  private placed(error: XmlError): XmlError {
    const { code, reason: message, path } = error;
    return this.isRewritten ? new XmlError({ code, message, path, line: 0, column: 0 }) : error;
  }

  private notSoap(root?: QName): SoapError {
    const found = HTML_TAG.test(this.attempt.textStart().slice(0, 2000))
      ? 'an HTML page'
      : root
        ? `<${root.local}> in ${describeNamespace(root.namespace)}`
        : 'something other than XML';
    return this.attempt.error('not-soap', `found ${found}, expected a SOAP envelope`);
  }

  private explainUnreadable(cause: XmlError): SoapError {
    const { attempt } = this;
    const start = attempt.textStart().replace(PROLOG, '');
    const isMultipart = this.inbox !== undefined;
    const endsInFirstTag = /^(?:<[^>]*)?$/.test(start);
    if (!isMultipart && !endsInFirstTag && start.search(ENVELOPE_START) !== 0) return this.notSoap();
    const isSyntax = cause.code === 'malformed-xml' || cause.code === 'bad-encoding';
    if (!isSyntax) return attempt.error('invalid-response', cause.message, cause);
    return isMultipart || ENVELOPE_END.test(this.response.text())
      ? attempt.error('malformed', `the response is not well-formed: ${cause.message}`, cause)
      : attempt.error('cut-off', 'the response ends before its envelope does', cause);
  }

  private reportHeaders(envelope: Envelope): void {
    const { onSoapHeaders } = this.options;
    onSoapHeaders?.(this.restored(readHeaders(envelope, this.port.headers ?? {})));
  }

  /** A header or a detail that does not fit its schema must not hide the fault. */
  private faultOf(envelope: Envelope, { element, defaultNamespace }: FoundFault): SoapFault {
    const { faults = {}, name } = this.operation;
    const { secrets } = this.attempt;
    const init = describeFault(element, defaultNamespace);
    const headers = orXmlError(() => this.reportHeaders(envelope));
    const detail = orXmlError((): FaultDetail | undefined =>
      declaresAny(faults, init.detailElements!) ? readDetail(envelope, faults) : undefined,
    );
    const cause = [detail, headers].find((result): result is XmlError => result instanceof XmlError);
    return new SoapFault({
      ...secrets.maskData(this.restored({ ...init, detail: detail instanceof XmlError ? undefined : detail })),
      reason: secrets.mask(init.reason),
      operation: name,
      status: this.response.status,
      cause: cause && this.attempt.masked(this.placed(cause)),
    });
  }
}
