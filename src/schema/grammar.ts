/** The elements and attributes that XML Schema 1.1 has, and where each may stand. */
import { isNcName } from '../../templates/xml/characters.js';
import { resolveName, type XmlNode } from '../load/xml-file.js';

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
/** The standard has no <all> here, so it draws a warning when the group is read. */
const PARTICLES = '(element|any|group|choice|sequence|all)*';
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
  choice: [OCCURS, PARTICLES],
  'group/choice': ['', PARTICLES],
  sequence: [OCCURS, PARTICLES],
  'group/sequence': ['', PARTICLES],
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

export interface Rule {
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
    return [
      key,
      {
        allowed,
        required,
        children: new RegExp(`^${source}$`),
        shown: children.replace(FACET, 'facet').replace('sequence|all', 'sequence'),
      },
    ];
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

export const VALUES = new Map<string, ValueRule>(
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

export const CONTAINERS = ['schema', 'redefine', 'override'];
export const ELEMENT_NAMES = new Set(
  [...rules.keys(), 'documentation', 'appinfo'].map((key) => key.replace(/.*\//, '')),
);
export const ATTRIBUTE_NAMES = new Set([...rules.values()].flatMap(({ allowed }) => [...allowed]));

export function ruleFor(local: string, parent: string): Rule | undefined {
  return rules.get(`${CONTAINERS.includes(parent) ? 'top' : parent}/${local}`) ?? rules.get(local);
}

/** Where among its parent's children an element goes, or -1. */
export function placeIn({ children }: Rule, local: string): number {
  return children.source.indexOf(`:${local},`);
}

export function takesChildren(rule: Rule, children: readonly XmlNode[]): boolean {
  return rule.children.test(children.map(({ local }) => (local === 'annotation' ? '' : `${local},`)).join(''));
}
