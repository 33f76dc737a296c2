/** Prints validation.ts, which nothing but `validateDocument` needs, so that a bundler can drop it whole. */
import type { KeyPath } from '../../templates/validate/constraints.js';
import type { NamedTypeBinding, Validation } from '../bind/model.js';
import type { QName } from '../schema/model.js';
import { array, block, code, Code, indent, KEEP_LAYOUT, lines, object, row, type Value } from './code.js';
import { comment } from './comments.js';
import { ASSERTIONS_PATH } from './conditions.js';
import { DOCUMENTS_PATH } from './documents.js';
import type { GeneratedFile } from './generated-file.js';
import { printFunction } from './slots.js';
import { printCodec } from './values.js';

export const VALIDATION_PATH = 'validation';

function printPaths(paths: readonly KeyPath[]): Code {
  const test = ({ namespace, local }: Partial<QName>): Code => object({ namespace, local });
  return array(
    paths.map(({ isDeep, steps, attribute }) =>
      object({ isDeep, steps: array(steps.map(test)), attribute: attribute && test(attribute) }),
    ),
  );
}

function printConstraint(file: GeneratedFile, { name, constraint, refer }: Validation['constraints'][number]): Code {
  const { kind, selector, fields } = constraint;
  const entry = row(
    file.runtime('constraint'),
    name,
    object({ kind, selector: printPaths(selector), fields: array(fields.map(printPaths)), refer }),
  );
  return new Code(entry.text.replace(/,\n *(?=[\]}])|\n */g, ' '));
}

function printNamedType(file: GeneratedFile, { tag, base, derivation, content, members }: NamedTypeBinding): Code {
  const name = (type: NamedTypeBinding['tag']): Value => (typeof type === 'string' ? type : file.tag(type));
  if (content.kind === 'simple')
    return row(
      file.runtime('namedSimple'),
      name(tag),
      printCodec(file, content.codec),
      ...[base, ...members].map(name),
    );
  const read = printFunction(file, content, 'read');
  return row(
    file.runtime(derivation),
    name(tag),
    read,
    ...(base === 'anyType' && derivation === 'restriction' ? [] : [name(base)]),
  );
}

/** An entry on each line. */
function printTable(rows: Code[]): Code | undefined {
  return rows.length === 0 ? undefined : code`[\n${indent(rows.map((entry) => code`${entry},`))}\n]`;
}

export function printValidation(file: GeneratedFile): string {
  const { abstractElements, attributes, types, constraints, isVersion11, assertions } = file.binding.validation;
  const declarations = object({
    elements: file.from(DOCUMENTS_PATH, 'documents'),
    isVersion11: isVersion11 || undefined,
    assertions: assertions.length > 0 ? file.from(ASSERTIONS_PATH, 'assertions') : undefined,
    abstractElements: printTable(abstractElements.map((tag) => file.tag(tag))),
    attributes: printTable(
      attributes.map(({ tag, codec }) => row(file.runtime('globalAttribute'), file.tag(tag), printCodec(file, codec))),
    ),
    constraints: printTable(constraints.map((constraint) => printConstraint(file, constraint))),
    types: printTable(types.map((type) => printNamedType(file, type))),
  });
  const parameters = code`xml: ${file.runtimeType('Source')}, options?: ${file.runtimeType('ValidateOptions')}`;
  return file.print(
    lines(
      comment(
        'Every issue in a document, or none. Also checks keys, IDs and what wildcards hold. Bad input never makes it throw.',
      ),
      code`export function validateDocument(${parameters}): ${file.runtimeType('Issue')}[] ${block(code`return ${file.runtime('validate')}(xml, declarations, options);`)}`,
    ),
    code`function declarations(): ${file.runtimeType('Declarations')} ${block(KEEP_LAYOUT, code`return ${declarations};`)}`,
  );
}
