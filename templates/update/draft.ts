import { escapeCdata } from '../write/tailored-writer.js';
import { collapse } from '../xml/characters.js';
import { MarkupWriter } from '../xml/markup-writer.js';
import type { Original, SourcePiece } from './original.js';

/** Puts what `write` writes, or nothing, in place of a range. */
export type Edit = [from: number, to: number, write?: () => void];

/** A part of a value as it is written. Comments and the brackets of CDATA have no text. */
export interface Token {
  readonly from: number;
  readonly to: number;
  readonly text: string;
  /** Whether it can be cut anywhere, as it is its own text. */
  readonly isPlain: boolean;
  readonly isInCdata: boolean;
}

/** Stands for a new element within text. */
export const NEW_ELEMENT = '\uFFFF';

const TEXT_TOKEN = /([^<&\r]+)|&[^;]+;|\r\n?|<!--[^]*?-->|<\?[^]*?\?>|<!\[CDATA\[/y;
const CDATA_TOKEN = /([^\]\r]+|\](?!\]>))|\r\n?|\]\]>/y;
const ATTRIBUTE_TOKEN = /([^&\t\n\r]+)|&[^;]+;|\r\n?|[\t\n]/y;

/** How many parts two lists share at their start, and how many more at their end. */
export function sharedEnds(a: ArrayLike<string>, b: ArrayLike<string>): [start: number, end: number] {
  const most = Math.min(a.length, b.length);
  let [start, end] = [0, 0];
  while (start < most && a[start] === b[start]) start++;
  while (start + end < most && a[a.length - 1 - end] === b[b.length - 1 - end]) end++;
  return [start, end];
}

/** `next` with the white space, and the spelling of unchanged words, that reading `written` as `old` did away with. */
function respelled(written: string, old: string, next: string): string {
  if (written === old || old === '' || next === '' || collapse(old) !== old || collapse(next) !== next) return next;
  const [olds, news] = [old.split(' '), next.split(' ')];
  // Words are at the odd indexes.
  const parts = written.split(/([^ \t\n\r]+)/);
  if (parts.length !== 2 * olds.length + 1) return parts.length < 3 ? next : parts[0]! + next + parts.at(-1)!;
  const [start, end] = sharedEnds(olds, news);
  const spelled = news.map((word, i) => {
    const at =
      i < start || olds.length === news.length ? i : i >= news.length - end ? i + olds.length - news.length : -1;
    return (i === 0 ? '' : at > 0 ? parts[2 * at]! : ' ') + (olds[at] === word ? parts[2 * at + 1]! : word);
  });
  return parts[0]! + spelled.join('') + parts.at(-1)!;
}

/** The result as it grows, from parts of the original and new text. */
export class Draft {
  readonly pieces: SourcePiece[] = [];
  readonly source: string;
  readonly newline: string;
  /** Whether a changed value is written whole, with nothing of the old one's spelling. */
  readonly isLiteral: boolean;
  private readonly original: Original;
  private readonly escaper = new MarkupWriter();

  constructor(original: Original, isLiteral: boolean) {
    this.original = original;
    this.source = original.source;
    this.newline = /\r\n?|\n/.exec(original.source)?.[0] ?? '\n';
    this.isLiteral = isLiteral;
    // The canonical form has checked the characters.
    this.escaper.allowsControls = true;
    this.escaper.canEncode = original.encoder?.has;
  }

  add(text: string): void {
    this.pieces.push(text);
  }

  copy(from: number, to: number): void {
    const last = this.pieces.at(-1);
    if (typeof last === 'object' && last[1] === from) last[1] = Math.max(from, to);
    else if (from < to) this.pieces.push([from, to]);
  }

  /** Copies a range, with these edits to it. */
  apply(from: number, to: number, edits: Edit[]): void {
    let at = from;
    for (const [start, end, write] of edits.sort((a, b) => a[0] - b[0] || a[1] - b[1])) {
      this.copy(at, start);
      write?.();
      at = Math.max(at, end);
    }
    this.copy(at, to);
  }

  /** `mark` is the quote around an attribute's value, or `''` for text. */
  escape(text: string, mark = ''): string {
    if (mark === '') return this.escaper.escapeText(text).replaceAll('\n', this.newline);
    const escaped = this.escaper.escapeAttribute(text);
    return mark === '"' ? escaped : escaped.replaceAll('&quot;', '"').replaceAll("'", '&apos;');
  }

  /** The tokens of an attribute's value, or of text between tags, are added to `tokens`. */
  tokenize(start: number, end: number, mark: string, tokens: Token[] = []): Token[] {
    const { entities } = this.original;
    const written = this.source.slice(start, end);
    for (let at = 0, isInCdata = false; at < written.length;) {
      const pattern: RegExp = mark !== '' ? ATTRIBUTE_TOKEN : isInCdata ? CDATA_TOKEN : TEXT_TOKEN;
      pattern.lastIndex = at;
      const [raw, plain] = pattern.exec(written)!;
      const isMarkup = plain === undefined && /^[<\]]/.test(raw);
      if (isMarkup) isInCdata = raw === '<![CDATA[';
      const text = plain ?? (isMarkup ? '' : mark === '' ? entities.text(raw, 0) : entities.attribute(raw, 0));
      tokens.push({ from: start + at, to: start + (at += raw.length), text, isPlain: plain !== undefined, isInCdata });
    }
    return tokens;
  }

  /** Writes `next` for the tokens that were read as `old`, and keeps those before and after the difference. */
  changeValue(tokens: Token[], old: string, next: string, mark: string, addElement?: () => void): void {
    const written = tokens.map(({ text }) => text).join('');
    const wanted = this.isLiteral || next.includes(NEW_ELEMENT) ? next : respelled(written, old, next);
    // Old and new characters must not join as "]]>".
    const shared = this.isLiteral || wanted.includes(']]>') ? [0, 0] : sharedEnds(written, wanted);
    let [from, to] = [shared[0]!, written.length - shared[1]!];
    if (/[\uD800-\uDBFF]/.test(written.charAt(from - 1))) from--;
    if (/[\uDC00-\uDFFF]/.test(written.charAt(to))) to++;
    let length = 0;
    const placed = tokens.map((token) => ({ token, start: length, end: (length += token.text.length) }));
    for (const { token, start, end } of placed) {
      if (!token.isPlain && start < from && from < end) from = start;
      if (!token.isPlain && start < to && to < end) to = end;
    }
    const inserted = wanted.slice(from, wanted.length - (written.length - to));
    const reach = from < to ? 0 : 1;
    const touched = placed
      .filter(({ start, end }) => start < to + reach && end > from - reach)
      .map(({ token }) => token);
    const host = touched.find(({ isInCdata }) => isInCdata) ?? touched.find(({ text }) => text !== '');
    const insert = (): void =>
      inserted.split(NEW_ELEMENT).forEach((text, i) => {
        if (i > 0 && host?.isInCdata) this.add(']]>');
        if (i > 0) addElement!();
        if (i > 0 && host?.isInCdata) this.add('<![CDATA[');
        if (text !== '')
          this.add(
            host?.isInCdata ? escapeCdata(text, this.escaper).replaceAll('\n', this.newline) : this.escape(text, mark),
          );
      });
    for (const { token, start, end } of placed) {
      if (end <= from || token.text === '') this.copy(token.from, token.to);
      else if (start < from) this.copy(token.from, token.from + from - start);
      if (token === host) insert();
      if (end > to && token.text !== '') this.copy(token.from + Math.max(to - start, 0), token.to);
    }
    if (host === undefined) insert();
  }
}
