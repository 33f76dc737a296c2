/** Reads the JSDoc tags that steer the mapping. */
import type { ts } from 'ts-morph';
import { alternatives } from '../../../../templates/errors.js';
import { ILLEGAL_CHARACTER, isNcName } from '../../../../templates/xml/characters.js';
import { XSD_NAMESPACE, XSI_NAMESPACE } from '../../../../templates/xml/tag.js';
import { writtenTagsOf } from './comments.js';
import type { Program } from './program.js';

export type Subject = 'type' | 'member' | 'enum member';

/** For each tag, what it stands on and the words that follow it. Those in brackets may be left out. */
const TAGS = {
  xmlRoot: { on: ['type'], words: ['[name]'] },
  xmlType: { on: ['type'], words: ['name'] },
  xmlNamespace: { on: ['type', 'member'], words: ['[uri]', '[prefix]'] },
  xmlIgnore: { on: ['type', 'member'], words: [] },
  xmlElement: { on: ['member'], words: ['[name]'] },
  xmlAttribute: { on: ['member'], words: ['[name]'] },
  xmlText: { on: ['member'], words: [] },
  xmlArray: { on: ['member'], words: ['[name]'] },
  xmlArrayItem: { on: ['member', 'type'], words: ['name'] },
  xmlDataType: { on: ['member'], words: ['type'] },
  xmlEnum: { on: ['enum member'], words: ['text'] },
} satisfies Record<string, { on: Subject[]; words: string[] }>;

export type TagName = keyof typeof TAGS;

/** The words after each tag that is there. */
export type Tags = Partial<Record<TagName, string[]>>;

function faultOfWord(name: TagName, kind: string, word: string): string | undefined {
  if (ILLEGAL_CHARACTER.test(word)) return 'holds a character that XML cannot';
  if (kind.includes('uri')) {
    if ([XSD_NAMESPACE, XSI_NAMESPACE].includes(word)) return 'belongs to XML Schema itself';
    return /\s/.test(word) ? 'is no URI' : undefined;
  }
  if (kind.includes('prefix')) return isNcName(word) && !/^xml/i.test(word) ? undefined : 'cannot be a prefix';
  if (!kind.includes('name') || (name === 'xmlAttribute' && /^xml:(?:lang|base|id)$/.test(word))) return undefined;
  return isNcName(word) && word !== 'xmlns' ? undefined : 'is not an XML name without a prefix';
}

function faultOf(name: string, words: string[], subject: Subject): string | undefined {
  if (!Object.hasOwn(TAGS, name)) {
    const known = Object.entries(TAGS).filter(([, { on }]) => (on as Subject[]).includes(subject));
    return `Found the tag @${name}, expected ${alternatives(known.map(([other]) => `@${other}`))}`;
  }
  const { on, words: kinds }: { on: Subject[]; words: string[] } = TAGS[name as TagName];
  if (!on.includes(subject)) return `@${name} belongs on ${alternatives(on.map((other) => `the ${other}`))}`;
  if (words.length > kinds.length || words.length < kinds.filter((kind) => !kind.startsWith('[')).length)
    return `Found "@${[name, ...words].join(' ')}", expected "@${[name, ...kinds].join(' ')}"`;
  for (const [i, word] of words.entries()) {
    const fault = faultOfWord(name as TagName, kinds[i]!, word);
    if (fault !== undefined) return `${JSON.stringify(word)} in @${name} ${fault}`;
  }
  return undefined;
}

/** `nodes` are the declarations of one thing, such as a getter and its setter. */
export function readTags(program: Program, nodes: readonly ts.Node[], subject: Subject): Tags {
  const tags: Tags = {};
  for (const { name, words, node, offset } of nodes.flatMap(writtenTagsOf)) {
    if (!/^xml/i.test(name)) continue;
    const isRepeated = name in tags && String(tags[name as TagName]) !== String(words);
    const fault = faultOf(name, words, subject) ?? (isRepeated ? `@${name} is given twice` : undefined);
    if (fault === undefined) tags[name as TagName] = words;
    else program.errorAt(node, offset, fault);
  }
  return tags;
}

export function hasTags(tags: Tags): boolean {
  return Object.keys(tags).length > 0;
}
