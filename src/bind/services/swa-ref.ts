import { WSDL_NAMESPACE } from '../../load/inputs.js';
import type { Schema, SimpleType } from '../../schema/model.js';
import type { SimpleBinding } from '../model.js';
import { STRING } from '../ts-types.js';

/** Beside a WSDL, whose clients can carry attachments, WS-I's `swaRef` may hold the bytes that it refers to. */
export function swaRefBinding({ name }: SimpleType, { namespaces }: Schema): SimpleBinding | undefined {
  const isSwaRef = name?.local === 'swaRef' && name.namespace === 'http://ws-i.org/profiles/basic/1.1/xsd';
  if (!isSwaRef || !namespaces.has(WSDL_NAMESPACE)) return undefined;
  return {
    codec: { kind: 'builtin', name: 'swaRef' },
    type: { kind: 'union', members: [STRING, { kind: 'global', name: 'Uint8Array' }] },
  };
}
