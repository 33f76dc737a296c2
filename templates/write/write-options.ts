import type { Issue } from '../errors.js';
import type { Limits } from '../limits.js';
import type { Instruction } from '../xml/document.js';

export interface ElementName {
  name: string;
  /** Left out, the namespace stays what it would have been. */
  namespace?: string | undefined;
}

/** Where an option asks for XML that the schema forbids, the option wins. */
export interface WriteOptions<Encoding extends string | undefined = undefined> {
  /** Spaces for each level, or the string itself. Text and mixed content are never altered. */
  indent?: number | string | undefined;
  /** The line end that `indent` writes. */
  newline?: '\n' | '\r\n' | undefined;
  /** False leaves out the XML declaration. */
  declaration?: boolean | undefined;
  /** Gives bytes in this encoding, not a string. Characters that it lacks become references. */
  encoding?: Encoding;
  /** Starts with a byte-order mark. UTF-16 has one unless this is false. */
  bom?: boolean | undefined;
  /** The namespace that each prefix stands for; `''` is the default namespace. */
  prefixes?: Record<string, string> | undefined;
  /** These namespaces, or all, are the default one from where they start, as in `<Signature xmlns="…">`. */
  unprefixed?: boolean | readonly string[] | undefined;
  /** These namespaces, or all, are declared on each outermost element that needs them, and not on the root. */
  declareLocally?: boolean | readonly string[] | undefined;
  /** Goes into the XML declaration, as `standalone="yes"` or `"no"`. */
  standalone?: boolean | undefined;
  /** Processing instructions before the root, each in parts or as text. They replace the document's own. */
  instructions?: readonly (Instruction | string)[] | undefined;
  /** Locations by namespace, or the attribute's text. A lone location is for no namespace. */
  schemaLocation?: string | Record<string, string> | undefined;
  /** Another name or namespace for the root. */
  root?: Partial<ElementName> | undefined;
  /** `'full'` writes `<a></a>` for `<a/>`. */
  emptyElements?: 'short' | 'full' | undefined;
  /** Leaves out an element that is null, or writes it empty, in place of `xsi:nil`. */
  nil?: 'omit' | 'empty' | undefined;
  /** Writes each absent optional element empty. Arrays and the branches of a choice stay as they are. */
  absent?: 'empty' | undefined;
  /** Leaves out attributes that equal their default. */
  omitDefaults?: boolean | undefined;
  /** Leaves out an optional element that holds nothing but an empty list. */
  omitEmptyWrappers?: boolean | undefined;
  /** Leaves out each element or attribute for which this is true. Paths have no indexes: `/order/item/@sku`. */
  omit?: ((path: string, value: unknown) => boolean) | undefined;
  /** Writes an element's text as CDATA where this is true. */
  cdata?: ((path: string, text: string) => boolean) | undefined;
  /** Writes `xsi:type` where this is true, even if it names the declared type. A type with no name gets none. */
  xsiType?: ((path: string) => boolean) | undefined;
  /** Reports each issue and writes what there is, where writing would stop at the first. */
  onIssue?: ((issue: Issue) => void) | undefined;
  limits?: Partial<Limits> | undefined;
}

export type AnyWriteOptions = WriteOptions<string | undefined>;

/** A string, or bytes where an encoding is named. */
export type Serialized<Encoding extends string | undefined> = Encoding extends undefined ? string : Uint8Array;
