/** Prints model/codecs.ts, the read and write functions of the user's types. */
import type { ElementWrapper } from '../../bind/model.js';
import type { ComplexType, Enumeration, NamedType, SimpleType } from '../../input/typescript/model.js';
import { array, block, call, code, id, paragraphs, type Code } from '../code.js';
import { printElementFunctions } from '../element-functions.js';
import { printCodec, printType, printPrimitive } from '../values.js';
import { printCreate } from './create.js';
import { printFlatten } from './flatten.js';
import type { ModelFile } from './model-file.js';

function printPair(file: ModelFile, { read, write, type }: ElementWrapper, reading: Code, writing: Code): Code {
  const shown = printType(file, type);
  return paragraphs(
    code`export function ${id(read.name)}(reader: ${file.runtimeType('Reader')}): ${shown} ${block(code`return ${reading};`)}`,
    code`export function ${id(write.name)}(writer: ${file.runtimeType('Writer')}, value: ${shown}): void ${block(writing)}`,
  );
}

function printComplex(file: ModelFile, type: ComplexType): Code {
  const { functions, data, create, flatten } = file.bound(type);
  const [reader, writer] = type.kind === 'object' ? ['readAsObject', 'writeAsObject'] : ['readThrough', 'writeThrough'];
  const reading = file.helper(reader, code`reader`, file.value(data.read), id(create));
  const writing = file.helper(writer, code`writer`, code`value`, file.value(data.write), id(flatten));
  return paragraphs(
    printPair(file, functions, reading, code`${writing};`),
    printCreate(file, type),
    printFlatten(file, type),
  );
}

/** The core would keep a nil element's attributes in an object, which the user's type does not allow. */
function printNillable(file: ModelFile, wrapper: ElementWrapper): Code {
  if (wrapper.content.kind !== 'wrapper') return printElementFunctions(file, wrapper);
  const { read, write } = wrapper.content.wrapper;
  const writing = code`if (value === null) ${file.runtime('writeNil')}(writer);\nelse ${file.value(write)}(writer, value);`;
  return printPair(
    file,
    wrapper,
    code`${file.runtime('readNil')}(reader) ? null : ${file.value(read)}(reader)`,
    writing,
  );
}

function enumerationCodec(file: ModelFile, { values, dataType, isEnum }: Enumeration): Code {
  if (isEnum || (dataType === 'string' && values.some(({ text, value }) => text !== value)))
    return file.helper(
      'namedValues',
      array(values.map(({ text, value }) => array([text, printPrimitive(file, value)]))),
    );
  return call(
    file.runtime('enumeration'),
    file.runtime(dataType),
    array(values.map(({ value }) => printPrimitive(file, value))),
  );
}

function definitionOf(file: ModelFile, type: SimpleType & NamedType): Code {
  if (type.kind === 'enumeration') return enumerationCodec(file, type);
  const parts = (type.kind === 'list' ? [type.item] : type.alternatives).map((part) => file.model.codecOf(part));
  return printCodec(file, { kind: 'call', name: type.kind, parts });
}

export function printCodecs(file: ModelFile): string {
  const { complex, nillables, simple } = file.model;
  return file.print(
    [...complex.keys()].map((type) => printComplex(file, type)),
    [...nillables.values()].map((wrapper) => printNillable(file, wrapper)),
    [...simple].map(
      ([type, { codec }]) =>
        code`export const ${id(codec.name)} = /* @__PURE__ */ ${file.runtime('define')}<${file.typeOf(type)}>(() => ${definitionOf(file, type)});`,
    ),
  );
}
