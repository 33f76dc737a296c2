import type { Binding } from '../../bind/model.js';
import type { Client } from '../../bind/services/model.js';
import { groupBy, unique } from '../../common/collections.js';
import { braces, code, id, lines, type Code } from '../code.js';
import type { Addition } from '../emit.js';
import type { EmitOptions } from '../options.js';
import { CLIENTS_PATH, printApi, printClient } from './classes.js';
import { SOAP_RUNTIME, SoapFile } from './soap-file.js';
import { printEncoding, printHeaderTable, printOperationTable, TABLES_PATH } from './tables.js';

const RUNTIME_VALUES = ['SoapError', 'SoapFault'];
const RUNTIME_TYPES = [
  'SoapAttachment',
  'SoapCallOptions',
  'SoapClientOptions',
  'SoapErrorCode',
  'SoapRequest',
  'SoapResponse',
];

/** A type of the schema keeps its name; ours is then exported with `Xs` before it. */
function printRuntimeExports(file: SoapFile): Code {
  const list = (names: string[]): Code =>
    braces(
      names.map((name) => {
        const exported = file.binding.claim(name, `Xs${name}`);
        return exported === name ? id(name) : code`${id(name)} as ${id(exported)}`;
      }),
    );
  const specifier = file.specifierOf(SOAP_RUNTIME);
  return lines(
    code`export ${list(RUNTIME_VALUES)} from ${specifier};`,
    code`export type ${list(RUNTIME_TYPES)} from ${specifier};`,
  );
}

export function emitClients(clients: Client[], binding: Binding, options: EmitOptions): Addition {
  if (clients.length === 0) return { files: new Map() };
  const alias = binding.claim('soap', 'xsSoap');
  const file = new SoapFile(CLIENTS_PATH, binding, options, alias);
  const byApi = [...groupBy(clients, ({ tables }) => tables.api)];
  if (options.typesOnly) {
    const files = new Map([[`${CLIENTS_PATH}.ts`, file.print(byApi.map(([api]) => printApi(file, api)))]]);
    return { files, exports: [CLIENTS_PATH], starters: [`type ${byApi[0]![0].name}`] };
  }

  const declarations = byApi.map(([api, own]) => [printApi(file, api), own.map((client) => printClient(file, client))]);
  const tablesFile = new SoapFile(TABLES_PATH, binding, options, alias);
  const tables = byApi.map(([, own]) => {
    const shared = own[0]!.tables;
    return [
      unique(own.map((client) => client.tables)).map((table) => printOperationTable(tablesFile, table)),
      shared.headers !== undefined && printHeaderTable(tablesFile, shared),
      shared.encoding && printEncoding(tablesFile, shared.encoding),
    ];
  });
  return {
    files: new Map([
      [`${CLIENTS_PATH}.ts`, file.print(file.importSoap(true), printRuntimeExports(file), declarations)],
      [
        `${TABLES_PATH}.ts`,
        tablesFile.print(tablesFile.importSoap(clients.some((client) => client.tables.encoding)), tables),
      ],
    ]),
    exports: [CLIENTS_PATH],
    runtime: ['soap'],
    starters: [clients[0]!.name],
  };
}
