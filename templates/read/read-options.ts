import type { XmlElement } from '../data.js';
import type { Issue } from '../errors.js';
import type { Limits } from '../limits.js';

/** A document as text or as bytes in any encoding, or an element taken from a wildcard. */
export type Source = string | Uint8Array | XmlElement;

export interface ReadOptions {
  /**
   * Reports each issue and reads on, where reading would stop at the first. The result may then not
   * be what its type says: a missing part is `undefined`, and a value that cannot be converted is its text.
   */
  onIssue?: ((issue: Issue) => void) | undefined;
  /** Keeps elements and attributes that the schema lacks in `$unknown`, or drops them. All else stays strict. */
  unknown?: 'keep' | 'skip' | undefined;
  /**
   * Reads on past every issue without a word, and keeps in `$unknown` what no field takes. Code that was inferred
   * loosely turns it on, and also keeps the order of the children.
   */
  loose?: boolean | undefined;
  /** The text of each named entity that the document uses but does not declare, as `{ uuml: 'ü' }` for `&uuml;`. */
  entities?: Readonly<Record<string, string>> | undefined;
  /** Reads a root of any name as the wanted type. */
  anyRoot?: boolean | undefined;
  /** Matches elements, attributes and types by their local names where the namespaces differ. */
  ignoreNamespaces?: boolean | undefined;
  /** Copies each string out of the document, so that a value that is kept does not keep all of it in memory. */
  copyStrings?: boolean | undefined;
  limits?: Partial<Limits> | undefined;
}
