import type { XmlElement } from '../data.js';
import { randomHex } from './placeholders.js';
import { elementsIn, mustUnderstand } from './trees.js';
import type { SoapVersion } from './versions.js';

/** The W3C's recommendation, and the submission before it. */
export type AddressingVersion = '1.0' | '2004/08';

const DIALECTS = {
  '1.0': { namespace: 'http://www.w3.org/2005/08/addressing', anonymous: '/anonymous' },
  '2004/08': { namespace: 'http://schemas.xmlsoap.org/ws/2004/08/addressing', anonymous: '/role/anonymous' },
};

export interface Addressing {
  version: AddressingVersion;
  action: string;
  to: string;
  expectsReply: boolean;
}

function randomUuid(): string {
  return randomHex().replace(/^(.{8})(.{4}).(.{3}).(.{3})/, '$1-$2-4$3-a$4-');
}

export function addressingHeaders({ version, action, to, expectsReply }: Addressing, soap: SoapVersion): XmlElement[] {
  const { namespace, anonymous } = DIALECTS[version];
  const wsa = elementsIn(namespace, 'wsa');
  return [
    wsa('Action', action, mustUnderstand(soap)),
    wsa('MessageID', `urn:uuid:${randomUuid()}`),
    ...(expectsReply ? [wsa('ReplyTo', [wsa('Address', namespace + anonymous)])] : []),
    wsa('To', to, mustUnderstand(soap)),
  ];
}
