/** Checks that a schema document is made of the elements and attributes that XML Schema 1.1 has. */
import { collapse, isBlank, isNcName } from '../../templates/xml/characters.js';
import { XSD_NAMESPACE } from '../../templates/xml/tag.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { attributePosition, resolveName, type XmlNode } from '../load/xml-file.js';

export const FACETS =
  'length minLength maxLength pattern enumeration whiteSpace minInclusive minExclusive maxInclusive maxExclusive totalDigits fractionDigits explicitTimezone assertion'.split(
    ' ',
  );

const FACET = `(${FACETS.join('|')})`;
const ATTRIBUTES = '(attribute|attributeGroup)* anyAttribute?';
const MODEL = `openContent? (group|all|choice|sequence)? ${ATTRIBUTES} assert*`;
const TOP = 'simpleType|complexType|group|attributeGroup';
const OCCURS = 'minOccurs maxOccurs';
const WILDCARD = 'namespace notNamespace notQName processContents';
const ELEMENT = 'type default fixed nillable block';
const ELEMENT_CHILDREN = '(simpleType|complexType)? alternative* (unique|key|keyref)*';

/**
 * For each element, alone or under a given parent: its attributes, where `!` marks a required one,
 * and its children after the optional annotation.
 */
const RULES: Record<string, [attributes: string, children?: string]> = {
  schema: [
    'targetNamespace version elementFormDefault attributeFormDefault blockDefault finalDefault defaultAttributes xpathDefaultNamespace',
    `(include|import|redefine|override)* defaultOpenContent? (${TOP}|element|attribute|notation)*`,
  ],
  include: ['schemaLocation!'],
  import: ['namespace schemaLocation'],
  redefine: ['schemaLocation!', `(${TOP})*`],
  override: ['schemaLocation!', `(${TOP}|element|attribute|notation)*`],
  notation: ['name! public system'],
  'top/element': [`name! ${ELEMENT} abstract final substitutionGroup`, ELEMENT_CHILDREN],
  element: [`name ref ${ELEMENT} ${OCCURS} form targetNamespace`, ELEMENT_CHILDREN],
  'top/attribute': ['name! type default fixed inheritable', 'simpleType?'],
  attribute: ['name ref type default fixed use form targetNamespace inheritable', 'simpleType?'],
  'top/complexType': [
    'name! mixed abstract block final defaultAttributesApply',
    `(simpleContent|complexContent|${MODEL})`,
  ],
  complexType: ['mixed defaultAttributesApply', `(simpleContent|complexContent|${MODEL})`],
  'top/simpleType': ['name! final', '(restriction|list|union)'],
  simpleType: ['', '(restriction|list|union)'],
  'top/group': ['name!', '(all|choice|sequence)'],
  group: [`ref! ${OCCURS}`],
  'top/attributeGroup': ['name!', ATTRIBUTES],
  attributeGroup: ['ref!'],
  simpleContent: ['', '(restriction|extension)'],
  complexContent: ['mixed', '(restriction|extension)'],
  'simpleType/restriction': ['base', `simpleType? ${FACET}*`],
  'simpleContent/restriction': ['base!', `simpleType? ${FACET}* ${ATTRIBUTES} assert*`],
  'simpleContent/extension': ['base!', `${ATTRIBUTES} assert*`],
  'complexContent/restriction': ['base!', MODEL],
  'complexContent/extension': ['base!', MODEL],
  list: ['itemType', 'simpleType?'],
  union: ['memberTypes', 'simpleType*'],
  all: [OCCURS, '(element|any|group)*'],
  'group/all': ['', '(element|any|group)*'],
  choice: [OCCURS, '(element|any|group|choice|sequence)*'],
  'group/choice': ['', '(element|any|group|choice|sequence)*'],
  sequence: [OCCURS, '(element|any|group|choice|sequence)*'],
  'group/sequence': ['', '(element|any|group|choice|sequence)*'],
  any: [`${WILDCARD} ${OCCURS}`],
  anyAttribute: [WILDCARD],
  openContent: ['mode', 'any?'],
  defaultOpenContent: ['mode appliesToEmpty', 'any'],
  unique: ['name ref', '(selector field+)?'],
  key: ['name ref', '(selector field+)?'],
  keyref: ['name ref refer', '(selector field+)?'],
  selector: ['xpath! xpathDefaultNamespace'],
  field: ['xpath! xpathDefaultNamespace'],
  alternative: ['test type xpathDefaultNamespace', '(simpleType|complexType)?'],
  ...Object.fromEntries(FACETS.map((facet) => [facet, ['value! fixed']])),
  pattern: ['value!'],
  enumeration: ['value!'],
  assert: ['test xpathDefaultNamespace'],
  assertion: ['test xpathDefaultNamespace'],
  annotation: ['', '(appinfo|documentation)*'],
};

