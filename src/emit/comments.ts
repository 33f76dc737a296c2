import type { Docs } from '../bind/model.js';
import { Code, NOTHING } from './code.js';

const WIDTH = 100;

/** Schema text must neither end the comment nor become a tag or a pragma in it. */
function defuse(text: string): string {
  if (!/[^\n -~]|[@#]|\*\//.test(text)) return text;
  return text
    .replace(/\*\//g, '*\\/')
    .replace(/(^|[\s*/])([@#])(?=[_a-zA-Z])/g, '$1\\$2')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]/gu, (character) => (character === '\n' ? character : ' '));
}

/** Adds the lines that `line` breaks into. */
function wrap(line: string, into: string[]): void {
  let rest = /^ | $| {2}/.test(line) ? line.split(' ').filter(Boolean).join(' ') : line;
  while (rest.length > WIDTH) {
    const fitting = rest.lastIndexOf(' ', WIDTH);
    const space = fitting < 0 ? rest.indexOf(' ') : fitting;
    if (space < 0) break;
    into.push(rest.slice(0, space));
    rest = rest.slice(space + 1);
  }
  if (rest !== '' || into.at(-1)) into.push(rest);
}

/** The lines of a JSDoc comment, without its frame. */
function commentLines({ text, notes, deprecated }: Docs): string[] {
  const paragraphs = [text, notes.join('\n')].filter(Boolean).map((part) => defuse(part!));
  // One note can follow a plain paragraph's last sentence, which spares most fields three lines.
  const isOneParagraph = notes.length === 1 && /^[^\n]*\.$/.test(text ?? '');
  const parts = isOneParagraph ? [paragraphs.join(paragraphs.join(' ').length > WIDTH ? '\n' : ' ')] : paragraphs;
  if (deprecated !== undefined) parts.push(`@deprecated ${defuse(deprecated)}`);
  const wrapped: string[] = [];
  for (const line of parts.join('\n\n').split('\n')) wrap(line, wrapped);
  return wrapped;
}

export function comment(docs: Docs | string): Code {
  const lines = commentLines(typeof docs === 'string' ? { text: undefined, notes: [docs] } : docs);
  if (lines.length < 2) return lines.length === 0 ? NOTHING : new Code(`/** ${lines[0]} */`);
  return new Code(['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'].join('\n'));
}
