import { collapse } from './characters.js';
import { normalizeLineEnds, type Entities, type Fail } from './entities.js';

/** What an internal subset says about one attribute. */
export interface AttributeRule {
  isTokenized: boolean;
  fallback: string | undefined;
}

export interface Doctype {
  /** The declaration as written. */
  text: string;
  /** By element name, then attribute name, as spelled. */
  attributes: Map<string, Map<string, AttributeRule>>;
  unparsedEntities: Set<string>;
}

const HEAD = /<!DOCTYPE\s+[^\s[>]+(?:\s+(?:SYSTEM|PUBLIC)(?:\s+(?:"[^"]*"|'[^']*')){1,2})?\s*/y;
const ITEM =
  /\s+|<!--[^]*?-->|<\?[^]*?\?>|%([^\s;]+);|<!(ENTITY|ATTLIST|ELEMENT|NOTATION)\s((?:[^>"']|"[^"]*"|'[^']*')*)>/y;
const WORD = /"[^"]*"|'[^']*'|\([^()]*\)|[^\s"'(]+/g;
const TAIL = /\s*>/y;

function matchAt(pattern: RegExp, text: string, at: number): RegExpExecArray | null {
  pattern.lastIndex = at;
  return pattern.exec(text);
}

/** Reads the DOCTYPE at `start`, as far as XML asks of a reader that opens nothing outside the document. */
export function readDoctype(source: string, start: number, entities: Entities, fail: Fail): Doctype {
  const doctype: Doctype = { text: '', attributes: new Map(), unparsedEntities: new Set() };
  const parameters = new Map<string, string>();

  function declareEntity(words: string[], offset: number): void {
    const isParameter = words[0] === '%';
    const [name, literal] = isParameter ? words.slice(1) : words;
    if (name === undefined || literal === undefined) fail('Found an entity declaration with no value', offset);
    const replacement = /^["']/.test(literal)
      ? normalizeLineEnds(literal.slice(1, -1)).replace(/&(#\w+);/g, (_, code: string) =>
          entities.character(code, offset),
        )
      : null;
    if (isParameter) parameters.set(name, parameters.get(name) ?? replacement ?? '');
    else if (!entities.declared.has(name)) entities.declared.set(name, replacement);
    if (words.at(-2) === 'NDATA') doctype.unparsedEntities.add(name);
  }

  function declareAttributes([element = '', ...words]: string[], offset: number): void {
    const rules = doctype.attributes.get(element) ?? new Map<string, AttributeRule>();
    doctype.attributes.set(element, rules);
    for (let at = 0; at < words.length;) {
      const name = words[at++]!;
      const isTokenized = words[at] !== 'CDATA';
      at += words[at] === 'NOTATION' ? 2 : 1;
      if (words[at] === '#FIXED') at++;
      const literal = words[at++] ?? fail(`The attribute ${name} is declared with no default`, offset);
      const text = literal.startsWith('#') ? undefined : entities.attribute(literal.slice(1, -1), offset);
      if (!rules.has(name)) rules.set(name, { isTokenized, fallback: text && isTokenized ? collapse(text) : text });
    }
  }

  function readSubset(text: string, from: number, depth: number): number {
    let at = from;
    for (let item; (item = matchAt(ITEM, text, at)); at += item[0].length) {
      const [, parameter, keyword, body = ''] = item;
      const offset = depth > 0 ? start : at;
      if (keyword === 'ENTITY') declareEntity(body.match(WORD) ?? [], offset);
      if (keyword === 'ATTLIST') declareAttributes(body.match(WORD) ?? [], offset);
      if (parameter === undefined) continue;
      const replacement = parameters.get(parameter) ?? '';
      entities.spend(replacement.length, offset);
      if (depth > 16 || readSubset(replacement, 0, depth + 1) < replacement.length) {
        fail(`The parameter entity %${parameter}; holds no whole declarations`, offset);
      }
    }
    return at;
  }

  let at = start + (matchAt(HEAD, source, start) ?? fail('Found a DOCTYPE with no name', start))[0].length;
  if (source[at] === '[') {
    at = readSubset(source, at + 1, 0);
    if (source[at++] !== ']') fail('Found a DOCTYPE that is malformed or never ends', at - 1);
  }
  at += (matchAt(TAIL, source, at) ?? fail('Expected ">" to end the DOCTYPE', at))[0].length;
  doctype.text = source.slice(start, at);
  return doctype;
}
