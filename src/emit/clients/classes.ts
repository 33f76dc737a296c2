/** Prints clients.ts, which people read: an interface for each port type, and a class for each port. */
import type { Field, Struct } from '../../bind/model.js';
import type { Api, BoundPayload, Client, Entry, Method } from '../../bind/services/model.js';
import { array, block, braces, code, id, join, key, lines, NOTHING, paragraphs, type Code } from '../code.js';
import { comment } from '../comments.js';
import { DOCUMENTS_PATH, printAccepted } from '../documents.js';
import { takesLiterals } from '../shapes.js';
import { printUnion } from '../values.js';
import type { SoapFile } from './soap-file.js';
import { printPayloadType, TABLES_PATH } from './tables.js';

export const CLIENTS_PATH = 'clients';

/** The request's type, where just one can be meant. */
function plainStructOf(request: BoundPayload | undefined): Struct | undefined {
  const type = request?.binding.type;
  return type?.kind === 'struct' && type.struct.subtypes.length === 0 && !type.struct.isAbstract
    ? type.struct
    : undefined;
}

/**
 * How a method takes its request: as a literal, from which much may be left out at any depth. An interface may have
 * users' own implementations, which rely on what release 0.1 made required, so there only the top level is loose.
 */
function requestOf(file: SoapFile, request: BoundPayload, isClient: boolean): { type: Code; isOptional: boolean } {
  const type = printPayloadType(file, request);
  const struct = plainStructOf(request);
  const isDeep = !file.options.typesOnly && (isClient || file.binding.isExact);
  const isPreset = (field: Field): boolean =>
    field.fallback !== undefined && (isDeep || struct!.attributes.some((attribute) => attribute.field === field));
  const omissible =
    struct?.fields.filter((field) => !file.options.typesOnly && (field.isArray || isPreset(field))) ?? [];
  const isOptional =
    !struct?.union && struct?.fields.every((field) => field.isOptional || omissible.includes(field)) === true;
  if (isDeep) return { type: printAccepted(file, request.binding.type), isOptional };
  if (omissible.length === 0) return { type, isOptional };
  const defaulted = omissible.filter(isPreset).map(({ name }) => name);
  const parameters = defaulted.length > 0 ? [type, join(defaulted, ' | ')] : [type];
  return { type: code`${file.runtimeType('Init')}<${join(parameters)}>`, isOptional };
}

function printCallOptions(file: SoapFile, api: Api, { requestHeaders, responseHeaders }: Method): Code {
  const pick = (headers: Entry[]): Code => {
    if (headers.length === 0) return code`unknown`;
    if (headers.length === api.headers.length) return id(api.headersType!);
    const keys = headers.map(({ key }) => key);
    return code`${file.global('Pick')}<${id(api.headersType!)}, ${join(keys, ' | ')}>`;
  };
  const sides = responseHeaders.length > 0 ? [requestHeaders, responseHeaders] : [requestHeaders];
  return code`${file.soap('SoapCallOptions')}${sides.flat().length > 0 ? code`<${join(sides.map(pick))}>` : NOTHING}`;
}

function printSignature(file: SoapFile, api: Api, method: Method, hasBody: boolean): Code {
  const parameters: Code[] = [];
  if (method.request) {
    const { type, isOptional } = requestOf(file, method.request, hasBody);
    parameters.push(
      !isOptional ? code`request: ${type}` : hasBody ? code`request: ${type} = {}` : code`request?: ${type}`,
    );
  }
  if (!file.options.typesOnly) parameters.push(code`options?: ${printCallOptions(file, api, method)}`);
  return code`${id(method.name)}(${join(parameters)}): ${file.global('Promise')}<${printPayloadType(file, method.response)}>`;
}

function printInterface(name: string, docs: Parameters<typeof comment>[0], members: Code[]): Code {
  return lines(comment(docs), code`export interface ${id(name)} ${block(members)}`);
}

function printFaults(file: SoapFile, { name, faultsType, methods }: Api): Code {
  const members = methods.map(({ name: method, faults }) => {
    const details = faults.map((fault) => code`{ kind: ${fault.key}; value: ${printPayloadType(file, fault)} }`);
    return code`${id(method)}: ${printUnion(details)};`;
  });
  return printInterface(faultsType, `The details that the faults of each method of \`${name}\` may have.`, members);
}

