/** What generated code tells the runtime about a service. */
import type { XmlElement } from '../data.js';
import type { Namespaces } from '../xml/document.js';
import type { Read } from '../read/reader.js';
import type { Write } from '../write/writer.js';
import type { Tag } from '../xml/tag.js';
import type { AddressingVersion } from './addressing.js';
import type { Encoding } from './encoding.js';
import type { SoapVersion } from './versions.js';

/** An element of a message. With no tag, it stands for the Body itself. */
export interface Described {
  readonly tag?: Tag;
  readonly isEncoded?: boolean;
  /** Its type in the port's `encoding`, where it is encoded or may hold an encoded array. */
  readonly type?: string;
  /** The parts that travel as attachments: by its name, each one's field and media type. */
  readonly attachments?: Readonly<Record<string, { readonly field: string; readonly contentType?: string }>>;
}

export interface Outgoing<T> extends Described {
  readonly write: Write<T>;
}

export interface Incoming<T> extends Described {
  readonly read: Read<T>;
  /** The name of an rpc response's wrapper is only a convention. */
  readonly isRpc?: boolean;
  /** Whether its type declares attributes such as `soap:mustUnderstand`, which are otherwise passed over. */
  readonly hasSoapAttributes?: boolean;
  /** The name of an encoded fault's part, which its detail may go by. */
  readonly part?: string;
}

/** Headers or fault details, by what the user knows them as. */
export type Entries = Readonly<Record<string, Incoming<unknown> & { readonly tag: Tag }>>;

export type HeaderTable = Readonly<Record<string, Entries[string] & Outgoing<never>>>;

export interface Operation<Input = never, Output = unknown> {
  /** That of the client's method. */
  readonly name: string;
  readonly action: string;
  /** The action under WS-Addressing, where it differs. */
  readonly addressingAction?: string;
  readonly isOneWay?: boolean;
  readonly request?: Outgoing<Input>;
  readonly response?: Incoming<Output>;
  /** The keys of the port's headers that it sends. */
  readonly headers?: readonly string[];
  readonly faults?: Entries;
}

export interface PortDescription {
  readonly version: SoapVersion;
  readonly endpoint?: string;
  readonly addressing?: AddressingVersion;
  /** The headers that the port's endpoint reference asks for. */
  readonly referenceParameters?: readonly XmlElement[];
  readonly mtom?: boolean;
  readonly encoding?: Encoding;
  readonly namespaces: Namespaces;
  readonly headers?: HeaderTable;
}
