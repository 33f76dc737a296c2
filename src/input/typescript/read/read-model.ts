import { ts } from 'ts-morph';
import { alternatives } from '../../../../templates/errors.js';
import { unique } from '../../../common/collections.js';
import type { Diagnostics } from '../../../common/diagnostics.js';
import type { OnSource } from '../../../load/inputs.js';
import { layOut } from '../layout.js';
import { isSimple, type Model, type NamedType, type RootElement } from '../model.js';
import { namedAfter, refuse, type Context } from './context.js';
import { isLiteral } from './enumerations.js';
import { isGeneric, ObjectReader, usageOf } from './objects.js';
import { Program, type ExportedType } from './program.js';
import { readTags } from './tags.js';
import { split, TypeReader } from './types.js';

/** Whether an export is mapped without being asked for. An alias of a string, an array or a function is not. */
function isData(program: Program, { declaration, type }: ExportedType): boolean {
  const tags = readTags(program, [declaration], 'type');
  if (tags.xmlIgnore || tags.xmlRoot) return !tags.xmlIgnore;
  if (isGeneric(declaration) || type.getCallSignatures().length > 0) return false;
  if (!ts.isTypeAliasDeclaration(declaration)) return true;
  const isObject = (part: ts.Type): boolean =>
    part.isIntersection()
      ? part.types.every(isObject)
      : (part.flags & ts.TypeFlags.Object) !== 0 && part.getProperties().length > 0 && !program.isBuiltin(part);
  const { parts } = split(type);
  if (parts.length === 1 && isObject(type))
    return !program.checker.isTupleType(type) && program.exported.get(type)?.declaration === declaration;
  return parts.length > 0 && (parts.every(isLiteral) || parts.every(isObject));
}

/** A name that ends in `*` selects all that start with the rest of it. */
function select(program: Program, wanted: readonly string[], diagnostics: Diagnostics): ExportedType[] {
  const usual = program.entries.filter((entry) => isData(program, entry));
  if (wanted.length === 0) return usual;
  const chosen = wanted.flatMap((pattern) => {
    const matches = pattern.endsWith('*')
      ? usual.filter(({ name }) => name.startsWith(pattern.slice(0, -1)))
      : program.entries.filter(({ name }) => name === pattern);
    const hint = `There is ${alternatives(unique(usual.map(({ name }) => name)))} to choose from.`;
    if (matches.length === 0) diagnostics.error(undefined, `No input exports a type "${pattern}"`, hint);
    return matches;
  });
  return program.entries.filter((entry) => chosen.includes(entry));
}

function readEntry(context: Context, entry: ExportedType): { type: NamedType; root?: RootElement } | undefined {
  const { declaration } = entry;
  const tags = readTags(context.program, [declaration], 'type');
  const usage = { ...usageOf(entry), itemName: tags.xmlArrayItem?.[0] };
  if (isGeneric(declaration))
    return refuse(context, usage, 'it is generic', `Export an alias that gives ${entry.name} its type arguments.`);
  const type = context.types.read(split(entry.type).parts, usage);
  if (type === undefined) return undefined;
  if (type.kind === 'scalar' || (isSimple(type) && tags.xmlRoot))
    return refuse(context, usage, 'a root has to be an object, an array or a map', 'Put it in an interface.');
  if (isSimple(type)) return { type };
  if (!type.isDeclared) Object.assign(type, namedAfter(context, usage, declaration));
  const name = tags.xmlRoot?.[0] ?? tags.xmlType?.[0] ?? entry.name.replaceAll('$', '_');
  return { type, root: { name, type, isMarked: 'xmlRoot' in tags, at: context.program.at(declaration) } };
}

/** Reads the types that the modules export, or those of them that are `wanted`. Throws GenerateError at faults. */
export function readModel(
  paths: readonly string[],
  wanted: readonly string[],
  diagnostics: Diagnostics,
  onSource?: OnSource,
): Model {
  const program = new Program(paths, diagnostics);
  for (const file of program.files) onSource?.(program.at(file).file.path);
  diagnostics.throwIfFailed();
  // The readers call on one another, so each gets the context that it is part of.
  const context = { program, prefixes: new Map() } as Context;
  context.types = new TypeReader(context);
  context.objects = new ObjectReader(context);

  const selected = select(program, wanted, diagnostics);
  const entries = selected
    .filter(({ declaration }, i) => selected.findIndex((other) => other.declaration === declaration) === i)
    .flatMap((entry) => readEntry(context, entry) ?? []);
  context.objects.fillAll();
  diagnostics.throwIfFailed();
  if (entries.length === 0)
    diagnostics.error(paths[0], 'This file exports no class, interface, enum or union of literals');

  const roots = entries.flatMap(({ root }) => root ?? []);
  const starts = entries.map(({ type }) => type);
  const model = layOut(starts, roots, context.prefixes, diagnostics);
  diagnostics.throwIfFailed();
  return model;
}
