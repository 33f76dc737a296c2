/** Prints json.ts: the functions that turn each root into JSON-safe data and back. */
import type { TsType } from '../../bind/model.js';
import { membersOf } from '../../bind/ts-types.js';
import { block, braces, call, code, id, lines, paragraphs, type Code } from '../code.js';
import { comment } from '../comments.js';
import type { GeneratedFile } from '../generated-file.js';
import { printType } from '../values.js';
import { isNull, ShapePrinter } from './json-shapes.js';

const RUNTIME = 'runtime/json/index';
const TYPES = ['JsonOptions', 'JsonValue'];

interface Subject {
  /** What follows `toJson` and `fromJson` in their names. */
  stem: string;
  description: string;
  parameter: Code;
  type: Code;
  shape: Code;
}

function isObject(type: TsType): boolean {
  return membersOf(type).every(
    (member) =>
      ['struct', 'nil'].includes(member.kind) || isNull(member) || ('name' in member && member.name === 'XmlElement'),
  );
}

function printFunctions(file: GeneratedFile, shapes: ShapePrinter, subject: Subject): Code {
  const { stem, description, parameter, type, shape } = subject;
  const [to, from] = [file.binding.claim(`toJson${stem}`), file.binding.claim(`fromJson${stem}`)];
  const options = code`options?: ${shapes.helper('JsonOptions')}`;
  const body = (name: string, data: Code): Code =>
    block(code`return ${shapes.apply(name, data, shape, code`options`)};`);
  return paragraphs(
    lines(
      comment(`Turns ${description} into data that \`JSON.stringify\` loses nothing of.`),
      code`export function ${call(id(to), code`${parameter}: ${type}`, options)}: ${shapes.helper('JsonValue')} ${body('toJson', parameter)}`,
    ),
    lines(
      comment(`Reads what \`${to}\` gives, or its JSON text.`),
      code`export function ${call(id(from), code`json: unknown`, options)}: ${type} ${body('fromJson', code`json`)}`,
    ),
  );
}

export function printJson(file: GeneratedFile): string {
  const { binding } = file;
  const shapes = new ShapePrinter(file);
  const subjects: Subject[] = [
    ...binding.roots.map(({ stem, name, element: { type } }) => ({
      stem,
      description: `the value of \`${name.local}\``,
      parameter: code`value`,
      type: printType(file, type),
      shape: isObject(type) ? shapes.shapeOf(type) : shapes.apply('boxed', shapes.shapeOf(type)),
    })),
    {
      stem: '',
      description: 'what `parseDocument` returns',
      parameter: code`document`,
      type: code`${file.type(binding.documents.id)} & ${file.runtimeType('DocumentInfo')}`,
      shape: shapes.nameOf(binding.documents),
    },
  ];
  const functions = subjects.map((subject) => printFunctions(file, shapes, subject));
  const declarations = Array.from(shapes.wanted, (owner) => shapes.declare(owner));
  const types = TYPES.filter((name) => !binding.isTaken(name));
  return file.print(
    code`import * as ${shapes.runtime} from ${file.specifierOf(RUNTIME)};`,
    types.length > 0 && code`export type ${braces(types.map(id))} from ${file.specifierOf(RUNTIME)};`,
    functions,
    declarations,
  );
}
