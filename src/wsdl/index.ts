import type { Diagnostics } from '../diagnostics.js';
import type { FrontEnd } from '../front-end.js';
import type { Catalog } from '../load/catalog.js';
import type { XmlNode } from '../load/xml-file.js';

export interface WsdlOptions {
  /** Generates only what these operations need. */
  operations?: readonly string[] | undefined;
}

export function fromWsdls(
  roots: XmlNode[],
  _catalog: Catalog,
  _options: WsdlOptions,
  diagnostics: Diagnostics,
): FrontEnd {
  diagnostics.error(roots[0], 'WSDL is not supported');
  return { schemas: [] };
}
