import { collapse } from '../../templates/xml/characters.js';
import { XSD_NAMESPACE } from '../../templates/xml/tag.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { attributePosition, type XmlNode } from '../load/xml-file.js';
import { placeIn, ruleFor, takesChildren, VALUES, type Rule } from './grammar.js';
import { mendAttributes } from './slips/attributes.js';
import { mendChildren } from './slips/children.js';

const VERSION_11 =
  /^(?:override|(?:defaultO|o)penContent|alternative|assert(?:ion)?|explicitTimezone|notNamespace|notQName|defaultAttributes|inheritable)$/;

/** Mends slips, reports what is left and takes it out of the tree, so that later stages meet only what they know. */
export class GrammarChecker {
  usesVersion11 = false;
  /** Types that have a name although they are declared in place. A reference that finds nothing else means them. */
  readonly namedLocalTypes: XmlNode[] = [];
  readonly root: XmlNode;
  readonly diagnostics: Diagnostics;
  readonly ids = new Set<string>();

  constructor(root: XmlNode, diagnostics: Diagnostics) {
    this.root = root;
    this.diagnostics = diagnostics;
  }

  /** Returns whether the node can be used. */
  check(node = this.root, parent = ''): boolean {
    const { local } = node;
    const rule = ruleFor(local, parent);
    if (rule === undefined) return parent === 'annotation';
    if (VERSION_11.test(local)) this.usesVersion11 = true;
    const name = local.endsWith('Type') && !rule.allowed.has('name') ? node.attributes.get('name') : undefined;
    for (const attribute of node.attributes.keys()) if (VERSION_11.test(attribute)) this.usesVersion11 = true;
    mendAttributes(this, node, rule);
    for (const [attribute, value] of node.attributes) this.checkAttribute(node, rule, attribute, value);
    const missing = rule.required.filter((attribute) => !node.attributes.has(attribute));
    for (const attribute of missing) {
      const isReported = attributePosition(node, attribute) !== node;
      if (!isReported) this.diagnostics.error(node, `<${local}> needs the attribute ${attribute}`, 'Add it.');
    }
    mendChildren(this, node, rule);
    this.checkChildren(node, rule);
    node.children = node.children.filter((child) => this.check(child, local));
    if (name)
      this.namedLocalTypes.push({ ...node, attributes: new Map([...node.attributes, ['name', collapse(name)]]) });
    return missing.length === 0;
  }

  private checkAttribute(node: XmlNode, rule: Rule, name: string, value: string): void {
    if (name.startsWith('{') && !name.startsWith(`{${XSD_NAMESPACE}}`)) return;
    const [expected, test] = VALUES.get(`${node.local}/${name}`) ?? VALUES.get(name) ?? [];
    const fail = (message: string, hint: string): void => {
      this.diagnostics.error(attributePosition(node, name), message, hint);
      node.attributes.delete(name);
    };
    if (!rule.allowed.has(name))
      fail(`<${node.local}> cannot have the attribute ${name} here`, `It takes ${[...rule.allowed].join(', ')}.`);
    else if (test?.(value, node) === false)
      fail(`Found ${name}="${value}", expected ${expected}`, 'Correct the value.');
  }

  private checkChildren(node: XmlNode, rule: Rule): void {
    const isKnown = ({ namespace, local }: XmlNode): boolean =>
      namespace === XSD_NAMESPACE && (local === 'annotation' || placeIn(rule, local) >= 0);
    const stranger = node.children.find((child) => !isKnown(child));
    if (stranger === undefined && takesChildren(rule, node.children)) return;
    const hint = rule.shown
      ? `After one optional annotation, it takes: ${rule.shown}`
      : 'It takes one annotation at most.';
    if (stranger) this.diagnostics.error(stranger, `<${stranger.local}> cannot stand here in <${node.local}>`, hint);
    else this.diagnostics.error(node, `The children of <${node.local}> are missing, repeated or out of order`, hint);
    node.children = node.children.filter(isKnown);
  }
}
