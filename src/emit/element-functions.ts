/** Prints the functions of elements whose declarations add to their types: nil, defaults, blocks, keys, alternatives. */
import type { ElementContent, ElementWrapper } from '../bind/model.js';
import { array, block, call, code, id, join, object, paragraphs, type Code } from './code.js';
import { ALTERNATIVES_PATH } from './conditions.js';
import type { GeneratedFile } from './generated-file.js';
import { printFunction, runtimeCall } from './slots.js';
import { printCodec, printLiteral, printType } from './values.js';

function printRules(file: GeneratedFile, { preset, blocks }: ElementWrapper, subject: Code): Code | false {
  const rules = object({
    preset:
      preset && call(file.runtime(preset.isFixed ? 'fixedValue' : 'defaultValue'), printLiteral(file, preset.value)),
    blocks: blocks.length > 0 ? array(blocks) : undefined,
  });
  return rules.text !== '{}' && code`${file.runtime('declareRules')}(${subject}, ${rules});`;
}

function readContent(file: GeneratedFile, content: ElementContent, wrapper: ElementWrapper): Code {
  const { isNillable, type } = wrapper;
  if (content.kind === 'simple')
    return code`${isNillable ? code`${runtimeCall(file, 'readNil', 'read')} ? null : ` : code``}reader.simple(${printCodec(file, content.codec)})`;
  if (content.kind === 'anyType') return runtimeCall(file, isNillable ? 'readNillableAnyType' : 'readAnyType', 'read');
  const read = printFunction(file, content, 'read');
  if (!isNillable) return code`${read}(reader)`;
  const hasNil =
    type.kind === 'union' &&
    type.members.some(
      (member) => member.kind === 'nil' && content.kind === 'struct' && member.struct === content.struct,
    );
  const nillable = code`${runtimeCall(file, 'readNillable', 'read', read)}${hasNil ? code`` : code` as ${printType(file, type)}`}`;
  return code`reader.unread ? ${nillable} : ${read}(reader)`;
}

function writeContent(file: GeneratedFile, content: ElementContent, isNillable: boolean, value: Code): Code {
  if (content.kind === 'struct' || content.kind === 'wrapper') {
    const write = printFunction(file, content, 'write');
    return isNillable ? runtimeCall(file, 'writeNillable', 'write', value, write) : code`${write}(writer, ${value})`;
  }
  const plain =
    content.kind === 'simple'
      ? code`writer.simple(${value}, ${printCodec(file, content.codec)})`
      : runtimeCall(file, 'writeAnyType', 'write', value);
  return isNillable ? code`value === null ? ${runtimeCall(file, 'writeNil', 'write')} : ${plain}` : plain;
}

/** Returns what `print` gives for the alternative that `choice`, a call on the chooser, picks. */
function choosing(
  file: GeneratedFile,
  wrapper: ElementWrapper,
  choice: Code,
  print: (content: ElementContent) => Code,
): Code[] {
  const { alternatives, chooser } = wrapper;
  const branches = alternatives.flatMap(({ condition, content }, i) =>
    condition ? [code`if (chosen === ${i}) return ${print(content)};`] : [],
  );
  const { content } = alternatives.find(({ condition }) => condition === undefined) ?? wrapper;
  const start = chooser ? [code`const chosen = ${file.from(ALTERNATIVES_PATH, chooser.name)}.${choice};`] : [];
  return [...start, ...branches, code`return ${print(content)};`];
}

function readStatements(file: GeneratedFile, wrapper: ElementWrapper): Code[] {
  return choosing(file, wrapper, code`ofOpenElement(reader)`, (content) => readContent(file, content, wrapper));
}

function writeStatements(file: GeneratedFile, wrapper: ElementWrapper): Code[] {
  // Which alternative a value is follows from its attributes, which the type checker cannot see.
  const value = wrapper.alternatives.length > 0 ? code`value as never` : code`value`;
  return choosing(file, wrapper, code`ofValue(writer, value)`, (content) =>
    writeContent(file, content, wrapper.isNillable, value),
  );
}

function flattenedStatements(
  file: GeneratedFile,
  { content, isNillable, flattened }: ElementWrapper,
): [read: Code[], write: Code[]] {
  const list = id(flattened!.name);
  const read = code`${printFunction(file, content, 'read')}(reader)`;
  const wrapped = object({ [flattened!.name]: code`value` });
  return [
    [isNillable ? code`return ${read}?.${list} ?? null;` : code`return ${read}.${list};`],
    [code`${printFunction(file, content, 'write')}(writer, ${isNillable ? code`value && ` : code``}${wrapped});`],
  ];
}

export function printElementFunctions(file: GeneratedFile, wrapper: ElementWrapper): Code {
  const type = printType(file, wrapper.type);
  const [reading, writing] = wrapper.flattened
    ? flattenedStatements(file, wrapper)
    : [readStatements(file, wrapper), writeStatements(file, wrapper)];
  const keys = wrapper.constraints.length > 0 && code`reader.identify(${join(wrapper.constraints)});`;
  return paragraphs(
    code`export function ${id(wrapper.read.name)}(reader: ${file.runtimeType('Reader')}): ${type} ${block(keys, printRules(file, wrapper, code`reader`), reading)}`,
    code`export function ${id(wrapper.write.name)}(writer: ${file.runtimeType('Writer')}, value: ${type}): void ${block(printRules(file, wrapper, code`writer`), writing)}`,
  );
}
