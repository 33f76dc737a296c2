/** WSDL 1.1 as an input: its schemas join the others, and its ports become clients. */
import { unique } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { camelCase } from '../../common/names.js';
import type { Catalog } from '../../load/catalog.js';
import { identityOf } from '../../load/locations.js';
import { clarkName, type XmlNode } from '../../load/xml-file.js';
import type { Leniency } from '../../schema/documents.js';
import { DeclaredNames } from './declared-names.js';
import { Definitions } from './definitions.js';
import { EncodedArrays } from './encoded-arrays.js';
import { FALLBACKS } from './fallbacks.js';
import { Messages } from './messages.js';
import { MissingFiles } from './missing-files.js';
import type { Port } from './model.js';
import { nameOf, wsdlChildren } from './nodes.js';
import { usesEncoding } from './operations.js';
import { ServiceReader } from './services.js';

export interface WsdlOptions {
  /** Generates only what these operations need. Each is named as in the WSDL, or as its method is. */
  operations?: readonly string[] | undefined;
}

export interface Wsdls {
  ports: Port[];
  arrays?: EncodedArrays;
  schemas: XmlNode[];
  sources: string[];
  fallbacks?: ReadonlyMap<string, string>;
  leniency?: Leniency;
  /** What the selected operations send and receive, where there is a selection. */
  elements?: string[];
}

function selectOperations(wanted: readonly string[], definitions: Definitions, diagnostics: Diagnostics): Set<string> {
  const names = unique(definitions.all('binding').flatMap((binding) => wsdlChildren(binding, 'operation').map(nameOf)));
  const selected = wanted.flatMap((wish) => {
    const matches = names.includes(wish) ? [wish] : names.filter((name) => camelCase(name) === wish);
    if (matches.length > 0) return matches;
    const similar = names.filter((name) => name.toLowerCase().includes(wish.toLowerCase()));
    const shown = (similar.length > 0 ? similar : names).slice(0, 10).join(', ');
    const hint = similar.length > 0 ? `Did you mean ${shown}?` : shown && `Its operations include ${shown}.`;
    diagnostics.error(undefined, `The WSDL binds no operation "${wish}"`, hint);
    return [];
  });
  return new Set(selected);
}

/** `otherSchemas` are those among the inputs, which a WSDL may import by namespace alone. */
export function readWsdls(
  roots: XmlNode[],
  otherSchemas: readonly XmlNode[],
  catalog: Catalog,
  options: WsdlOptions,
  diagnostics: Diagnostics,
): Wsdls {
  const missing = new MissingFiles(roots, diagnostics);
  const definitions = new Definitions(roots, catalog, missing, diagnostics);
  const { sources } = definitions;
  const inputs = new Set(otherSchemas.map(({ file }) => identityOf(file.path)));
  const schemas = definitions.schemas.filter(({ file }) => !inputs.has(identityOf(file.path)));
  // With a file missing, its names would be reported as missing too.
  if (diagnostics.hasErrors) return { ports: [], schemas, sources };

  const declared = new DeclaredNames([...schemas, ...otherSchemas], catalog, missing);
  const arrays = new EncodedArrays(declared, definitions.all('binding').some(usesEncoding));
  for (const schema of schemas) arrays.mend(schema, true);
  const messages = new Messages(declared, arrays, diagnostics);
  const wanted = options.operations ?? [];
  const selection = wanted.length > 0 ? selectOperations(wanted, definitions, diagnostics) : undefined;
  const services = new ServiceReader(definitions, messages, selection, diagnostics);
  const ports = services.readPorts();
  if (definitions.all('binding').length === 0)
    diagnostics.warning(roots[0], 'This WSDL has no binding, so it gives types but no client');

  return {
    ports,
    arrays,
    schemas: [...schemas, ...declared.links, ...messages.schemas],
    leniency: { mend: (root) => arrays.mend(root, false) },
    fallbacks: FALLBACKS,
    sources,
    ...(selection && { elements: unique(services.payloads.map(({ element }) => clarkName(element))) }),
  };
}
