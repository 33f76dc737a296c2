import { XSD_NAMESPACE } from '../../templates/xml/tag.js';
import { resolveName, type XmlNode } from '../load/xml-file.js';
import { BUILTINS } from './builtins.js';
import { FACETS, wordsOf } from './grammar.js';

const VERSIONING = '{http://www.w3.org/2007/XMLSchema-versioning}';
const VERSION = 1.1;

function isKept(node: XmlNode): boolean {
  const condition = (name: string): string | undefined => node.attributes.get(VERSIONING + name);
  const hasAll = (names: string, isKnown: (local: string) => boolean): boolean =>
    wordsOf(names).every((word) => {
      const name = resolveName(word, node.prefixes);
      return name?.namespace === XSD_NAMESPACE && isKnown(name.local);
    });
  const meets = (kind: string, isKnown: (local: string) => boolean): boolean => {
    const [available, unavailable] = [condition(`${kind}Available`), condition(`${kind}Unavailable`)];
    return (
      (available === undefined || hasAll(available, isKnown)) &&
      (unavailable === undefined || !hasAll(unavailable, isKnown))
    );
  };
  return (
    !(Number(condition('minVersion')) > VERSION || Number(condition('maxVersion')) <= VERSION) &&
    meets('type', (local) => BUILTINS.has(local) || local === 'anyType') &&
    meets('facet', (local) => FACETS.includes(local))
  );
}

function hasConditions(node: XmlNode): boolean {
  for (const name of node.attributes.keys()) if (name.startsWith(VERSIONING)) return true;
  return false;
}

/** Drops what `vc:` attributes hide from an XSD 1.1 processor. Returns whether the document asks for 1.1. */
export function applyConditions(root: XmlNode): boolean {
  if (hasConditions(root) && !isKept(root)) root.children = [];
  root.children = root.children.filter((child) => !hasConditions(child) || isKept(child));
  return (
    root.children.filter(applyConditions).length > 0 ||
    Number(root.attributes.get(`${VERSIONING}minVersion`)) >= VERSION
  );
}
