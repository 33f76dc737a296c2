import { isBytes, type AttachmentScope } from './binary.js';
import { Fault, simpleType, type SimpleType } from './simple-type.js';
import { anyURI } from './strings.js';

/** WS-I's reference to an attachment: the bytes where the message carries them, and else the URI. */
export const swaRef: SimpleType<string | Uint8Array> = /* @__PURE__ */ simpleType<string | Uint8Array>(
  '',
  (text, scope) => (scope as AttachmentScope).attached?.(text) ?? anyURI.parse(text, scope),
  (value, scope) =>
    isBytes(value)
      ? ((scope as AttachmentScope).attach?.(value, true) ??
        new Fault('invalid-value', 'a URI, since only a SOAP request can carry an attachment'))
      : anyURI.format(value, scope),
  (value) => (isBytes(value) ? [] : anyURI.atoms(value)),
);
