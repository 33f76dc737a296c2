import type { QName } from '../data.js';

export type SoapVersion = '1.1' | '1.2';

export const ENVELOPE_NAMESPACES: Readonly<Record<SoapVersion, string>> = {
  '1.1': 'http://schemas.xmlsoap.org/soap/envelope/',
  '1.2': 'http://www.w3.org/2003/05/soap-envelope',
};

export const ENCODING_NAMESPACES: Readonly<Record<SoapVersion, string>> = {
  '1.1': 'http://schemas.xmlsoap.org/soap/encoding/',
  '1.2': 'http://www.w3.org/2003/05/soap-encoding',
};

/** That of `rpc:result`, which names the return value in SOAP 1.2. */
export const RPC_NAMESPACE = 'http://www.w3.org/2003/05/soap-rpc';

/** Either version counts, since a service may answer in the other, and has to where it refuses ours. */
export function isEnvelopeNamespace(namespace: string): boolean {
  return namespace === ENVELOPE_NAMESPACES['1.1'] || namespace === ENVELOPE_NAMESPACES['1.2'];
}

export function isSoapName(name: QName, local: string): boolean {
  return name.local === local && isEnvelopeNamespace(name.namespace);
}

/** SOAP 1.1 always has a SOAPAction header. SOAP 1.2 puts the action, if there is one, into the media type. */
export function actionHeaders(version: SoapVersion, action: string): Record<string, string> {
  const quoted = `"${action.replace(/[^ -~]+|["\\]/g, encodeURIComponent)}"`;
  if (version === '1.1') return { 'Content-Type': 'text/xml; charset=utf-8', SOAPAction: quoted };
  return { 'Content-Type': `application/soap+xml; charset=utf-8${action === '' ? '' : `; action=${quoted}`}` };
}