interface Rule {
  allowed: Set<string>;
  required: string[];
  children: RegExp;
  shown: string;
}

const rules = new Map(
  Object.entries(RULES).map(([key, [attributes, children = '']]): [string, Rule] => {
    const names = attributes.split(' ').filter(Boolean);
    const source = children.replace(/(\w+)| /g, (_, name?: string) => (name ? `(?:${name},)` : ''));
    const allowed = new Set(['id', ...names.map((name) => name.replace('!', ''))]);
    const required = names.filter((name) => name.endsWith('!')).map((name) => name.slice(0, -1));
    return [key, { allowed, required, children: new RegExp(`^${source}$`), shown: children.replace(FACET, 'facet') }];
  }),
);

type ValueRule = [expected: string, test: (value: string, node: XmlNode) => boolean];

const oneOf = (...words: string[]): ValueRule => [words.join(' or '), (value) => words.includes(value)];
const someOf = (...words: string[]): ValueRule => [
  `#all or some of ${words.join(', ')}`,
  (value) => value === '#all' || wordsOf(value).every((word) => words.includes(word)),
];
const isQName = (value: string, node: XmlNode): boolean =>
  value.split(':').length <= 2 && value.split(':').every(isNcName) && resolveName(value, node.prefixes) !== undefined;
const BOOLEAN = oneOf('true', 'false', '1', '0');
const FORM = oneOf('qualified', 'unqualified');
const QNAME: ValueRule = ['a name whose prefix is declared', isQName];
const QNAMES: ValueRule = [
  'names whose prefixes are declared',
  (value, node) => wordsOf(value).every((word) => isQName(word, node)),
];
const NAMESPACES: ValueRule = [
  '##any, ##other, or a list of namespaces, ##targetNamespace and ##local',
  (value) =>
    /^##(?:any|other)$/.test(value) ||
    wordsOf(value).every((word) => /^(?!##)|^##(?:targetNamespace|local)$/.test(word)),
];

const VALUES = new Map<string, ValueRule>(
  Object.entries({
    name: ['a name without a colon', isNcName],
    id: ['a name without a colon', isNcName],
    minOccurs: ['a number from 0', (value) => /^\+?\d+$|^-0+$/.test(value)],
    maxOccurs: ['a number from 0, or unbounded', (value) => /^(?:\+?\d+|-0+|unbounded)$/.test(value)],
    ...Object.fromEntries(
      ['ref', 'type', 'base', 'itemType', 'refer', 'defaultAttributes'].map((name) => [name, QNAME]),
    ),
    ...Object.fromEntries(
      ['mixed', 'abstract', 'nillable', 'inheritable', 'appliesToEmpty', 'defaultAttributesApply'].map((name) => [
        name,
        BOOLEAN,
      ]),
    ),
    memberTypes: QNAMES,
    substitutionGroup: QNAMES,
    form: FORM,
    elementFormDefault: FORM,
    attributeFormDefault: FORM,
    use: oneOf('optional', 'required', 'prohibited'),
    processContents: oneOf('strict', 'lax', 'skip'),
    mode: oneOf('none', 'interleave', 'suffix'),
    'any/namespace': NAMESPACES,
    'anyAttribute/namespace': NAMESPACES,
    notNamespace: NAMESPACES,
    blockDefault: someOf('extension', 'restriction', 'substitution'),
    finalDefault: someOf('extension', 'restriction', 'list', 'union'),
    'element/block': someOf('extension', 'restriction', 'substitution'),
    'simpleType/final': someOf('extension', 'restriction', 'list', 'union'),
    block: someOf('extension', 'restriction'),
    final: someOf('extension', 'restriction'),
    ...Object.fromEntries(FACETS.map((facet) => [`${facet}/fixed`, BOOLEAN])),
  } satisfies Record<string, ValueRule>),
);

export function wordsOf(text: string | undefined): string[] {
  return text?.match(/[^ \t\n\r]+/g) ?? [];
}

const CONTAINERS = ['schema', 'redefine', 'override'];
const VERSION_11 =
  /^(?:override|(?:defaultO|o)penContent|alternative|assert(?:ion)?|explicitTimezone|notNamespace|notQName|defaultAttributes|inheritable)$/;

/** Reports what is malformed, and takes it out of the tree, so that later stages meet only what they know. */
export class GrammarChecker {
  usesVersion11 = false;
  private readonly diagnostics: Diagnostics;
  private ids = new Set<string>();

  constructor(diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
  }

  check(root: XmlNode): void {
    this.ids = new Set();
    this.checkNode(root, '');
  }

  /** Returns whether the node can be used. */
  private checkNode(node: XmlNode, parent: string): boolean {
    const { local } = node;
    const rule = rules.get(`${CONTAINERS.includes(parent) ? 'top' : parent}/${local}`) ?? rules.get(local);
    if (rule === undefined) return parent === 'annotation';
    if (VERSION_11.test(local)) this.usesVersion11 = true;
    for (const [name, value] of node.attributes) this.checkAttribute(node, rule, name, value);
    const missing = rule.required.filter((name) => !node.attributes.has(name));
    const isReported = (name: string): boolean => attributePosition(node, name) !== node;
    for (const name of missing)
      if (!isReported(name)) this.diagnostics.error(node, `<${local}> needs the attribute ${name}`, 'Add it.');
    this.checkChildren(node, rule);
    node.children = node.children.filter((child) => child.namespace === XSD_NAMESPACE && this.checkNode(child, local));
    return missing.length === 0;
  }

  private checkAttribute(node: XmlNode, rule: Rule, name: string, written: string): void {
    if (name.startsWith('{') && !name.startsWith(`{${XSD_NAMESPACE}}`)) return;
    if (VERSION_11.test(name)) this.usesVersion11 = true;
    const [expected, test] = VALUES.get(`${node.local}/${name}`) ?? VALUES.get(name) ?? [];
    const value = test === undefined || !/[ \t\n\r]/.test(written) ? written : collapse(written);
    node.attributes.set(name, value);
    if (!rule.allowed.has(name)) {
      const hint = `It takes ${[...rule.allowed].join(', ')}.`;
      this.diagnostics.error(
        attributePosition(node, name),
        `<${node.local}> cannot have the attribute ${name} here`,
        hint,
      );
    } else if (test?.(value, node) === false) {
      this.diagnostics.error(
        attributePosition(node, name),
        `Found ${name}="${value}", expected ${expected}`,
        'Correct the value.',
      );
    } else if (name === 'id' && this.ids.size === this.ids.add(value).size) {
      this.diagnostics.error(
        attributePosition(node, name),
        `The id "${value}" is used twice in this file`,
        'Change or remove one.',
      );
    } else return;
    node.attributes.delete(name);
  }

  private checkChildren(node: XmlNode, { children: pattern, shown }: Rule): void {
    const { local, children, content } = node;
    if (content.some((part) => typeof part === 'string' && !isBlank(part))) {
      this.diagnostics.error(node, `<${local}> cannot hold text`, 'Put it into <annotation><documentation>.');
    }
    const mayAnnotate = (index: number): boolean =>
      CONTAINERS.includes(local) || (index === 0 && local !== 'annotation');
    const ordered = children.filter(
      (child, i) => child.local !== 'annotation' || child.namespace !== XSD_NAMESPACE || !mayAnnotate(i),
    );
    if (pattern.test(ordered.map((child) => (child.namespace === XSD_NAMESPACE ? `${child.local},` : '?,')).join('')))
      return;
    const stranger = ordered.find(
      (child) => child.namespace !== XSD_NAMESPACE || !pattern.source.includes(`:${child.local},`),
    );
    const hint = shown ? `After one optional annotation, it takes: ${shown}` : 'It takes one annotation at most.';
    if (stranger) this.diagnostics.error(stranger, `<${stranger.local}> cannot stand here in <${local}>`, hint);
    else this.diagnostics.error(node, `The children of <${local}> are missing, repeated or out of order`, hint);
    node.children = children.filter(
      (child) => child.local === 'annotation' || pattern.source.includes(`:${child.local},`),
    );
  }
}
