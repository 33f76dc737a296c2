import type { Branch } from './tree.js';

/** Where no depth is given, the tree is as deep as fits in this many rows. */
const COMFORTABLE_ROWS = 120;
const MAX_DEPTH = 100;

/** Rows in columns. A cell much wider than the others pushes its own row out, not all of them. */
export function table(rows: string[][], maxWidth = 60): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [i, cell] of row.entries()) widths[i] = Math.min(Math.max(widths[i] ?? 0, cell.length), maxWidth);
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i]!))
      .join('  ')
      .trimEnd(),
  );
}

interface Drawing {
  rows: string[][];
  /** Whether the depth hides something. */
  isCut: boolean;
}

function draw(root: Branch, depth: number): Drawing {
  const drawing: Drawing = { rows: [], isCut: false };
  /** How many levels of each subject have been drawn. Drawing each once ends circles, and keeps the tree small. */
  const drawn = new Map<unknown, number>();
  const whole = new Set<unknown>();
  /** Returns whether nothing of the branch is hidden. */
  const add = (branch: Branch, lead: string, indent: string, levels: number): boolean => {
    const { subject, count = '', type = '', typeScript = '' } = branch;
    const children = branch.children?.() ?? [];
    const isDrawn = whole.has(subject) || (drawn.get(subject) ?? 0) >= Math.max(levels, 1);
    const isRepeat = subject !== undefined && children.length > 0 && isDrawn;
    const isCut = children.length > 0 && !isRepeat && levels <= 0;
    drawing.rows.push([lead + branch.xml + (isRepeat ? ' ^' : isCut ? ' …' : ''), count, type, typeScript]);
    drawing.isCut ||= isCut;
    if (isRepeat || isCut) return isRepeat;
    drawn.set(subject, levels);
    const results = children.map((child, i) => {
      const [own, below] = i === children.length - 1 ? ['└─ ', '   '] : ['├─ ', '│  '];
      return add(child, indent + own, indent + below, child.local === undefined ? levels : levels - 1);
    });
    if (results.includes(false)) return false;
    whole.add(subject);
    return true;
  };
  add(root, '', '', depth);
  return drawing;
}

function comfortable(root: Branch): Drawing {
  let drawing = draw(root, 1);
  for (let depth = 2; drawing.isCut && depth <= MAX_DEPTH; depth++) {
    const deeper = draw(root, depth);
    if (deeper.rows.length > COMFORTABLE_ROWS) break;
    drawing = deeper;
  }
  return drawing;
}

/** `path` is how `--element` names the root. */
export function printTree(root: Branch, path: string, depth: number | undefined): string[] {
  const { rows, isCut } = depth === undefined ? comfortable(root) : draw(root, depth);
  const notes = [
    rows.some(([xml]) => xml!.endsWith(' ^')) && '^ holds what is shown above for the same type.',
    isCut && `… holds more: raise --depth, or use --element ${path}/<child>.`,
  ].filter((note) => note !== false);
  return [...table([['XML', 'Count', 'XSD type', 'TypeScript'], ...rows]), ...(notes.length > 0 ? ['', ...notes] : [])];
}
