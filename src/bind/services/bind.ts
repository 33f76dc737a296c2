/** Decides the names and types of clients. */
import { groupBy, remember, unique } from '../../common/collections.js';
import { camelCase, Scope } from '../../common/names.js';
import type { EncodedArrays } from '../../input/wsdl/encoded-arrays.js';
import { payloadsOf, type NamedPayload, type Operation, type Payload, type Port } from '../../input/wsdl/model.js';
import { clarkName } from '../../load/xml-file.js';
import { namingFor, RESERVED_PROPERTIES } from '../identifiers.js';
import type { Binding } from '../model.js';
import type { BindOptions } from '../options.js';
import { EncodingBinder, structOf } from './encoding.js';
import { nameMethods } from './methods.js';
import type { Api, BoundPayload, Client, Entry, Method, Tables } from './model.js';
import { apiStems, clientStems } from './names.js';

type ClientOptions = Pick<BindOptions, 'naming' | 'overrides'>;
type Members = Pick<Api, 'methods' | 'headers'>;

function bindMembers(operations: Operation[], binding: Binding, options: ClientOptions): Members {
  const naming = namingFor(options);
  const bound = (payload: Payload): BoundPayload => {
    const element = binding.elements.get(clarkName(payload.element))!;
    const fields = payload.attachments ? structOf(element.content)!.fields.slice(-payload.attachments.length) : [];
    return { ...payload, binding: element, attachmentFields: fields.map(({ name }) => name) };
  };
  /** Gives each element one key, wherever it occurs. */
  const keyed = (spell: (local: string) => string): ((payloads: NamedPayload[]) => Entry[]) => {
    const scope = new Scope(RESERVED_PROPERTIES);
    const entries = new Map<string, Entry>();
    const entryOf = (payload: NamedPayload): Entry =>
      remember(entries, clarkName(payload.element), () => ({
        ...bound(payload),
        key: scope.claim(spell(payload.name.local)),
      }));
    return (payloads) => unique(payloads.map(entryOf));
  };
  const [headersOf, faultsOf] = [keyed((local) => naming.property(local)), keyed(String)];
  const names = nameMethods(operations, naming, options.overrides);
  const methods = operations.map((operation): Method => ({
    name: names.get(operation)!,
    operation,
    request: operation.request && bound(operation.request),
    response: operation.response && bound(operation.response),
    requestHeaders: headersOf(operation.requestHeaders),
    responseHeaders: headersOf(operation.responseHeaders),
    faults: faultsOf(operation.faults),
  }));
  return { methods, headers: unique(methods.flatMap((it) => [...it.requestHeaders, ...it.responseHeaders])) };
}

/** Equal for ports whose methods have the same signatures. */
function signatureOf({ binding }: Port, { methods }: Members): string {
  const shapes = methods.map(({ name, operation: { request, response, requestHeaders, responseHeaders, faults } }) => [
    name,
    [request, response, requestHeaders, responseHeaders, faults],
  ]);
  return JSON.stringify([binding.portType.name, shapes]);
}

export function bindClients(
  allPorts: Port[],
  arrays: EncodedArrays,
  binding: Binding,
  options: ClientOptions,
): Client[] {
  // The option `elements` may have left out what an operation needs.
  const isComplete = (operation: Operation): boolean =>
    payloadsOf(operation).every(({ element }) => binding.elements.has(clarkName(element)));
  const members = new Map(
    allPorts.map((port) => [port, bindMembers(port.binding.operations.filter(isComplete), binding, options)]),
  );
  const ports = allPorts.filter((port) => members.get(port)!.methods.length > 0);
  const stems = clientStems(ports);
  const names = new Map(
    ports.map((port) => [port, binding.claim(`${stems.get(port)}Client`, `${stems.get(port)}PortClient`)]),
  );

  const groups = [...groupBy(ports, (port) => signatureOf(port, members.get(port)!)).values()];
  const encodings = new EncodingBinder(binding, arrays);
  const sharedStems = apiStems(groups.map(([first]) => first!));
  return groups.flatMap((group) => {
    const first = group[0]!;
    const stem = sharedStems.get(first)!;
    const { methods, headers } = members.get(first)!;
    const claim = (suffix: string): string => binding.claim(`${stem}${suffix}`, `${stem}Port${suffix}`);
    const api: Api = {
      name: claim('Api'),
      documentation: first.binding.portType.documentation,
      portType: first.binding.portType.name,
      methods,
      headers,
      headersType: headers.length > 0 ? claim('Headers') : undefined,
      faultsType: claim('Faults'),
    };
    const constant = (suffix: string): string => binding.claim(camelCase(`${stem}_${suffix}`));
    const headerTable = headers.length > 0 ? constant('headerTable') : undefined;
    const table = encodings.tableFor(
      methods.flatMap(({ request }) => request ?? []),
      [...methods.flatMap(({ response, faults }) => [response ?? [], faults].flat()), ...headers],
    );
    const encoding = table && { ...table, name: constant('encoding') };
    const tablesByActions = new Map<string, Tables>();
    return group.map((port) => {
      const own = members.get(port)!.methods;
      const actions = JSON.stringify(own.map(({ operation }) => [operation.action, operation.addressingAction]));
      const tables = remember(tablesByActions, actions, () => ({
        operations: constant('operations'),
        headers: headerTable,
        encoding,
        api,
        methods: own,
      }));
      return { name: names.get(port)!, port, tables };
    });
  });
}
