/** Lists what the names of clients, of their methods and of their headers stand for. */
import { unique } from '../../common/collections.js';
import type { Meaning, NameGroup } from '../meanings.js';
import type { Overrides } from '../options.js';
import { chosenNames, overrideKeysOf } from './methods.js';
import type { Api, Client } from './model.js';

function methodMeanings({ methods }: Api, overrides: Overrides | undefined): Meaning[] {
  const operations = methods.map(({ operation }) => operation);
  const [keys, chosen] = [overrideKeysOf(operations), chosenNames(operations, overrides)];
  return methods.map(({ name, operation }) => ({
    name,
    local: operation.name,
    // It tells overloads apart, as a namespace does elements.
    namespace: operation.inputName ?? '',
    override: ['operations', keys.get(operation)!, 'name'],
    isChosen: chosen.has(operation),
  }));
}

export function listClientMeanings(clients: Client[], overrides: Overrides | undefined): NameGroup[] {
  return [
    {
      label: 'the client *',
      meanings: clients.map(({ name, port }) => ({ name, local: port.name, namespace: port.service ?? '' })),
    },
    ...unique(clients.map(({ tables }) => tables.api)).flatMap((api) => [
      { label: `${api.name}.*`, meanings: methodMeanings(api, overrides) },
      { label: `${api.headersType}.*`, meanings: api.headers.map(({ key, name }) => ({ name: key, ...name! })) },
    ]),
  ].filter(({ meanings }) => meanings.length > 0);
}
