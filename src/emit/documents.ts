/** Prints documents.ts: the functions that take a whole document. */
import type { Root } from '../bind/model.js';
import { array, block, call, code, id, lines, object, paragraphs, type Code } from './code.js';
import { comment } from './comments.js';
import { printModel } from './constants.js';
import type { GeneratedFile } from './generated-file.js';
import { printFunction } from './slots.js';
import { printType } from './values.js';

export const DOCUMENTS_PATH = 'documents';

/** What documents.ts exports for users, beside the functions of each root. */
export const DOCUMENT_FUNCTIONS = [
  'parseDocument',
  'serializeDocument',
  'serializeAs',
  'serializeListAs',
  'streamDocument',
  'toXmlElement',
];

/** A type parameter that no type of the schema can be called. */
const ENCODING = code`$E extends string | undefined = undefined`;

function printNamespaces(file: GeneratedFile): Code {
  const modules = file.binding.modules.filter(
    ({ namespace, tags }) =>
      namespace !== '' &&
      tags.size > 0 &&
      !/^http:\/\/www\.w3\.org\/(?:2001\/XMLSchema|XML\/1998\/namespace)$/.test(namespace),
  );
  const prefixes = code`new ${file.global('Map')}(${array(modules.map(({ namespace, prefix }) => array([namespace, prefix])))})`;
  const defaults = array(modules.filter(({ isDefault }) => isDefault).map(({ namespace }) => namespace));
  return code`export const namespaces: ${file.runtimeType('Namespaces')} = ${object({ prefixes, defaults })};`;
}

function printParser(file: GeneratedFile, name: string, type: Code, body: Code): Code {
  return code`export function ${id(name)}(xml: ${file.runtimeType('Source')}, options?: ${file.runtimeType('ReadOptions')}): ${type} ${block(code`return ${body};`)}`;
}

function printSerializer(file: GeneratedFile, name: string, parameter: Code, body: Code): Code {
  const signature = code`<${ENCODING}>(${parameter}, options?: ${file.runtimeType('WriteOptions')}<$E>): ${file.runtimeType('Serialized')}<$E>`;
  return code`export function ${id(name)}${signature} ${block(code`return ${body};`)}`;
}

function printRoot(file: GeneratedFile, { name, parse, serialize, element, docs }: Root): Code {
  const [tag, type] = [file.tag(element.tag), printType(file, element.type)];
  const reading = code`${file.runtime('parse')}(xml, ${tag}, ${printFunction(file, element.content, 'read')}, options)`;
  const writing = code`${file.runtime('serialize')}(value, ${tag}, ${printFunction(file, element.content, 'write')}, namespaces, options)`;
  return paragraphs(
    lines(
      comment({ ...docs, notes: [`Reads a document whose root is \`${name.local}\`.`] }),
      printParser(file, parse, type, reading),
    ),
    lines(
      comment(`Writes a document whose root is \`${name.local}\`.`),
      printSerializer(file, serialize, code`value: ${type}`, writing),
    ),
  );
}

function printGenericSerializer(file: GeneratedFile, name: string, parameter: Code, optionsType: string): Code {
  const parameters = [
    parameter,
    code`write: ${file.runtimeType('Write')}<$T>`,
    code`options: ${file.runtimeType(optionsType)}<$E>`,
  ];
  const body = code`return ${file.runtime(name)}(value, write, namespaces, options);`;
  return code`${call(code`export function ${id(name)}<$T, ${ENCODING}>`, ...parameters)}: ${file.runtimeType('Serialized')}<$E> ${block(body)}`;
}

function printStreamer(file: GeneratedFile, document: Code): Code {
  const items = code`items: ${file.global('AsyncIterable')}<$T> | ${file.global('Iterable')}<$T>`;
  const parameters = [
    code`document: ${document}`,
    code`list: $T[]`,
    items,
    code`options?: ${file.runtimeType('WriteOptions')}<$E>`,
  ];
  const result = code`${file.global('AsyncGenerator')}<${file.runtimeType('Serialized')}<$E>, void, undefined>`;
  const body = code`return ${file.runtime('streamDocument')}(document, list, items, documents, namespaces, options);`;
  return code`${call(code`export function streamDocument<$T, ${ENCODING}>`, ...parameters)}: ${result} ${block(body)}`;
}

export function printDocuments(file: GeneratedFile): string {
  const { documents, roots } = file.binding;
  const document = code`${file.type(documents.id)} & ${file.runtimeType('DocumentInfo')}`;
  return file.print(
    printNamespaces(file),
    roots.map((root) => printRoot(file, root)),
    lines(
      comment('Reads a document whose root is any global element. The result narrows on `kind`.'),
      printParser(file, 'parseDocument', document, code`${file.runtime('parseDocument')}(xml, documents, options)`),
    ),
    lines(
      comment("Writes what `parseDocument` reads, with the document's own prefixes."),
      printSerializer(
        file,
        'serializeDocument',
        code`document: ${document}`,
        code`${file.runtime('serializeDocument')}(document, documents, namespaces, options)`,
      ),
    ),
    lines(
      comment('Writes a value of any complex type, under the root that the options name.'),
      printGenericSerializer(file, 'serializeAs', code`value: $T`, 'RootOptions'),
    ),
    lines(
      comment('Writes values of any complex type as the children of a root.'),
      printGenericSerializer(file, 'serializeListAs', code`value: readonly $T[]`, 'ListOptions'),
    ),
    lines(
      comment('Writes a document in chunks, with `items` after whatever `list`, one of its arrays, holds.'),
      printStreamer(file, document),
    ),
    lines(
      comment('Turns a global element into a tree, as a wildcard holds it.'),
      code`export function toXmlElement(document: ${file.type(documents.id)}): ${file.runtimeType('XmlElement')} ${block(code`return ${file.runtime('parseMarkup')}(serializeDocument(document));`)}`,
    ),
    printModel(file, documents),
  );
}
