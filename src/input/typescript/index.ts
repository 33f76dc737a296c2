/** TypeScript as the input. One model of the user's types gives the schema, and with its binding the codecs. */
import type { Diagnostics } from '../../common/diagnostics.js';
import type { OnSource } from '../../load/inputs.js';
import { parseMade, type MadeSchemas } from '../schema-files.js';
import type { Model } from './model.js';
import { readModel } from './read/read-model.js';
import { printSchemas, schemaNameFor } from './xsd.js';

export interface CodeFirstOptions {
  /** The exported TypeScript types to map. Left out, all of them. A name that ends in `*` is a prefix. */
  types?: readonly string[] | undefined;
}

/** They decide what a schema's types become, which the user's own types have decided already. */
const SCHEMA_OPTIONS = [
  'integer',
  'decimal',
  'date',
  'naming',
  'elements',
  'overrides',
  'interfaces',
  'json',
  'typesOnly',
] as const;

function checkOptions(options: CodeFirstOptions, diagnostics: Diagnostics): void {
  for (const name of SCHEMA_OPTIONS) {
    const value = (options as Record<string, unknown>)[name];
    if (!value || (typeof value === 'object' && Object.keys(value).length === 0)) continue;
    const hint = name === 'elements' ? 'Select types with --type.' : 'JSDoc tags steer the mapping of your own types.';
    diagnostics.error(undefined, `The option "${name}" is for schemas, and does not apply to TypeScript input`, hint);
  }
}

/** A schema needs no constructor, so these faults are the codecs' alone. */
function checkConstructors({ types }: Model, diagnostics: Diagnostics): void {
  for (const type of types) {
    const obstacle = type.kind === 'object' && !type.isAbstract ? type.construction?.obstacle : undefined;
    if (obstacle === undefined) continue;
    const cause = `No member of ${type.name} has the name and type of its constructor's parameter "${obstacle.name}"`;
    const hint = 'Name the parameter after a member, or make it optional.';
    if (obstacle.isFatal) diagnostics.error(obstacle.at, `${cause}, so reading cannot make an instance`, hint);
    else diagnostics.warning(obstacle.at, `${cause}, so reading skips the constructor and the initialisers`, hint);
  }
}

/** Throws GenerateError where the modules' types cannot be mapped. */
export function readTypeScript(
  paths: string[],
  options: CodeFirstOptions,
  diagnostics: Diagnostics,
  onSource?: OnSource,
): MadeSchemas & { model: Model } {
  checkOptions(options, diagnostics);
  const model = readModel(paths, options.types ?? [], diagnostics, onSource);
  checkConstructors(model, diagnostics);
  return { model, ...parseMade(printSchemas(model, schemaNameFor(paths[0]!)), paths[0]!, diagnostics) };
}
