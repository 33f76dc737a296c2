/** Services, with every reference resolved. It knows nothing of TypeScript. */
import type { XmlElement } from '../../../templates/data.js';
import type { AddressingVersion } from '../../../templates/soap/addressing.js';
import type { SoapVersion } from '../../../templates/soap/versions.js';
import type { Position } from '../../common/diagnostics.js';
import type { QName } from '../../schema/model.js';

/** The content of a Body, a header or a fault's detail. */
export interface Payload {
  /** The global element that gives it its type. */
  element: QName;
  /** What it is called in a message. None where the element stands for the Body itself. */
  name: QName | undefined;
  isRpc: boolean;
  isEncoded: boolean;
  /** The type of a lone part that names one. */
  type?: QName;
  /** The name of an encoded fault's part. */
  part?: string;
  /** The parts that travel as MIME parts. They are the last children of `element`. */
  attachments?: Attachment[];
}

export interface Attachment {
  name: string;
  contentType: string | undefined;
}

export type NamedPayload = Payload & { name: QName };

export interface Operation {
  name: string;
  /** Tells it from others of its name. */
  inputName: string | undefined;
  documentation: string | undefined;
  action: string;
  addressingAction: string;
  isOneWay: boolean;
  request: Payload | undefined;
  response: Payload | undefined;
  requestHeaders: NamedPayload[];
  responseHeaders: NamedPayload[];
  faults: NamedPayload[];
}

export interface SoapBinding {
  name: string;
  portType: { name: string; documentation: string | undefined; at: Position };
  version: SoapVersion;
  operations: Operation[];
}

/** A binding that no service offers counts as a port with no address. */
export interface Port {
  name: string;
  service: string | undefined;
  documentation: string | undefined;
  endpoint: string | undefined;
  addressing: AddressingVersion | undefined;
  referenceParameters: XmlElement[];
  mtom: boolean;
  binding: SoapBinding;
  at: Position;
}

export function payloadsOf({ request, response, requestHeaders, responseHeaders, faults }: Operation): Payload[] {
  return [request ?? [], response ?? [], requestHeaders, responseHeaders, faults].flat();
}
