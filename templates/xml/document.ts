import type { Unknown } from '../data.js';

/** A processing instruction: `<?xml-stylesheet href="a.xsl"?>` has the target `xml-stylesheet`, and the rest is its data. */
export interface Instruction {
  target: string;
  data: string;
}

/** What a document says of itself, beside its root's value. */
export interface DocumentInfo {
  /** Its namespace prefixes; `''` is the root's default namespace. */
  prefixes?: Record<string, string> | undefined;
  schemaLocation?: string | undefined;
  noNamespaceSchemaLocation?: string | undefined;
  /** Its DOCTYPE declaration, as written. */
  doctype?: string | undefined;
  /** Set for XML 1.1, which allows control characters. */
  version?: '1.1' | undefined;
  /** What its XML declaration says. */
  standalone?: boolean | undefined;
  /** The processing instructions before its root. */
  instructions?: Instruction[] | undefined;
  $unknown?: Unknown | undefined;
}

/** How a schema's own files write its namespaces. */
export interface Namespaces {
  /** The prefix of each namespace. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** Those that are the default namespace of a document whose root is in them. */
  readonly defaults: readonly string[];
}
