/** Prints documents.ts: the functions that take a whole document. */
import type { Root, TsType } from '../bind/model.js';
import { array, block, call, code, id, lines, object, paragraphs, type Code } from './code.js';
import { comment } from './comments.js';
import { printModel } from './constants.js';
import type { GeneratedFile } from './generated-file.js';
import { printDocumentInput, printInputType, takesLiterals } from './shapes.js';
import { printFunction } from './slots.js';
import { printType } from './values.js';

export const DOCUMENTS_PATH = 'documents';

/** What documents.ts exports for users, beside the functions of each root. */
export const DOCUMENT_FUNCTIONS = [
  'parseDocument',
  'serializeDocument',
  'updateDocument',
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

/** What a function that writes a `type` takes. */
export function printAccepted(file: GeneratedFile, type: TsType): Code {
  return takesLiterals(type) ? printInputType(file, printType(file, type)) : printType(file, type);
}

function printReadOptions({ options }: GeneratedFile): Code {
  return options.inferLoose ? code`{ loose: true, ...options }` : code`options`;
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
  const reading = code`${file.runtime('parse')}(xml, ${tag}, ${printFunction(file, element.content, 'read')}, ${printReadOptions(file)})`;
  const writing = code`${file.runtime('serialize')}(${takesLiterals(element.type) ? code`value as never` : code`value`}, ${tag}, ${printFunction(file, element.content, 'write')}, namespaces, options)`;
  return paragraphs(
    lines(
      comment({ ...docs, notes: [`Reads a document whose root is \`${name.local}\`.`] }),
      printParser(file, parse, type, reading),
    ),
    lines(
      comment(`Writes a document whose root is \`${name.local}\`.`),
      printSerializer(file, serialize, code`value: ${printAccepted(file, element.type)}`, writing),
    ),
  );
}

function printGenericSerializer(file: GeneratedFile, name: string, parameter: Code, optionsType: string): Code {
  const parameters = [
    parameter,
    code`write: ${file.runtimeType('Write')}<$T>`,
    code`options: ${file.runtimeType(optionsType)}<$E>`,
  ];
  const body = code`return ${file.runtime(name)}(value as never, write, namespaces, options);`;
  return code`${call(code`export function ${id(name)}<$T, ${ENCODING}>`, ...parameters)}: ${file.runtimeType('Serialized')}<$E> ${block(body)}`;
}

function printStreamer(file: GeneratedFile, document: Code): Code {
  const item = code`$T | ${printInputType(file, code`$T`)}`;
  const items = code`items: ${file.global('AsyncIterable')}<${item}> | ${file.global('Iterable')}<${item}>`;
  const parameters = [
    code`document: ${document}`,
    code`list: $T[]`,
    items,
    code`options?: ${file.runtimeType('WriteOptions')}<$E>`,
  ];
  const result = code`${file.global('AsyncGenerator')}<${file.runtimeType('Serialized')}<$E>, void, undefined>`;
  const body = code`return ${file.runtime('streamDocument')}(document as never, list, items as never, documents, namespaces, options);`;
  return code`${call(code`export function streamDocument<$T, ${ENCODING}>`, ...parameters)}: ${result} ${block(body)}`;
}

function printUpdater(file: GeneratedFile): Code {
  const parameters = [
    code`xml: $X`,
    code`document: ${printDocumentInput(file)}`,
    code`options?: ${file.runtimeType('ReadOptions')}`,
  ];
  const name = code`export function updateDocument<$X extends string | ${file.global('Uint8Array')}>`;
  const body = code`return ${file.runtime('updateDocument')}(xml, document as never, documents, namespaces, ${printReadOptions(file)});`;
  return code`${call(name, ...parameters)}: ${file.runtimeType('Updated')}<$X> ${block(body)}`;
}

export function printDocuments(file: GeneratedFile): string {
  const { documents, roots } = file.binding;
  const document = code`${file.type(documents.id)} & ${file.runtimeType('DocumentInfo')}`;
  return file.print(
    printNamespaces(file),
    roots.map((root) => printRoot(file, root)),
    lines(
      comment('Reads a document whose root is any global element. The result narrows on `kind`.'),
      printParser(
        file,
        'parseDocument',
        document,
        code`${file.runtime('parseDocument')}(xml, documents, ${printReadOptions(file)})`,
      ),
    ),
    lines(
      comment("Writes what `parseDocument` reads, with the document's own prefixes."),
      printSerializer(
        file,
        'serializeDocument',
        code`document: ${printDocumentInput(file)}`,
        code`${file.runtime('serializeDocument')}(document as never, documents, namespaces, options)`,
      ),
    ),
    lines(
      comment('Writes `document` into the `xml` that it was read from, and changes nothing else.'),
      printUpdater(file),
    ),
    lines(
      comment('Writes a value of any complex type, under the root that the options name.'),
      printGenericSerializer(file, 'serializeAs', code`value: $T | ${printInputType(file, code`$T`)}`, 'RootOptions'),
    ),
    lines(
      comment('Writes values of any complex type as the children of a root.'),
      printGenericSerializer(
        file,
        'serializeListAs',
        code`value: readonly ($T | ${printInputType(file, code`$T`)})[]`,
        'ListOptions',
      ),
    ),
    lines(
      comment('Writes a document in chunks, with `items` after whatever `list`, one of its arrays, holds.'),
      printStreamer(file, printDocumentInput(file)),
    ),
    lines(
      comment('Turns a global element into a tree, as a wildcard holds it.'),
      code`export function toXmlElement(document: ${printDocumentInput(file)}): ${file.runtimeType('XmlElement')} ${block(code`return ${file.runtime('parseMarkup')}(serializeDocument(document));`)}`,
    ),
    printModel(file, documents),
  );
}
