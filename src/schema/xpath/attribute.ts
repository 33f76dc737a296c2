import { collapse } from '../../../templates/xml/characters.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { attributePosition, type XmlNode } from '../../load/xml-file.js';
import { StaticError } from './model.js';

const LONGEST_SHOWN = 300;

/** Parses the text of an attribute. A fault is reported with its place and the text, and gives undefined. */
export function parseAttribute<T>(
  node: XmlNode,
  name: string,
  diagnostics: Diagnostics,
  parse: (text: string) => T,
): T | undefined {
  const text = node.attributes.get(name);
  if (text === undefined) return void diagnostics.error(node, `<${node.local}> needs the attribute "${name}"`);
  try {
    return parse(text);
  } catch (error) {
    if (!(error instanceof StaticError)) throw error;
    const shown = collapse(text);
    const cut = shown.length > LONGEST_SHOWN ? `${shown.slice(0, LONGEST_SHOWN)}…` : shown;
    return void diagnostics.error(attributePosition(node, name), `${error.message}, in the expression: ${cut}`);
  }
}
