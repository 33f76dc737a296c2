/** Prints node.ts, which loads and saves files. index.ts leaves it out, so that browsers never meet it. */
import { block, call, code, id, lines, paragraphs, type Code } from '../code.js';
import { comment } from '../comments.js';
import { DOCUMENTS_PATH, printAccepted } from '../documents.js';
import type { GeneratedFile } from '../generated-file.js';
import { printDocumentInput } from '../shapes.js';
import { printType } from '../values.js';

interface Subject {
  load: string;
  save: string;
  parse: string;
  serialize: string;
  /** Completes "a file whose root is …". */
  root: string;
  parameter: Code;
  type: () => Code;
  accepted: () => Code;
}

function printFunctions(file: GeneratedFile, runtime: Code, subject: Subject): Code {
  const { parameter, root } = subject;
  const [parse, serialize] = [file.from(DOCUMENTS_PATH, subject.parse), file.from(DOCUMENTS_PATH, subject.serialize)];
  const [type, promise, path] = [subject.type(), file.global('Promise'), code`path: ${runtime}.Path`];
  const load = call(id(subject.load), path, code`options?: ${file.runtimeType('ReadOptions')}`);
  const save = call(
    id(subject.save),
    path,
    code`${parameter}: ${subject.accepted()}`,
    code`options?: ${file.runtimeType('WriteOptions')}<string | undefined>`,
  );
  return paragraphs(
    lines(
      comment(`Reads a file whose root is ${root}.`),
      code`export function ${load}: ${promise}<${type}> ${block(code`return ${runtime}.load(path, ${parse}, options);`)}`,
    ),
    lines(
      comment(`Writes a file whose root is ${root}. Where that fails, the old file stays whole.`),
      code`export function ${save}: ${promise}<void> ${block(code`return ${runtime}.save(path, ${parameter}, ${serialize}, options);`)}`,
    ),
  );
}

function printEditor(file: GeneratedFile, runtime: Code, document: Code): Code {
  const [parse, update] = [file.from(DOCUMENTS_PATH, 'parseDocument'), file.from(DOCUMENTS_PATH, 'updateDocument')];
  const edit = call(
    id(file.binding.claim('editDocument')),
    code`path: ${runtime}.Path`,
    code`change: (document: ${document}) => unknown`,
    code`options?: ${file.runtimeType('ReadOptions')}`,
  );
  const body = code`return ${runtime}.edit(path, change, ${parse}, ${update}, options);`;
  return lines(
    comment('Saves what `change` does to the document in a file, and changes nothing else. Tells whether it saved.'),
    code`export function ${edit}: ${file.global('Promise')}<boolean> ${block(body)}`,
  );
}

export function printNode(file: GeneratedFile): string {
  const { binding } = file;
  const runtime = id(binding.claim('files'));
  const named = (stem: string): Pick<Subject, 'load' | 'save'> => ({
    load: binding.claim(`load${stem}`),
    save: binding.claim(`save${stem}`),
  });
  const document = (): Code => code`${file.type(binding.documents.id)} & ${file.runtimeType('DocumentInfo')}`;
  const subjects: Subject[] = [
    ...binding.roots.map(({ stem, parse, serialize, name, element }) => ({
      ...named(stem),
      parse,
      serialize,
      root: `\`${name.local}\``,
      parameter: code`value`,
      type: () => printType(file, element.type),
      accepted: () => printAccepted(file, element.type),
    })),
    {
      ...named('Document'),
      parse: 'parseDocument',
      serialize: 'serializeDocument',
      root: 'any global element',
      parameter: code`document`,
      type: document,
      accepted: () => printDocumentInput(file),
    },
  ];
  return file.print(
    code`import * as ${runtime} from ${file.specifierOf('runtime/node/index')};`,
    subjects.map((subject) => printFunctions(file, runtime, subject)),
    printEditor(file, runtime, document()),
  );
}