export function printApi(file: SoapFile, api: Api): Code {
  const methods = api.methods.map((method) => {
    const { name, documentation, isOneWay } = method.operation;
    const faults = method.faults.map(({ key }) => `\`${key}\``).join(', ');
    const notes = [`${isOneWay ? 'One-way operation' : 'Operation'} \`${name}\`.${faults && ` Faults: ${faults}.`}`];
    return lines(comment({ text: documentation, notes }), code`${printSignature(file, api, method, false)};`);
  });
  const headers = api.headers.map((header) =>
    lines(
      comment(`Header \`${header.name!.local}\`.`),
      code`${id(header.key)}?: ${printPayloadType(file, header)} | undefined;`,
    ),
  );
  return paragraphs(
    printInterface(api.name, { text: api.documentation, notes: [`Port type \`${api.portType}\`.`] }, methods),
    api.headersType !== undefined && printInterface(api.headersType, `The SOAP headers of \`${api.name}\`.`, headers),
    printFaults(file, api),
  );
}

/** A literal of data that holds only strings, arrays and objects. */
function printData(data: unknown): Code {
  if (typeof data === 'string') return code`${data}`;
  if (Array.isArray(data)) return array(data.map(printData));
  return braces(Object.entries(data as object).map(([name, value]) => code`${key(name)}: ${printData(value)}`));
}

function printConstructor(file: SoapFile, { port, tables }: Client): Code {
  const { headersType } = tables.api;
  const options = code`${file.soap('SoapClientOptions')}${headersType ? code`<${id(headersType)}>` : NOTHING}`;
  const parameter = port.endpoint
    ? code`options: ${options} = {}`
    : code`options: ${options} & { endpoint: string | ${file.global('URL')} }`;
  const description = braces([
    code`version: ${port.binding.version}`,
    ...(port.endpoint ? [code`endpoint: ${port.endpoint}`] : []),
    ...(port.addressing ? [code`addressing: ${port.addressing}`] : []),
    ...(port.referenceParameters.length > 0 ? [code`referenceParameters: ${printData(port.referenceParameters)}`] : []),
    ...(port.mtom ? [code`mtom: ${port.mtom}`] : []),
    ...(tables.encoding ? [code`encoding: ${file.from(TABLES_PATH, tables.encoding.name)}`] : []),
    ...(tables.headers ? [code`headers: ${file.from(TABLES_PATH, tables.headers)}`] : []),
    file.from(DOCUMENTS_PATH, 'namespaces'),
  ]);
  return code`constructor(${parameter}) ${block(code`this.#port = new ${file.soap('Port')}(${description}, options);`)}`;
}

function printFaultGuard(file: SoapFile, { faultsType }: Api, table: Code): Code {
  const faults = id(faultsType);
  const signature = code`<K extends keyof ${faults}>(error: unknown, method?: K): error is ${file.soap('SoapFault')}<${faults}[K]>`;
  return lines(
    comment('Whether an error is a fault of this service, or of the one method. If so, its `detail` is typed.'),
    code`static isFault${signature} ${block(code`return ${file.soap('isFault')}(error, ${table}, method);`)}`,
  );
}

export function printClient(file: SoapFile, client: Client): Code {
  const { name, port, tables } = client;
  const { api } = tables;
  const table = file.from(TABLES_PATH, tables.operations);
  const methods = api.methods.map((method) => {
    const { request } = method;
    const isLoose = request !== undefined && takesLiterals(request.binding.type);
    const input = isLoose ? code`request as ${printPayloadType(file, request)}` : id(request ? 'request' : 'undefined');
    const body = code`return this.#port.call(${table}.${id(method.name)}, ${input}, options);`;
    return code`${printSignature(file, api, method, true)} ${block(body)}`;
  });
  const subject =
    port.service === undefined ? `Binding \`${port.name}\`` : `Port \`${port.name}\` of \`${port.service}\``;
  const notes = [`${subject}: SOAP ${port.binding.version}${port.addressing ? ' with WS-Addressing' : ''}.`];
  const members = paragraphs(
    code`readonly #port: ${file.soap('Port')};`,
    printConstructor(file, client),
    printFaultGuard(file, api, table),
    methods,
  );
  return lines(
    comment({ text: port.documentation, notes }),
    code`export class ${id(name)} implements ${id(api.name)} ${block(members)}`,
  );
}
