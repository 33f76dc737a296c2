/** Prints operations.ts, which tells the runtime what each operation sends and receives. */
import { isEnvelopeNamespace } from '../../../templates/soap/versions.js';
import type { ElementContent } from '../../bind/model.js';
import type { BoundPayload, EncodingTable, Entry, Method, Tables } from '../../bind/services/model.js';
import { clarkName } from '../../load/xml-file.js';
import { array, block, braces, call, code, id, key, object, type Code } from '../code.js';
import { printFunction, type Direction } from '../slots.js';
import { printType } from '../values.js';
import type { SoapFile } from './soap-file.js';

export const TABLES_PATH = 'operations';

function hasSoapAttributes(content: ElementContent): boolean {
  if (content.kind === 'wrapper') return hasSoapAttributes(content.wrapper.content);
  if (content.kind !== 'struct') return false;
  return content.struct.attributes.some(({ tag }) => isEnvelopeNamespace(tag.module.namespace));
}

function printTag(file: SoapFile, { name, element, binding }: BoundPayload): Code | undefined {
  if (name === undefined) return undefined;
  if (clarkName(name) === clarkName(element)) return file.tag(binding.tag);
  return code`${file.runtime('declareTag')}(${name.namespace}, ${name.local})`;
}

function printAttachments({ attachments = [], attachmentFields }: BoundPayload): Code {
  return braces(
    attachments.map(
      ({ name, contentType }, i) => code`${key(name)}: ${object({ field: attachmentFields[i], contentType })}`,
    ),
  );
}

function printPayload(file: SoapFile, { encoding }: Tables, payload: BoundPayload, ...directions: Direction[]): Code {
  const { content } = payload.binding;
  const isRead = directions.includes('read');
  return object({
    tag: printTag(file, payload),
    ...Object.fromEntries(directions.map((direction) => [direction, printFunction(file, content, direction)])),
    isRpc: (isRead && payload.isRpc) || undefined,
    hasSoapAttributes: (isRead && hasSoapAttributes(content)) || undefined,
    isEncoded: payload.isEncoded || undefined,
    type: encoding?.keys.get(payload.binding),
    part: payload.part,
    attachments: payload.attachments && printAttachments(payload),
  });
}

function printEntries(file: SoapFile, tables: Tables, entries: Entry[], ...directions: Direction[]): Code {
  return braces(entries.map((entry) => code`${key(entry.key)}: ${printPayload(file, tables, entry, ...directions)}`));
}

function printOperation(
  file: SoapFile,
  tables: Tables,
  { name, operation, request, response, requestHeaders, faults }: Method,
): Code {
  const { action, addressingAction, isOneWay } = operation;
  return object({
    name,
    action,
    addressingAction: addressingAction === action ? undefined : addressingAction,
    isOneWay: isOneWay || undefined,
    request: request && printPayload(file, tables, request, 'write'),
    response: response && printPayload(file, tables, response, 'read'),
    headers: requestHeaders.length > 0 ? array(requestHeaders.map((header) => header.key)) : undefined,
    faults: faults.length > 0 ? printEntries(file, tables, faults, 'read') : undefined,
  });
}

export function printPayloadType(file: SoapFile, payload: BoundPayload | undefined): Code {
  return payload ? printType(file, payload.binding.type) : code`void`;
}

export function printOperationTable(file: SoapFile, tables: Tables): Code {
  const { operations, methods } = tables;
  const types = methods.map(
    ({ name, request, response }) =>
      code`${id(name)}: ${file.soap('Operation')}<${printPayloadType(file, request)}, ${printPayloadType(file, response)}>;`,
  );
  const values = methods.map((method) => code`${id(method.name)}: ${printOperation(file, tables, method)},`);
  return code`export const ${id(operations)}: ${block(types)} = ${block(values)};`;
}

export function printHeaderTable(file: SoapFile, tables: Tables): Code {
  const entries = printEntries(file, tables, tables.api.headers, 'read', 'write');
  return code`export const ${id(tables.headers!)}: ${file.soap('HeaderTable')} = ${entries};`;
}

export function printEncoding(file: SoapFile, { name, prefixes, types }: EncodingTable): Code {
  const entries = [...types].map(([type, { base, isArray, fields = [] }]) => {
    const listed = fields.length > 0 ? array(fields.map((field) => array(field))) : undefined;
    return code`${key(type)}: ${object({ base, isArray, fields: listed })}`;
  });
  const namespaces = braces([...prefixes].map(([namespace, prefix]) => code`${key(prefix)}: ${namespace}`));
  const value = call(file.soap('Encoding'), namespaces, braces(entries));
  return code`export const ${id(name)}: ${file.soap('Encoding')} = /* @__PURE__ */ new ${value};`;
}
