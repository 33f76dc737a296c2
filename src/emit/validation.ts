/** Prints validation.ts, which nothing but `validateDocument` needs, so that a bundler can drop it whole. */
import type { KeyPath } from '../../templates/validate/constraints.js';
import type { NamedTypeBinding, Validation } from '../bind/model.js';
import type { QName } from '../schema/model.js';
import { array, block, code, lines, object, type Code } from './code.js';
import { comment } from './comments.js';
import { ASSERTIONS_PATH } from './conditions.js';
import { DOCUMENTS_PATH } from './documents.js';
import type { GeneratedFile } from './generated-file.js';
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

function printConstraint({ name, constraint, refer }: Validation['constraints'][number]): Code {
  return array([
    name,
    object({
      kind: constraint.kind,
      selector: printPaths(constraint.selector),
      fields: array(constraint.fields.map(printPaths)),
      refer,
    }),
  ]);
}

function printNamedType(file: GeneratedFile, { tag, base, derivation, content, members }: NamedTypeBinding): Code {
  return object({
    name: file.tag(tag),
    base: base && file.tag(base),
    derivation: derivation === 'extension' ? derivation : undefined,
    simple: content.kind === 'simple' ? printCodec(file, content.codec) : undefined,
    read: content.kind === 'struct' ? file.value(content.struct.read) : undefined,
    members: members.length > 0 ? array(members.map((member) => file.tag(member))) : undefined,
  });
}

export function printValidation(file: GeneratedFile): string {
  const { abstractElements, attributes, types, constraints, isVersion11, assertions } = file.binding.validation;
  // Left to infer, TypeScript unites the types of all entries, and gives up at about a thousand.
  const listOf = (entries: Code[], type: string): Code =>
    array(entries.map((entry) => code`${entry} as ${file.runtimeType(type)}`));
  const declarations = object({
    elements: file.from(DOCUMENTS_PATH, 'documents'),
    isVersion11: isVersion11 || undefined,
    assertions: assertions.length > 0 ? file.from(ASSERTIONS_PATH, 'assertions') : undefined,
    abstractElements: array(abstractElements.map((tag) => file.tag(tag))),
    attributes: listOf(
      attributes.map(({ tag, codec }) => array([file.tag(tag), printCodec(file, codec)])),
      'GlobalAttribute',
    ),
    constraints: listOf(constraints.map(printConstraint), 'NamedConstraint'),
    types: listOf(
      types.map((type) => printNamedType(file, type)),
      'NamedType',
    ),
  });
  const parameters = code`xml: ${file.runtimeType('Source')}, options?: ${file.runtimeType('ValidateOptions')}`;
  return file.print(
    lines(
      comment(
        'Every issue in a document, or none. Also checks keys, IDs and what wildcards hold. Bad input never makes it throw.',
      ),
      code`export function validateDocument(${parameters}): ${file.runtimeType('Issue')}[] ${block(code`return ${file.runtime('validate')}(xml, declarations, options);`)}`,
    ),
    code`function declarations(): ${file.runtimeType('Declarations')} ${block(code`return ${declarations};`)}`,
  );
}
