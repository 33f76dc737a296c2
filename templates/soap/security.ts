/** The header of the OASIS Username Token Profile 1.0. */
import type { XmlAttribute, XmlElement } from '../data.js';
import { encodeUtf8 } from '../native.js';
import { encodeBase64 } from '../values/binary.js';
import type { UsernameToken } from './options.js';
import type { Secrets } from './secrets.js';
import { elementsIn, mustUnderstand } from './trees.js';
import type { SoapVersion } from './versions.js';

const WSS = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss';
const wsse = /* @__PURE__ */ elementsIn(`${WSS}-wssecurity-secext-1.0.xsd`, 'wsse');
const wsu = /* @__PURE__ */ elementsIn(`${WSS}-wssecurity-utility-1.0.xsd`, 'wsu');

function attribute(local: string, value: string): XmlAttribute {
  return { namespace: '', local, value };
}

function passwordElement(text: string, type: string): XmlElement {
  return wsse('Password', text, attribute('Type', `${WSS}-username-token-profile-1.0#${type}`));
}

async function passwordDigest(password: string, nonce: Uint8Array, created: string): Promise<string> {
  const input = new Uint8Array([...nonce, ...encodeUtf8(created + password)]);
  return encodeBase64(new Uint8Array(await crypto.subtle.digest('SHA-1', input)));
}

export async function securityHeader(token: UsernameToken, soap: SoapVersion, secrets: Secrets): Promise<XmlElement> {
  const { username, password, digest, expiresInMs } = token;
  const now = Date.now();
  const created = new Date(now).toISOString();
  const nonce = crypto.getRandomValues(new Uint8Array(16));
  const sent = digest ? await passwordDigest(password, nonce, created) : password;
  secrets.add(password);
  secrets.add(sent);
  const proof = [passwordElement(sent, digest ? 'PasswordDigest' : 'PasswordText')];
  const encoding = attribute('EncodingType', `${WSS}-soap-message-security-1.0#Base64Binary`);
  if (digest || token.nonce) proof.push(wsse('Nonce', encodeBase64(nonce), encoding));
  if (digest || (token.created ?? token.nonce)) proof.push(wsu('Created', created));
  const children = [wsse('UsernameToken', [wsse('Username', username), ...proof])];
  if (expiresInMs !== undefined) {
    const expires = new Date(now + expiresInMs).toISOString();
    children.unshift(wsu('Timestamp', [wsu('Created', created), wsu('Expires', expires)]));
  }
  return wsse('Security', children, ...(token.mustUnderstand === false ? [] : [mustUnderstand(soap)]));
}
