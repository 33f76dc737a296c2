/** What is said, and assumed, where an import or an include has no file. */
import { describeNamespace, XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { groupBy, unique } from '../../common/collections.js';
import type { Diagnostics, Position } from '../../common/diagnostics.js';
import { printMarkup, type Markup } from '../../common/markup.js';
import type { Catalog } from '../../load/catalog.js';
import { isRemote } from '../../load/locations.js';
import { describeCandidates } from '../../load/nearby.js';
import { attributePosition } from '../../load/xml-file.js';
import type { Directive } from '../directives.js';
import type { NameIndex, Use } from './names.js';

/** Namespaces whose schemas are on the web, wherever an import says that they are. */
const PUBLISHED = /^https?:\/\/(?:www\.w3\.org|purl\.org)\//;

export function positionOf({ node }: Directive): Position {
  return attributePosition(node, 'schemaLocation');
}

export function describeMissing({ location, namespace, isImport }: Directive, catalog: Catalog): string {
  const listed = catalog.lookUp(location ?? '') ?? (isImport ? catalog.lookUp(namespace) : undefined);
  const what = location === undefined ? `a schema for ${describeNamespace(namespace)}` : `the schema "${location}"`;
  return `Cannot find ${what}${listed ? `, which the catalog sends to ${listed}` : ''}`;
}

function quotedForShell(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", '%27')}'`;
}

function hintFor({ node, location, isImport, candidates }: Directive, urls: string[]): string {
  const download = `Run "npx xsd-ts vendor ${urls.map(quotedForShell).join(' ')} -o vendor", and add --catalog vendor/catalog.xml.`;
  const isDownloadable = location !== undefined && urls.includes(location);
  if (candidates) return describeCandidates(node.file.path, candidates) + (isDownloadable ? ` ${download}` : '');
  if (isDownloadable) return `Nothing is downloaded unasked. ${download}`;
  if (location === undefined)
    return 'Put its file nearby, name it as another input, or map the namespace with --catalog.';
  return `Put the file there, or map it with --catalog${isImport ? ', or name it as another input' : ''}.`;
}

function markup(local: string, attributes: Markup['attributes'], ...content: Markup[]): Markup {
  return { name: local, attributes, content };
}

/** A schema whose declarations take anything. Types need none: the resolver has built-in ones stand in. */
function standInsFor(namespace: string, uses: Use[]): string {
  const any = { namespace: '##targetNamespace', processContents: 'lax', minOccurs: '0', maxOccurs: 'unbounded' };
  const declarations = uses.flatMap(({ space, local: name }) => {
    if (space === 'element') return markup(space, { name, nillable: 'true' });
    if (space === 'attribute') return markup(space, { name });
    if (space === 'group') return markup(space, { name }, markup('sequence', {}, markup('any', any)));
    return space === 'attributeGroup'
      ? markup(space, { name }, markup('anyAttribute', { processContents: 'lax' }))
      : [];
  });
  return printMarkup(
    markup('schema', { xmlns: XSD_NAMESPACE, targetNamespace: namespace || undefined }, ...declarations),
  );
}

export interface Gaps {
  /** The namespaces whose missing names are reported. */
  incomplete: string[];
  /** For each namespace that is held untyped, a schema as text. */
  standIns: Map<string, string>;
}

/** Says one thing about each missing file, however many directives and names depend on it. */
export function reportMissing(
  directives: Directive[],
  names: NameIndex,
  catalog: Catalog,
  diagnostics: Diagnostics,
): Gaps {
  const gaps: Gaps = { incomplete: [], standIns: new Map() };
  const reported = [...groupBy(directives, ({ namespace }) => namespace)].flatMap(([namespace, all]) => {
    const missing = names.missingFrom(namespace);
    const located = all.filter(
      ({ location, isImport }) =>
        location !== undefined &&
        (missing.length > 0 || !isImport || !names.has(namespace) || catalog.lookUp(location) !== undefined),
    );
    const byName = groupBy(located, ({ location }) => location!.replace(/.*[\\/](?=.)/, ''));
    const isUnknown = missing.length > 0 && !names.has(namespace);
    const files =
      located.length > 0
        ? [...byName.values()].map(([first]) => first!)
        : all.slice(0, Number(isUnknown || all[0]!.candidates !== undefined));
    const isElsewhere =
      PUBLISHED.test(namespace) || (located.length > 0 && files.every(({ location }) => isRemote(location!)));
    const base = missing.find(({ isBase }) => isBase);
    const isUntyped = isElsewhere && base === undefined && files.every(({ isImport }) => isImport);
    return files.map((directive) => ({ directive, missing, base, isUntyped }));
  });
  const urls = unique(
    reported.flatMap(({ directive: { location = '' } }) => (/^https?:\/\//i.test(location) ? [location] : [])),
  );
  for (const { directive, missing, base, isUntyped } of reported) {
    const { namespace } = directive;
    const [at, fault, hint] = [positionOf(directive), describeMissing(directive, catalog), hintFor(directive, urls)];
    if (missing.length > 0 && !isUntyped) {
      const { space, local } = base ?? missing[0]!;
      const more = missing.length > 1 ? ` and ${missing.length - 1} more` : '';
      diagnostics.error(at, `${fault}; it is needed for the ${base ? 'base ' : ''}${space} "${local}"${more}`, hint);
      gaps.incomplete.push(namespace);
      continue;
    }
    diagnostics.warning(
      at,
      `${fault}; ${missing.length > 0 ? 'its elements and attributes are held untyped' : 'nothing uses it, so it is left out'}`,
      hint,
    );
    if (directive.isImport && isUntyped) gaps.standIns.set(namespace, standInsFor(namespace, missing));
  }
  return gaps;
}
