import path from 'node:path';
import { groupBy } from '../../common/collections.js';
import type { Position } from '../../common/diagnostics.js';
import { pascalCase } from '../../common/names.js';
import type { Port } from '../../input/wsdl/model.js';

const PROTOCOL_ONLY = /^(?:Basic|Https?|Soap\d*|Default|Service|Endpoint|\d)*$/i;

/** `checkVatPortType` gives `CheckVat`. */
function stemOf(name: string): string {
  return pascalCase(name, '').replace(/(?<!^_)(?:PortType|Port|Binding)$/, '');
}

function serviceStemOf({ service = '' }: Port): string {
  return pascalCase(service, '').replace(/Service$/, '');
}

function fileStemOf({ file }: Position): string {
  return pascalCase(path.basename(file.path).split('.')[0]!, '');
}

/** A name such as `Soap` says nothing without its service's. */
function tellingStemOf(name: string, port: Port): string {
  const stem = stemOf(name);
  return (PROTOCOL_ONLY.test(stem) ? serviceStemOf(port) + stem : stem) || 'Soap';
}

/** Where several want one stem, each gets the first of its qualifiers that tells it from some of the others. */
function settle<T>(items: T[], stemOfItem: (item: T) => string, qualifiers: ((item: T) => string)[]): Map<T, string> {
  const entries = [...groupBy(items, stemOfItem)].flatMap(([stem, namesakes]) => {
    const qualifier = qualifiers.find((qualify) => namesakes.some((item) => qualify(item) !== qualify(namesakes[0]!)));
    return namesakes.map((item): [T, string] => [item, (qualifier?.(item) ?? '') + stem]);
  });
  return new Map(entries);
}

/** What goes before `Client` in the name of each port's class. */
export function clientStems(ports: Port[]): Map<Port, string> {
  return settle(ports, (port) => tellingStemOf(port.name, port), [serviceStemOf, ({ at }) => fileStemOf(at)]);
}

/** What goes before `Api`. Each of `ports` stands for all that share its interface. */
export function apiStems(ports: Port[]): Map<Port, string> {
  return settle(ports, (port) => tellingStemOf(port.binding.portType.name, port), [
    serviceStemOf,
    ({ binding }) => fileStemOf(binding.portType.at),
  ]);
}
