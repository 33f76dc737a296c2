import { groupBy } from '../common/collections.js';
import { upperFirst } from '../common/names.js';
import type { ElementDeclaration } from '../schema/model.js';
import type { BindContext } from './context.js';
import type { Root } from './model.js';
import { spellingsOf } from './overrides.js';
import { winnerOf, withNamespace } from './type-names.js';

/** The global elements that the option `elements` names, or else those of the inputs. */
export function selectRoots({ schema, options, diagnostics }: BindContext): ElementDeclaration[] {
  if (!options.elements?.length) return schema.elements.filter(({ isEntry, isAbstract }) => isEntry && !isAbstract);
  const selected = options.elements.flatMap((wanted) => {
    const matches = schema.elements.filter(({ name }) =>
      [...spellingsOf(name, schema), `{${name.namespace}}*`].includes(wanted),
    );
    if (matches.length === 0) {
      const similar = schema.elements
        .filter(({ name }) => name.local.toLowerCase().includes(wanted.toLowerCase()))
        .slice(0, 5);
      const hint =
        similar.length > 0
          ? `Did you mean ${similar.map(({ name }) => name.local).join(', ')}?`
          : 'Run "xsd-ts inspect" to see the likely roots.';
      diagnostics.error(undefined, `The schema has no global element "${wanted}"`, hint);
    }
    const entries = matches.filter(({ isEntry }) => isEntry);
    return (entries.length > 0 ? entries : matches).flatMap((element) =>
      element.isAbstract ? element.substitutes : [element],
    );
  });
  return schema.elements.filter((element) => selected.includes(element));
}

/** Claims the names of the roots' functions. They come before those of any helper. */
export function nameRoots(
  context: BindContext,
  elements: ElementDeclaration[],
): Map<ElementDeclaration, Pick<Root, 'stem' | 'parse' | 'serialize'>> {
  const { schema, naming, modules, scope, overrides, diagnostics } = context;
  const candidates = elements.map((element) => ({
    element,
    wish: upperFirst(naming.type(element.name.local)),
    written: element.name.local,
    namespace: element.name.namespace,
    chosen: overrides.ofElement(element.name)?.name,
  }));
  const namesakesOf = groupBy(candidates, ({ wish }) => wish);
  const winners = new Set([...namesakesOf.values()].map((namesakes) => winnerOf(namesakes, schema)));
  const names = candidates
    .sort(
      (a, b) =>
        Number(b.chosen !== undefined) - Number(a.chosen !== undefined) ||
        Number(winners.has(b)) - Number(winners.has(a)),
    )
    .map((candidate) => {
      const isAlone =
        winners.has(candidate) ||
        namesakesOf.get(candidate.wish)!.every(({ namespace }) => namespace === candidate.namespace);
      const wish = candidate.chosen ?? (isAlone ? candidate.wish : withNamespace(candidate, modules));
      if (candidate.chosen !== undefined && !scope.isFree(`parse${wish}`))
        diagnostics.error(
          candidate.element.at,
          `The overrides name this element's function parse${wish}, which is taken`,
        );
      const isOurs = !scope.isFree(`parse${wish}`) && !scope.isClaimed(`parse${wish}`);
      const parse = scope.claim(`parse${wish}${isOurs ? 'Element' : ''}`);
      const stem = parse.slice('parse'.length);
      return [candidate.element, { stem, parse, serialize: scope.claim(`serialize${stem}`) }] as const;
    });
  return new Map(names);
}
