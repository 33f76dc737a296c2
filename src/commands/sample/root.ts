import { alternatives } from '../../../templates/errors.js';
import { likelyRoots } from '../../bind/likely-roots.js';
import { spellingsOf } from '../../bind/overrides.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { clarkName } from '../../load/xml-file.js';
import type { ElementDeclaration, Schema } from '../../schema/model.js';

/** The global element of that name, or with none given the likeliest root. An abstract one gives way to a substitute. */
export function chooseRoot(
  schema: Schema,
  wanted: string | undefined,
  diagnostics: Diagnostics,
): ElementDeclaration | undefined {
  const likely = likelyRoots(schema).map(({ element }) => element);
  const named = schema.elements.filter(
    ({ name }) => wanted !== undefined && spellingsOf(name, schema).includes(wanted),
  );
  const exact = named.filter(({ name }) => clarkName(name) === wanted);
  const entries = named.filter(({ isEntry }) => isEntry);
  const matches =
    wanted === undefined ? likely.slice(0, 1) : ([exact, entries, named].find(({ length }) => length > 0) ?? []);
  const [match] = matches;
  const root = match?.isAbstract ? match.substitutes[0] : match;

  if (matches.length > 1) {
    const hint = `Name ${alternatives(matches.map(({ name }) => clarkName(name)))}.`;
    diagnostics.error(undefined, `Several namespaces have an element "${wanted}"`, hint);
  } else if (match === undefined) {
    const message = `The schema has no global element${wanted === undefined ? '' : ` "${wanted}"`}`;
    const hint = likely.length > 0 ? `Try ${alternatives(likely.map(({ name }) => name.local))}.` : undefined;
    diagnostics.error(undefined, message, hint);
  } else if (root === undefined)
    diagnostics.error(match.at, `<${wanted}> is abstract, and no element can stand for it`);
  else return root;
  return undefined;
}
