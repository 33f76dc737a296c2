/** XPath's regular expressions. One that is a constant is translated when generating, and any other on first use. */
import { NAME_PART, NAME_START } from '../xml/characters.js';
import { raise } from './errors.js';
import { NONE } from './nodes.js';

/** The inside of a character class for a Unicode block, by its name. */
export type BlockFinder = (name: string) => string | undefined;

const REGEX_TOKEN = /\\[pP]\{[^}]*\}|\\[^]|\(\?:|\{\d+(?:,\d*)?\}|[^]/gu;

/** What a multi-character escape stands for: the inside of a class, and whether that is negated. */
function escapedClass(token: string, findBlock: BlockFinder | undefined): [string, boolean] | undefined {
  const letter = token[1]!.toLowerCase();
  const isUpper = token[1] !== letter;
  if (letter === 'w') return ['\\p{P}\\p{Z}\\p{C}', !isUpper];
  if (letter !== 'p') {
    const inside = { s: ' \\t\\n\\r', d: '\\p{Nd}', i: `:${NAME_START}`, c: `:${NAME_PART}` }[letter];
    return inside === undefined ? undefined : [inside, isUpper];
  }
  const name = token.slice(3, -1);
  const inside = /^[LMNPZSC][a-z]?$/.test(name)
    ? `\\p{${name}}`
    : name.startsWith('Is')
      ? findBlock?.(name.slice(2))
      : undefined;
  return inside === undefined ? undefined : [inside, isUpper];
}

function literalCharacter(character: string, isInClass: boolean): string {
  if ((isInClass ? '\\[]^-/' : '\\^$.*+?()[]{}|/').includes(character)) return `\\${character}`;
  return /[ -~]/.test(character) ? character : `\\u{${character.codePointAt(0)!.toString(16)}}`;
}

/** Raises an error where the pattern or the flags are not valid. */
export function translateRegex(pattern: string, flags: string, findBlock?: BlockFinder): RegExp {
  const fail = (fault: string): never =>
    raise('FORX0002', `The regular expression "${pattern}" is not valid: ${fault}`);
  if (/[^smixq]/.test(flags)) raise('FORX0001', `"${flags}" are not flags of a regular expression`);
  const tokens = pattern.match(REGEX_TOKEN) ?? [];
  let at = 0;

  const single = (token: string, isInClass: boolean): string => {
    if (token[0] !== '\\') return [...token].map((character) => literalCharacter(character, isInClass)).join('');
    if (/^\\[nrt]$/.test(token)) return token;
    return /^\\[\\|.?*+(){}$[\]^-]$/.test(token)
      ? literalCharacter(token[1]!, isInClass)
      : fail(`"${token}" is no escape that is known here`);
  };
  const classOf = (token: string): [string, boolean] | undefined =>
    token[0] === '\\' && token.length > 1 ? escapedClass(token, findBlock) : undefined;

  const characterClass = (): string => {
    const isNegated = tokens[at] === '^' && ++at > 0;
    const complements: string[] = [];
    let [inside, subtracted, canStartRange] = ['', '', false];
    for (let token; (token = tokens[at++] ?? fail('a character class is not closed')) !== ']';) {
      const escaped = classOf(token);
      const isRange = token === '-' && canStartRange && tokens[at] !== ']' && tokens[at] !== '[';
      if (token === '[' || subtracted !== '') fail('"[" must be escaped, or start a subtraction that ends its class');
      if (token === '-' && tokens[at] === '[' && ++at > 0) subtracted = `(?!${characterClass()})`;
      else if (isRange) inside += `-${single(tokens[at++] ?? '', true)}`;
      else if (escaped?.[1]) complements.push(`[^${escaped[0]}]`);
      else inside += escaped?.[0] ?? single(token, true);
      canStartRange = !isRange && escaped === undefined;
    }
    if (inside === '' && complements.length === 0) fail('a character class is empty');
    const any = `(?:${[`[${inside}]`, ...complements].join('|')})`;
    const own = complements.length === 0 ? `[${isNegated ? '^' : ''}${inside}]` : isNegated ? `(?:(?!${any})[^])` : any;
    return subtracted === '' ? own : `(?:${subtracted}${own})`;
  };

  const next = (token: string): string => {
    const escaped = classOf(token);
    if (escaped !== undefined) return `[${escaped[1] ? '^' : ''}${escaped[0]}]`;
    if (token === '[') return characterClass();
    if (token === '.') return flags.includes('s') ? '[^]' : '[^\\n\\r]';
    if (token === '^') return flags.includes('m') ? '(?<![^\\n])' : '(?:^)';
    if (token === '$') return flags.includes('m') ? '(?![^\\n])' : '(?:$)';
    if (token === '(' && tokens[at] === '?') fail('"(?" has no meaning');
    if (flags.includes('x') && /^[ \t\n\r]$/.test(token)) return '';
    return /^(?:\\[1-9]|\(\?:|[(){}|?*+\]]|\{.+)$/.test(token) ? token : single(token, false);
  };

  let source = flags.includes('q') ? [...pattern].map((character) => literalCharacter(character, false)).join('') : '';
  while (at < tokens.length && !flags.includes('q')) source += next(tokens[at++]!);
  try {
    // An anchor needs its group only to be repeated.
    return new RegExp(source.replace(/\(\?:([$^])\)(?![?*+{])/g, '$1'), flags.includes('i') ? 'giu' : 'gu');
  } catch (error) {
    return fail((error as Error).message.replace(/^[^]*: /, '').toLowerCase());
  }
}

const knownRegexes = /* @__PURE__ */ new Map<string, RegExp>();

export function regexOf(pattern: string, flags = ''): RegExp {
  const key = `${flags}\0${pattern}`;
  if (knownRegexes.size >= 100) knownRegexes.clear();
  if (!knownRegexes.has(key)) knownRegexes.set(key, translateRegex(pattern, flags));
  return knownRegexes.get(key)!;
}

export function matches(text: string, regex: RegExp): boolean {
  return text.search(regex) >= 0;
}

function checkNotEmpty(regex: RegExp): void {
  if (matches('', regex)) raise('FORX0003', 'The regular expression matches the empty string');
}

export function replace(text: string, regex: RegExp, replacement: string): string {
  checkNotEmpty(regex);
  if (/[\\$]/.test(replacement.replace(/\\[\\$]|\$\d/g, '')))
    raise('FORX0004', `The replacement "${replacement}" has a stray "\\" or "$"`);
  return text.replace(regex, (...match: (string | undefined)[]) => {
    const groups = match.slice(0, -2);
    return replacement.replace(/\\([\\$])|\$(\d+)/g, (_, escaped: string | undefined, digits: string) => {
      if (escaped !== undefined) return escaped;
      let length = digits.length;
      while (length > 1 && Number(digits.slice(0, length)) >= groups.length) length--;
      return (groups[Number(digits.slice(0, length))] ?? '') + digits.slice(length);
    });
  });
}

export function tokenize(text: string, regex: RegExp): readonly string[] {
  checkNotEmpty(regex);
  if (text === '') return NONE;
  const tokens: string[] = [];
  let start = 0;
  for (const match of text.matchAll(regex)) {
    tokens.push(text.slice(start, match.index));
    start = (match.index ?? 0) + match[0].length;
  }
  return [...tokens, text.slice(start)];
}
