import type { ts } from 'ts-morph';
import type { Named } from '../model.js';
import { docsOf } from './comments.js';
import type { ObjectReader } from './objects.js';
import type { Program, TypeDeclaration } from './program.js';
import { readTags } from './tags.js';
import type { TypeReader } from './types.js';

export interface Context {
  program: Program;
  types: TypeReader;
  objects: ObjectReader;
  prefixes: Map<string, string>;
}

/** Where a type is used. */
export interface Usage {
  /** The declaration that errors point at. */
  node: ts.Node;
  /** What messages call it: `Order.items`. */
  label: string;
  /** For a type that has no name of its own: `OrderItems`. */
  name: string;
  /** Turns false where the user's type says more than the model does, as a brand or `readonly` does. */
  fit: { isExact: boolean };
  dataType?: string | undefined;
  itemName?: string | undefined;
}

/** The usage of a part of a type, such as a Map's values. */
export function within({ node, label, name, fit }: Usage, suffix: string): Usage {
  return { node, label, name: name + suffix, fit };
}

export function refuse({ program }: Context, { node, label }: Usage, reason: string, hint?: string): undefined {
  return program.error(node, `${label} cannot be mapped to XML: ${reason}`, hint ?? 'Leave it out with @xmlIgnore.');
}

export function noteNamespace({ prefixes }: Context, words: string[] | undefined): string | undefined {
  if (words === undefined) return undefined;
  const [namespace = '', prefix] = words;
  if (prefix !== undefined && !prefixes.has(namespace)) prefixes.set(namespace, prefix);
  return namespace;
}

/** A type's name, namespace and comment: from its declaration where it has one, else from where it is used. */
export function namedAfter(context: Context, usage: Usage, declaration?: TypeDeclaration, ownName?: string): Named {
  const nodes = declaration ? [declaration] : [];
  const tags = readTags(context.program, nodes, 'type');
  const name = ownName ?? declaration?.name?.text ?? usage.name;
  return {
    name,
    xmlName: tags.xmlType?.[0] ?? name.replaceAll('$', '_'),
    isDeclared: declaration !== undefined,
    namespace: noteNamespace(context, tags.xmlNamespace),
    docs: docsOf(nodes),
    at: context.program.at(declaration ?? usage.node),
  };
}
