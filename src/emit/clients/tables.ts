/** Prints operations.ts, which tells the runtime what each operation sends and receives. */
import { isEnvelopeNamespace } from '../../../templates/soap/versions.js';
import type { ElementContent } from '../../bind/model.js';
import type { BoundPayload, Entry, Method, Tables } from '../../bind/services/model.js';
import { clarkName } from '../../load/xml-file.js';
import { array, block, braces, code, id, key, object, type Code } from '../code.js';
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
  return code`${file.runtime('tag')}(${name.namespace}, ${name.local})`;
}

function printPayload(file: SoapFile, payload: BoundPayload, ...directions: Direction[]): Code {
  const { content } = payload.binding;
  const isRead = directions.includes('read');
  return object({
    tag: printTag(file, payload),
    ...Object.fromEntries(directions.map((direction) => [direction, printFunction(file, content, direction)])),
    isRpc: (isRead && payload.isRpc) || undefined,
    hasSoapAttributes: (isRead && hasSoapAttributes(content)) || undefined,
  });
}

function printEntries(file: SoapFile, entries: Entry[], ...directions: Direction[]): Code {
  return braces(entries.map((entry) => code`${key(entry.key)}: ${printPayload(file, entry, ...directions)}`));
}

function printOperation(file: SoapFile, { name, operation, request, response, requestHeaders, faults }: Method): Code {
  const { action, addressingAction, isOneWay } = operation;
  return object({
    name,
    action,
    addressingAction: addressingAction === action ? undefined : addressingAction,
    isOneWay: isOneWay || undefined,
    request: request && printPayload(file, request, 'write'),
    response: response && printPayload(file, response, 'read'),
    headers: requestHeaders.length > 0 ? array(requestHeaders.map((header) => header.key)) : undefined,
    faults: faults.length > 0 ? printEntries(file, faults, 'read') : undefined,
  });
}

export function printPayloadType(file: SoapFile, payload: BoundPayload | undefined): Code {
  return payload ? printType(file, payload.binding.type) : code`void`;
}

export function printOperationTable(file: SoapFile, { operations, methods }: Tables): Code {
  const types = methods.map(
    ({ name, request, response }) =>
      code`${id(name)}: ${file.soap('Operation')}<${printPayloadType(file, request)}, ${printPayloadType(file, response)}>;`,
  );
  const values = methods.map((method) => code`${id(method.name)}: ${printOperation(file, method)},`);
  return code`export const ${id(operations)}: ${block(types)} = ${block(values)};`;
}

export function printHeaderTable(file: SoapFile, name: string, headers: Entry[]): Code {
  return code`export const ${id(name)}: ${file.soap('HeaderTable')} = ${printEntries(file, headers, 'read', 'write')};`;
}
