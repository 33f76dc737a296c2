/** Lines and indentation around the original's elements. */
import { isSpace } from '../xml/characters.js';
import type { Range } from './original.js';

const REST_OF_LINE = /(?:[ \t]|<!--(?:(?!--).)*-->)*(?=[\r\n])/y;
const LINE_END = /[ \t]*(\r\n?|\n)?/y;

function blanksBefore(source: string, offset: number): number {
  let at = offset;
  while (source[at - 1] === ' ' || source[at - 1] === '\t') at--;
  return at;
}

export function spaceBefore(source: string, offset: number): number {
  let at = offset;
  while (isSpace(source.charCodeAt(at - 1))) at--;
  return at;
}

/** The line end and indentation before `offset`, or just the blanks where it does not start a line. */
export function leadOf(source: string, offset: number): string {
  let at = blanksBefore(source, offset);
  if (source[at - 1] === '\n') at--;
  if (source[at - 1] === '\r') at--;
  return source.slice(at, offset);
}

export function startsLine(lead: string): boolean {
  return lead[0] === '\n' || lead[0] === '\r';
}

/** An element with the comments on the lines right above it, and those that end its last line. */
export function withComments(source: string, start: number, end: number): Range {
  let from = start;
  for (let lead = leadOf(source, from); startsLine(lead);) {
    const above = blanksBefore(source, from - lead.length);
    const comment = source.endsWith('-->', above) ? source.lastIndexOf('<!--', above - 7) : -1;
    // In an element's content, "-->" may also end stray text.
    if (comment < 0 || source.indexOf('-->', comment + 4) !== above - 3) break;
    if (startsLine((lead = leadOf(source, comment)))) from = comment;
  }
  return [from, blanksBefore(source, lineEndAfter(source, end))];
}

/** The end of the line, where only blanks and comments come before it. Otherwise `offset`. */
export function lineEndAfter(source: string, offset: number): number {
  REST_OF_LINE.lastIndex = offset;
  return REST_OF_LINE.test(source) ? REST_OF_LINE.lastIndex : offset;
}

/** What goes with the ranges that are removed: their lines, or where they share one, the blanks on one side. */
export function removals(source: string, ranges: Range[]): Range[] {
  const joined: Range[] = [];
  for (const [from, to] of ranges.sort((a, b) => a[0] - b[0])) {
    const last = joined.at(-1);
    if (last?.[1] === blanksBefore(source, from)) last[1] = to;
    else joined.push([from, to]);
  }
  return joined.map(([from, to]) => {
    if (from > 0 && !startsLine(leadOf(source, from))) return [blanksBefore(source, from), to];
    LINE_END.lastIndex = to;
    const [rest, lineEnd] = LINE_END.exec(source)!;
    return [lineEnd === undefined ? from : blanksBefore(source, from), to + rest.length];
  });
}
