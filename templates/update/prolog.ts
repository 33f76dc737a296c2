import { printProlog } from '../write/prolog.js';
import type { DocumentInfo } from '../xml/document.js';
import { sharedEnds, type Draft, type Edit } from './draft.js';
import { leadOf, removals, startsLine } from './layout.js';
import type { Range } from './original.js';

const PROLOG_PART = /\s+|<!--[^]*?-->|<\?[^]*?\?>/y;

function instructionsOf({ instructions = [] }: DocumentInfo): string[] {
  return instructions.map((one) => printProlog({}, { declaration: false, instructions: [one] }, undefined));
}

function changeDeclaration(written: string, old: DocumentInfo, { version, standalone }: DocumentInfo): string {
  let declaration = written || '<?xml version="1.0"?>';
  if (version !== old.version) declaration = declaration.replace(/1\.\d+/, version ?? '1.0');
  if (standalone === old.standalone) return declaration;
  if (standalone === undefined) return declaration.replace(/\s+standalone\s*=\s*.\w+./, '');
  const word = standalone ? 'yes' : 'no';
  if (old.standalone !== undefined) return declaration.replace(/\w+(?=.\s*\?>)/, word);
  return declaration.replace(/(["'])(?=\s*\?>)/, `$1 standalone=$1${word}$1`);
}

/** The changes to what comes before the root, which starts at `rootStart`. */
export function prologEdits(draft: Draft, rootStart: number, old: DocumentInfo, next: DocumentInfo): Edit[] {
  const { source } = draft;
  const instructions: Range[] = [];
  let doctype: Range | undefined;
  let declarationEnd = 0;
  for (let at = 0, end; at < rootStart; at = end) {
    PROLOG_PART.lastIndex = at;
    const part = PROLOG_PART.exec(source)?.[0];
    end = at + (part ?? old.doctype!).length;
    if (part === undefined) doctype = [at, end];
    else if (/^<\?xml\s/.test(part)) declarationEnd = end;
    else if (part.startsWith('<?')) instructions.push([at, end]);
  }
  const edits: Edit[] = [];
  const lineEnd = startsLine(leadOf(source, rootStart)) || /^<[^>]*>[\r\n]/.test(source) ? draft.newline : '';
  const replace = ([from, to]: Range, text: string): void => void edits.push([from, to, () => draft.add(text)]);
  const change = (ranges: Range[], texts: string[], at: number): void => {
    texts.forEach((text, i) => replace(ranges[i] ?? [at, at], ranges[i] ? text : text + lineEnd));
    edits.push(...removals(source, ranges.slice(texts.length)));
  };

  if (next.version !== old.version || next.standalone !== old.standalone) {
    const declaration = changeDeclaration(source.slice(0, declarationEnd), old, next);
    change(declarationEnd > 0 ? [[0, declarationEnd]] : [], [declaration], 0);
  }
  const texts = instructionsOf(next);
  const [start, end] = sharedEnds(instructionsOf(old), texts);
  const following = instructions[instructions.length - end]?.[0] ?? rootStart;
  change(instructions.slice(start, instructions.length - end), texts.slice(start, texts.length - end), following);
  if (next.doctype !== old.doctype)
    change(doctype ? [doctype] : [], next.doctype === undefined ? [] : [next.doctype], rootStart);
  return edits;
}
