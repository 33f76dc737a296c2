import type { Docs } from '../bind/model.js';
import { Code, NOTHING } from './code.js';

const WIDTH = 100;

/** Schema text must neither end the comment nor become a tag or a pragma in it. */
function defuse(text: string): string {
  return text
    .replace(/\*\//g, '*\\/')
    .replace(/(^|[\s*/])([@#])(?=[_a-zA-Z])/g, '$1\\$2')
    .replace(/[\p{Cc}\p{Zl}\p{Zp}\u202A-\u202E\u2066-\u2069]/gu, (character) => (character === '\n' ? character : ' '));
}

function wrap(line: string): string[] {
  const wrapped = [''];
  for (const word of line.split(' ').filter(Boolean)) {
    const last = wrapped.at(-1)!;
    if (last !== '' && last.length + word.length >= WIDTH) wrapped.push(word);
    else wrapped[wrapped.length - 1] = last === '' ? word : `${last} ${word}`;
  }
  return wrapped;
}

/** The lines of a JSDoc comment, without its frame. */
export function commentLines({ text, notes, deprecated }: Docs): string[] {
  const parts = [text, notes.join('\n')].flatMap((part) => (part ? [defuse(part)] : []));
  if (deprecated !== undefined) parts.push(`@deprecated ${defuse(deprecated)}`);
  const wrapped = parts.join('\n\n').split('\n').flatMap(wrap);
  // The frame puts an asterisk before each line.
  return wrapped.filter((line, i) => line !== '' || (i > 0 && wrapped[i - 1] !== ''));
}

export function comment(docs: Docs | string): Code {
  const lines = commentLines(typeof docs === 'string' ? { text: undefined, notes: [docs] } : docs);
  if (lines.length < 2) return lines.length === 0 ? NOTHING : new Code(`/** ${lines[0]} */`);
  return new Code(['/**', ...lines.map((line) => ` * ${line}`.trimEnd()), ' */'].join('\n'));
}
