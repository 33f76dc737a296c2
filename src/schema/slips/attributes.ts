/** Slips in the attributes of a schema's elements. What has no clear meaning is left for the grammar to refuse. */
import { collapse, isNcName } from '../../../templates/xml/characters.js';
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { nearestWord } from '../../../templates/nearest-word.js';
import { attributePosition, type XmlNode } from '../../load/xml-file.js';
import type { GrammarChecker } from '../check-grammar.js';
import { ATTRIBUTE_NAMES, VALUES, wordsOf, type Rule } from '../grammar.js';

const REFERENCES = ['ref', 'type', 'base', 'itemType', 'memberTypes', 'substitutionGroup', 'refer'];
const SYNONYMS = new Map(
  Object.entries({ yes: 'true', no: 'false', '*': 'unbounded', '-1': 'unbounded', unlimited: 'unbounded' }),
);
/** Without these, a schema only allows more. */
const LIMITS = /^(?:block|final)/;

type Warn = (message: string, hint: string) => void;

/** Returns the name that the attribute has afterwards, if it is still there. */
function mendName(node: XmlNode, rule: Rule, name: string, warn: Warn): string | undefined {
  const { attributes, local } = node;
  const value = attributes.get(name)!;
  const plain = name.replace(/^\{.*\}/, '').toLowerCase();
  const meant = [...rule.allowed].find((other) => other.toLowerCase() === plain && !attributes.has(other));
  const isLocalElement = local === 'element' && rule.allowed.has('minOccurs');
  const isMisspelt =
    !ATTRIBUTE_NAMES.has(name) &&
    nearestWord(
      name,
      [...rule.allowed].filter((other) => other !== 'id'),
    ) !== undefined;
  // To ignore one of these would change what the component is.
  const isWeighty = local !== 'annotation' && (REFERENCES.includes(name) || isMisspelt);
  if (meant === undefined && isWeighty) return name;
  attributes.delete(name);
  if (meant !== undefined) {
    attributes.set(meant, value);
    warn(`The attribute ${name} is taken for ${meant}`, 'Correct its name.');
  } else if (name === 'use' && value === 'optional' && isLocalElement && !attributes.has('minOccurs')) {
    attributes.set('minOccurs', '0');
    warn('On an element, use="optional" is taken for minOccurs="0"', 'Write that.');
  } else warn(`<${local}> cannot have the attribute ${name} here, so it is ignored`, 'Remove it.');
  return meant;
}

function bindUsualPrefixes({ root }: GrammarChecker, node: XmlNode, value: string, warn: Warn): void {
  const usual = { xs: XSD_NAMESPACE, xsd: XSD_NAMESPACE, tns: root.attributes.get('targetNamespace') };
  for (const [prefix, namespace] of Object.entries(usual)) {
    if (!namespace || node.prefixes.has(prefix) || !wordsOf(value).some((word) => word.startsWith(`${prefix}:`)))
      continue;
    Object.assign(node, { prefixes: new Map([...node.prefixes, [prefix, namespace]]) });
    warn(`The prefix ${prefix} is not declared, and is taken for "${namespace}"`, `Add xmlns:${prefix}.`);
  }
}

/** A wildcard's list that has ##any or ##other among its words. */
function mendNamespaces({ attributes }: XmlNode, value: string, warn: Warn): void {
  const words = wordsOf(value);
  const left = ['##targetNamespace', '##local'].filter((word) => !words.includes(word));
  if (!words.includes('##any') && !words.includes('##other')) return;
  attributes.delete('namespace');
  if (!words.includes('##any') && left.length > 0) attributes.set('notNamespace', left.join(' '));
  warn(`##any and ##other cannot stand in a list; all that "${value}" names is taken`, 'Use one of them alone.');
}

function mendValue(checker: GrammarChecker, node: XmlNode, name: string, warn: Warn): void {
  const [expected, test] = VALUES.get(`${node.local}/${name}`) ?? VALUES.get(name) ?? [];
  if (test === undefined) return;
  const written = node.attributes.get(name)!;
  const value = /[ \t\n\r]/.test(written) ? collapse(written) : written;
  const ignore = (fault: string): void => {
    node.attributes.delete(name);
    warn(`${fault}, so it is ignored`, 'Correct or remove it.');
  };
  node.attributes.set(name, value);
  if (name === 'id' && isNcName(value) && checker.ids.size === checker.ids.add(value).size)
    return ignore(`The id "${value}" is used twice in this file`);
  if (test(value, node)) return;
  if (REFERENCES.includes(name) && value !== '') return bindUsualPrefixes(checker, node, value, warn);
  if (name === 'namespace') return mendNamespaces(node, value, warn);
  const meant = SYNONYMS.get(value.toLowerCase()) ?? value.toLowerCase();
  if (name !== 'name' && test(meant, node)) {
    node.attributes.set(name, meant);
    warn(`Found ${name}="${value}", which is taken for "${meant}"`, 'Write that.');
  } else if (name === 'id' || LIMITS.test(name) || (value === '' && !/^(?:name|ref|base|itemType)$/.test(name)))
    ignore(`Found ${name}="${value}", expected ${expected}`);
}

export function mendAttributes(checker: GrammarChecker, node: XmlNode, rule: Rule): void {
  for (const written of [...node.attributes.keys()]) {
    if (written.startsWith('{') && !written.startsWith(`{${XSD_NAMESPACE}}`)) continue;
    const warn: Warn = (message, hint) => checker.diagnostics.warning(attributePosition(node, written), message, hint);
    const name = rule.allowed.has(written) ? written : mendName(node, rule, written, warn);
    if (name !== undefined && rule.allowed.has(name)) mendValue(checker, node, name, warn);
  }
}
