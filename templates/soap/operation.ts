/** What generated code tells the runtime about a service. */
import type { Namespaces } from '../xml/document.js';
import type { Read } from '../read/reader.js';
import type { Write } from '../write/writer.js';
import type { Tag } from '../xml/tag.js';
import type { AddressingVersion } from './addressing.js';
import type { SoapVersion } from './versions.js';

/** An element of a request. With no tag, it stands for the Body itself. */
export interface Outgoing<T> {
  readonly tag?: Tag;
  readonly write: Write<T>;
}

/** An element of a response. With no tag, it stands for the Body itself. */
export interface Incoming<T> {
  readonly tag?: Tag;
  readonly read: Read<T>;
  /** The name of an rpc response's wrapper is only a convention. */
  readonly isRpc?: boolean;
  /** Whether its type declares attributes such as `soap:mustUnderstand`, which are otherwise passed over. */
  readonly hasSoapAttributes?: boolean;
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
  readonly namespaces: Namespaces;
  readonly headers?: HeaderTable;
}
