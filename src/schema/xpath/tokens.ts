import { NAME_PART, NAME_START } from '../../../templates/xml/characters.js';
import { StaticError } from './model.js';

export interface Token {
  kind: 'string' | 'number' | 'name' | 'symbol' | 'end';
  text: string;
  start: number;
}

export const NC_NAME = `[${NAME_START}][${NAME_PART}]*`;

const PATTERNS = Object.entries({
  string: /"(?:[^"]|"")*"|'(?:[^']|'')*'/y,
  number: /(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?/y,
  name: new RegExp(`${NC_NAME}(?::(?:${NC_NAME}|\\*))?|\\*:${NC_NAME}`, 'uy'),
  symbol: /\/\/|\.\.|::|:=|<<|>>|=>|\|\||[<>!]=|[-+*/.,|=<>!?@$()[\]]/y,
}) as [Token['kind'], RegExp][];

/** Past white space and comments, which nest. */
function skipBlanks(text: string, from: number): number {
  let [at, depth] = [from, 0];
  for (; at < text.length; at++) {
    if (text.startsWith('(:', at)) [at, depth] = [at + 1, depth + 1];
    else if (depth > 0 && text.startsWith(':)', at)) [at, depth] = [at + 1, depth - 1];
    else if (depth === 0 && !/[ \t\n\r]/.test(text[at]!)) break;
  }
  if (depth > 0) throw new StaticError('A comment is not closed');
  return at;
}

function tokenAt(text: string, start: number): Token {
  for (const [kind, pattern] of PATTERNS) {
    pattern.lastIndex = start;
    const match = pattern.exec(text);
    if (match) return { kind, text: match[0], start };
  }
  throw new StaticError(
    /["']/.test(text[start]!) ? 'A string is not closed' : `"${text[start]}" has no meaning at character ${start + 1}`,
  );
}

/** A cursor on the tokens of an expression. */
export class Tokens {
  readonly text: string;
  private readonly all: Token[] = [];
  private at = 0;

  constructor(text: string) {
    this.text = text;
    for (let at = 0; (at = skipBlanks(text, at)) < text.length; at += this.all.at(-1)!.text.length)
      this.all.push(tokenAt(text, at));
  }

  peek(ahead = 0): Token {
    return this.all[this.at + ahead] ?? { kind: 'end', text: '', start: this.text.length };
  }

  /** Whether these words or symbols come next. */
  sees(...texts: string[]): boolean {
    return texts.every((text, i) => this.peek(i).text === text);
  }

  accept(...texts: string[]): boolean {
    return this.sees(...texts) && (this.at += texts.length) > 0;
  }

  acceptAny(texts: readonly string[]): string | undefined {
    return texts.find((text) => this.accept(text));
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(`"${text}"`);
  }

  take(kind: Token['kind'], expected: string): string {
    const token = this.peek();
    if (token.kind !== kind) this.fail(expected);
    this.at++;
    return kind === 'string'
      ? token.text.slice(1, -1).replaceAll(token.text[0]!.repeat(2), token.text[0]!)
      : token.text;
  }

  fail(expected: string): never {
    const { kind, text, start } = this.peek();
    throw new StaticError(
      `Found ${kind === 'end' ? 'the end' : `"${text}" at character ${start + 1}`}, expected ${expected}`,
    );
  }
}
