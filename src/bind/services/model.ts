/** The clients that are to be generated, with every name decided. */
import type { EncodedType } from '../../../templates/soap/encoded-types.js';
import type { Operation, Payload, Port } from '../../input/wsdl/model.js';
import type { ElementBinding } from '../model.js';

export interface BoundPayload extends Payload {
  binding: ElementBinding;
  /** The field of each of `attachments`. */
  attachmentFields: string[];
}

/** A header under its key, or a fault's detail under its kind. */
export interface Entry extends BoundPayload {
  key: string;
}

export interface Method {
  name: string;
  operation: Operation;
  request: BoundPayload | undefined;
  response: BoundPayload | undefined;
  requestHeaders: Entry[];
  responseHeaders: Entry[];
  faults: Entry[];
}

/** An interface. Ports share one where their methods look alike, as those for the two versions of SOAP do. */
export interface Api {
  name: string;
  documentation: string | undefined;
  portType: string;
  methods: Method[];
  headers: Entry[];
  /** The name of the interface that lists the headers, where there are any. */
  headersType: string | undefined;
  /** The name of the one that gives each method's fault details. */
  faultsType: string;
}

/** What the runtime is told of the types in encoded messages. */
export interface EncodingTable {
  name: string;
  /** By namespace. */
  prefixes: Map<string, string>;
  types: Map<string, EncodedType>;
  /** The type of each payload that needs the table. */
  keys: Map<ElementBinding, string>;
}

/** The constants that describe an interface's messages to the runtime. */
export interface Tables {
  operations: string;
  headers: string | undefined;
  encoding: EncodingTable | undefined;
  api: Api;
  methods: Method[];
}

export interface Client {
  name: string;
  port: Port;
  tables: Tables;
}
