import type { QName } from '../data.js';
import type { Spelling } from './spelling.js';

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';
export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

export type { QName };

interface Space {
  /** The writer's set of bindings under which the prefix holds. */
  scope: number;
  prefix: string;
  /** Grows whenever the prefix changes. */
  version: number;
}

/** The name of an element, attribute or type. A name that a schema declares has one Tag, so `===` compares. */
export class Tag implements QName {
  declare readonly namespace: string;
  declare readonly local: string;
  /** One bit, chosen by the local name. A set of them tells at once that most attributes are absent. */
  declare readonly bit: number;
  /** Shared by the tags of one namespace: the prefix that the latest writer gave its elements. */
  declare readonly space: Space;
  /** False for a name that no loaded schema has. */
  isDeclared = false;
  /** The markup that the latest writer used for this name, and for which version of the space. */
  version = 0;
  asElement: Spelling | undefined = undefined;
  asAttribute: Spelling | undefined = undefined;
  /** The set of bindings under which `asAttribute` is known to hold. */
  attributeScope = 0;

  constructor(namespace: string, local: string, space: Space = { scope: 0, prefix: '', version: 1 }) {
    let hash = 0;
    for (let i = 0; i < local.length; i++) hash = (hash * 7 + local.charCodeAt(i)) % 31;
    this.bit = 1 << hash;
    this.space = space;
    this.namespace = namespace;
    this.local = local;
  }
}

const declared = new Map<string, Map<string, Tag>>();

/** Grows with each new tag, so that a cache can tell that it may have missed one. */
export let declaredCount = 0;

/** Declares a name. */
export function declareTag(namespace: string, local: string): Tag {
  let tags = declared.get(namespace);
  if (tags === undefined) declared.set(namespace, (tags = new Map<string, Tag>()));
  let found = tags.get(local);
  if (found === undefined) {
    const [sibling] = tags.values();
    tags.set(local, (found = new Tag(namespace, local, sibling?.space)));
    found.isDeclared = true;
    declaredCount++;
  }
  return found;
}

/** The declared tag, or a passing one: a document's own names must not pile up in memory. */
export function findTag(namespace: string, local: string): Tag {
  return declared.get(namespace)?.get(local) ?? new Tag(namespace, local);
}

/** What a scanner stands at in place of a start tag. Having no local name, they match no wildcard. */
export const END = declareTag('', '');
export const TEXT = new Tag('', '');

export const XSI_TYPE = declareTag(XSI_NAMESPACE, 'type');
export const XSI_NIL = declareTag(XSI_NAMESPACE, 'nil');
export const XSI_LOCATION = declareTag(XSI_NAMESPACE, 'schemaLocation');
export const XSI_PLAIN_LOCATION = declareTag(XSI_NAMESPACE, 'noNamespaceSchemaLocation');

export function isLocationHint(name: Tag): boolean {
  return name === XSI_LOCATION || name === XSI_PLAIN_LOCATION;
}

/** Whether this is one of the four attributes that any element may carry. */
export function isInstanceAttribute(name: Tag): boolean {
  return name === XSI_TYPE || name === XSI_NIL || isLocationHint(name);
}

/** A name as one string: `{namespace}local`, or `local` alone where it has no namespace. */
export function clarkName({ namespace, local }: QName): string {
  return namespace === '' ? local : `{${namespace}}${local}`;
}

export function describeNamespace(namespace: string): string {
  return namespace === '' ? 'no namespace' : `namespace "${namespace}"`;
}
