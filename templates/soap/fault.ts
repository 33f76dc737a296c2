import type { QName, XmlElement } from '../data.js';
import type { XmlError } from '../errors.js';
import type { Operation } from './operation.js';
import { childElements, ownText } from './trees.js';

export interface FaultDetail {
  kind: string;
  value: unknown;
}

export interface SoapFaultInit<Detail> {
  code: QName;
  reason: string;
  subcodes?: QName[] | undefined;
  role?: string | undefined;
  node?: string | undefined;
  detail?: Detail | undefined;
  detailElements?: XmlElement[] | undefined;
  operation?: string | undefined;
  status?: number | undefined;
  cause?: XmlError | undefined;
}

/** What a call throws where the service answers with a fault. A client's `isFault` gives `detail` its type. */
export class SoapFault<Detail extends FaultDetail = FaultDetail> extends Error {
  override readonly name = 'SoapFault';
  readonly code: QName;
  /** Those of SOAP 1.2, the outermost first. */
  readonly subcodes: QName[];
  readonly reason: string;
  /** SOAP 1.1 calls it the actor. */
  readonly role: string | undefined;
  readonly node: string | undefined;
  /** The first entry of the detail that the operation declares. It narrows on `kind`. */
  readonly detail: Detail | undefined;
  /** Every entry of the detail, declared or not. */
  readonly detailElements: XmlElement[];
  /** The client's method. */
  readonly operation: string | undefined;
  /** The HTTP status. */
  readonly status: number | undefined;
  /** Why a declared detail or header could not be read. */
  override readonly cause?: XmlError;

  constructor(init: SoapFaultInit<Detail>) {
    const codes = [init.code, ...(init.subcodes ?? [])].map(({ local }) => local).join('/');
    super([codes, init.reason].filter(Boolean).join(': '));
    if (init.cause) this.cause = init.cause;
    this.code = init.code;
    this.subcodes = init.subcodes ?? [];
    this.reason = init.reason;
    this.role = init.role;
    this.node = init.node;
    this.detail = init.detail;
    this.detailElements = init.detailElements ?? [];
    this.operation = init.operation;
    this.status = init.status;
  }
}

/** Whether `error` is a fault that one of these operations, or the one named, may have thrown. */
export function isFault(error: unknown, operations: Readonly<Record<string, Operation>>, wanted?: string): boolean {
  if (!(error instanceof SoapFault)) return false;
  const { operation, detail } = error as SoapFault;
  return Object.values(operations).some(
    ({ name, faults = {} }) =>
      name === (wanted ?? name) &&
      name === (operation ?? name) &&
      (detail === undefined || Object.hasOwn(faults, detail.kind)),
  );
}

/** Services are careless with the case and the namespace of a fault's children. */
function childOf(parent: XmlElement | undefined, ...names: string[]): XmlElement | undefined {
  return childElements(parent).find(({ local }) => names.includes(local.toLowerCase()));
}

/** The default namespace at each element of a tree, where `outer` is that around it. */
function defaultNamespaces(
  element: XmlElement,
  outer: string,
  found = new Map<XmlElement, string>(),
): Map<XmlElement, string> {
  const own = element.prefixes?.[''] ?? (element.prefix === '' ? element.namespace : outer);
  for (const child of childElements(element)) defaultNamespaces(child, own, found);
  return found.set(element, own);
}

function codeIn(element: XmlElement | undefined, defaults: Map<XmlElement, string>): QName {
  if (element === undefined) return { namespace: '', local: '' };
  const text = ownText(element);
  const colon = text.indexOf(':');
  if (colon < 0) return { namespace: defaults.get(element)!, local: text };
  const namespace = new Map(Object.entries(element.prefixes ?? {})).get(text.slice(0, colon));
  return { namespace: namespace ?? '', local: text.slice(colon + 1) };
}

/** What a `<Fault>` of either version says. */
export function describeFault(fault: XmlElement, defaultNamespace: string): SoapFaultInit<never> {
  const defaults = defaultNamespaces(fault, defaultNamespace);
  const textOf = (element: XmlElement | undefined): string | undefined => element && ownText(element);
  const code = childOf(fault, 'code', 'faultcode');
  const reason = childOf(fault, 'reason', 'faultstring');
  const subcodes: QName[] = [];
  for (let subcode = childOf(code, 'subcode'); subcode !== undefined; subcode = childOf(subcode, 'subcode'))
    subcodes.push(codeIn(childOf(subcode, 'value'), defaults));
  const detail = childOf(fault, 'detail');
  return {
    code: codeIn(childOf(code, 'value') ?? code, defaults),
    subcodes,
    reason: textOf(childOf(reason, 'text') ?? reason) ?? '',
    role: textOf(childOf(fault, 'role', 'faultactor')),
    node: textOf(childOf(fault, 'node')),
    // A detail of bare text is kept as the element that holds it.
    detailElements: detail !== undefined && ownText(detail) !== '' ? [detail] : childElements(detail),
  };
}
