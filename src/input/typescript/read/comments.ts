/** Reads JSDoc from the source text. The compiler's own nodes lack a comment that follows `{` or `;` on its line. */
import { ts } from 'ts-morph';
import { ILLEGAL_CHARACTER } from '../../../../templates/xml/characters.js';

export interface WrittenTag {
  name: string;
  /** What is on its line, up to the next tag or to a dash that starts a remark. */
  words: string[];
  /** The declaration that it stands on, and its place in that file. */
  node: ts.Node;
  offset: number;
}

const TAG = /(?<=^|[\s*])@(\w+)((?:(?!\s@\w).)*)/g;

/** The text between the comment's delimiters. */
function commentOf(node: ts.Node): { text: string; offset: number } | undefined {
  const { text } = node.getSourceFile();
  const trailing = ts.getTrailingCommentRanges(text, node.pos) ?? [];
  const inline = trailing.filter(({ end }) => !/[\r\n]/.test(text.slice(end, node.getStart())));
  const ranges = [...inline, ...(ts.getLeadingCommentRanges(text, node.pos) ?? [])];
  const range = ranges.findLast(({ pos }) => text.startsWith('/**', pos));
  return range && { text: text.slice(range.pos + 3, range.end - 2), offset: range.pos + 3 };
}

function wordsOf(line: string): string[] {
  const words = [...line.matchAll(/"([^"]*)"|'([^']*)'|\S+/g)];
  const remark = words.findIndex(([word]) => word === '-');
  return words.slice(0, remark < 0 ? undefined : remark).map(([word, double, single]) => double ?? single ?? word);
}

export function writtenTagsOf(node: ts.Node): WrittenTag[] {
  const { text = '', offset = 0 } = commentOf(node) ?? {};
  return [...text.matchAll(TAG)].map(({ 1: name, 2: rest, index }) => ({
    name: name!,
    words: wordsOf(rest!),
    node,
    offset: offset + index,
  }));
}

/** The words before the tags, from the first of the declarations that has any. */
export function docsOf(nodes: readonly ts.Node[]): string | undefined {
  const texts = nodes.map((node) => {
    const [prose = ''] = (commentOf(node)?.text ?? '').split(TAG);
    return prose
      .split(/\r\n?|\n/)
      .map((line) => line.replace(/^\s*\*? ?/, '').trimEnd())
      .join('\n')
      .trim();
  });
  return texts.find(Boolean)?.replace(new RegExp(ILLEGAL_CHARACTER, 'gu'), ' ');
}
