import { admits } from '../../templates/content/wildcard.js';
import { unique } from '../common/collections.js';
import { attributePosition, resolveName, type XmlNode } from '../load/xml-file.js';
import { wordsOf } from './grammar.js';
import type { QName, Wildcard, WildcardDeclaration } from './model.js';
import type { Context } from './nodes.js';
import type { Resolver } from './resolver.js';

export function readWildcard(resolver: Resolver, node: XmlNode, { document }: Context): WildcardDeclaration {
  const namespacesIn = (text: string): string[] =>
    unique(
      wordsOf(text).map((word) => (word === '##local' ? '' : word === '##targetNamespace' ? document.namespace : word)),
    );
  const {
    namespace = '##any',
    notNamespace,
    notQName,
    processContents = 'strict',
  } = Object.fromEntries(node.attributes);
  if (notNamespace !== undefined && node.attributes.has('namespace')) {
    resolver.diagnostics.error(node, `<${node.local}> has both namespace and notNamespace`, 'Remove one of them.');
  }
  const except = notNamespace ?? (namespace === '##other' ? '##targetNamespace ##local' : undefined);
  const words = wordsOf(notQName);
  const definedNames = (words.includes('##defined') ? resolver.symbols.all() : []).flatMap(
    ({ space, name, document }) =>
      space === (node.local === 'any' ? 'element' : 'attribute') && !document.isFallback ? [name] : [],
  );
  const listedNames = words.flatMap((word) => {
    const name = word.startsWith('##') ? [] : resolveName(word, node.prefixes);
    if (name === undefined)
      resolver.diagnostics.error(
        attributePosition(node, 'notQName'),
        `The prefix of "${word}" is not declared`,
        'Declare it.',
      );
    return name ?? [];
  });
  const exceptNames = [...listedNames, ...definedNames];
  const lacksDeclarations =
    processContents === 'strict' && namespacesIn(namespace).some((uri) => resolver.set.untyped.has(uri));
  return {
    kind: 'wildcard',
    process: lacksDeclarations ? 'lax' : (processContents as Wildcard['process']),
    ...(except !== undefined
      ? { except: namespacesIn(except) }
      : namespace !== '##any' && { only: namespacesIn(namespace) }),
    ...(exceptNames.length > 0 && { exceptNames }),
    ...(definedNames.length > 0 && { definedNames }),
    ...(words.includes('##definedSibling') && { exceptsSiblings: true }),
  };
}

function admitsNamespace({ only, except }: Wildcard, namespace: string): boolean {
  return (only?.includes(namespace) ?? true) && !except?.includes(namespace);
}

function combine(
  a: WildcardDeclaration,
  b: WildcardDeclaration,
  join: (inA: boolean, inB: boolean) => boolean,
): WildcardDeclaration {
  const mentioned = unique([a, b].flatMap(({ only, except }) => only ?? except ?? []));
  const isAdmitted = (namespace: string): boolean => join(admitsNamespace(a, namespace), admitsNamespace(b, namespace));
  const except = mentioned.filter((namespace) => !isAdmitted(namespace));
  // ##defined is joined as a whole, apart from the names that are listed.
  const [x, y] = [a, b].map((one) => ({
    ...one,
    exceptNames: one.exceptNames?.filter((name) => !one.definedNames?.includes(name)) ?? [],
  }));
  const definedNames = join(!a.definedNames, !b.definedNames) ? undefined : (a.definedNames ?? b.definedNames);
  const listedNames = [...x!.exceptNames, ...y!.exceptNames].filter(
    (name) => !join(admits(x!, name), admits(y!, name)),
  );
  const exceptNames = [...listedNames, ...(definedNames ?? [])];
  return {
    kind: 'wildcard',
    process: a.process,
    ...(join(a.only === undefined, b.only === undefined)
      ? except.length > 0 && { except }
      : { only: mentioned.filter(isAdmitted) }),
    ...(exceptNames.length > 0 && { exceptNames }),
    ...(definedNames && { definedNames }),
  };
}

/** The result is processed as `a` is. */
export function unionOf(a: WildcardDeclaration, b: WildcardDeclaration): WildcardDeclaration {
  return combine(a, b, (inA, inB) => inA || inB);
}

export function intersectionOf(a: WildcardDeclaration, b: WildcardDeclaration): WildcardDeclaration {
  return combine(a, b, (inA, inB) => inA && inB);
}

export function overlap(a: WildcardDeclaration, b: WildcardDeclaration): boolean {
  return intersectionOf(a, b).only?.length !== 0;
}

export function isSubset({ only, except = [] }: Wildcard, whole: Wildcard): boolean {
  if (only !== undefined) return only.every((namespace) => admitsNamespace(whole, namespace));
  return whole.only === undefined && (whole.except ?? []).every((namespace) => except.includes(namespace));
}

export function without(wildcard: WildcardDeclaration, names: readonly QName[]): WildcardDeclaration {
  const admitted = names.filter((name) => admits(wildcard, name));
  return admitted.length === 0
    ? wildcard
    : { ...wildcard, exceptNames: [...(wildcard.exceptNames ?? []), ...admitted] };
}
