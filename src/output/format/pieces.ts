/**
 * Cuts a large module into units that prettier formats just as it would in the whole: declarations, and the
 * lines within them. A schema's types are much alike, so few units differ in shape, and only those are formatted.
 * Memory stays flat, and threads can share the work.
 */
import { remember } from '../../common/collections.js';
import { fillGaps, gapsOf, shapeOf, withDistinctWords } from './shapes.js';

const PIECE_SIZE = 50_000;

/** Prettier only indents these anew, so a mark stands in for each. */
const DOC_COMMENT = /^( *)(\/\*\* .*\*\/|\/\*\*\n(?:\1 \*(?: .*)?\n)+\1 \*\/)$/gm;
const DOC_MARK = '/***/';
const DOC_MARK_LINE = /^([ \t]*)\/\*\*\*\/$/gm;

/** Between two top-level declarations. The blank line, if there is one, is captured. */
const BOUNDARY = /(?<=[;}]\n)(\n?)(?=export |import |function |\/\*\*|\/\/ prettier-ignore)/;

/** A kind of line that is formatted alike wherever it stands, with the code that it needs around it. */
interface Setting {
  /** The declarations that have such lines. */
  owner: RegExp;
  /** Matches several in a row. */
  run: RegExp;
  /** Stands in for a run. */
  placeholder: string;
  open: string;
  close: string;
}

const SETTINGS: Setting[] = [
  {
    owner: /^(?:export )?function (?![^]*prettier-ignore)/m,
    run: /(?<=[;{}]\n)(?: {2}(?!else\b)[a-z][^\n`]*;\n(?! {2}else\b))+/g,
    placeholder: '  $0;\n',
    open: 'function f() {\n',
    close: '}\n',
  },
  {
    owner: /^export interface /m,
    run: /(?<=[;{]\n)(?:(?: {2}\/\*\*\*\/\n)? {2}[\w$]+\??: .*;\n)+/g,
    placeholder: '  $1;\n',
    open: 'interface C {\n',
    close: '}\n',
  },
  {
    owner: /^export (?:abstract )?class /m,
    run: /(?<=[;{]\n)(?: {4}this\..*;\n)+/g,
    placeholder: '    $2;\n',
    open: 'function f() {\n  {\n',
    close: '  }\n}\n',
  },
];

const TOP_LEVEL = { open: '', close: '' };
const UNIT_END = /(?<=;\n)/;
const PLACEHOLDER_LINE = /(?<=\n)[ \t]+\$(\d)[;,]?\n/g;
/** Prettier takes the blank away, except inside a template or a comment, where a cut is thus found out. */
const SEPARATOR = '//# \n';
const SEPARATOR_LINE = /^[ \t]*\/\/#\n/m;

export interface Pieces {
  /** Each is a module of its own. */
  texts: string[];
  /** Takes the formatted texts, with LF line ends. Throws where they do not fit together. */
  join(formatted: readonly string[]): string;
}

/** Gives a unit's formatted text, once its collection has been formatted. */
type Unit = () => string;

/** The units of one setting. */
class Collection {
  private readonly setting: Pick<Setting, 'open' | 'close'>;
  private readonly units = new Map<string, Unit>();
  private readonly shapes = new Map<string, number>();
  private gaps: string[][] = [];

  constructor(setting: Pick<Setting, 'open' | 'close'>) {
    this.setting = setting;
  }

  add(text: string): Unit {
    return remember(this.units, text, () => {
      const { shape, words } = shapeOf(text);
      const index = remember(this.shapes, shape, () => this.shapes.size);
      let formatted: string | undefined;
      return () => (formatted ??= fillGaps(this.gaps[index]!, words));
    });
  }

  batches(): string[] {
    const batches: string[] = [];
    for (const shape of this.shapes.keys()) {
      const last = (batches.at(-1)?.length ?? Infinity) < PIECE_SIZE ? batches.pop()! : SEPARATOR;
      batches.push(last + shape + SEPARATOR);
    }
    return batches.map((batch) => this.setting.open + withDistinctWords(batch) + this.setting.close);
  }

  accept(formatted: readonly string[]): void {
    this.gaps = formatted.flatMap((batch) => batch.split(SEPARATOR_LINE).slice(1, -1).map(gapsOf));
    if (this.gaps.length !== this.shapes.size) throw new Error('The formatted pieces do not match the module');
  }
}

/** Takes the runs of lines out of a declaration. */
function declarationUnit(text: string, top: Collection, inner: Collection[]): Unit {
  let outline = text;
  const runs = SETTINGS.map(({ owner, run, placeholder }, i) => {
    const found: Unit[][] = [];
    if (!owner.test(text)) return found;
    outline = outline.replace(run, (lines) => {
      found.push(lines.split(UNIT_END).map((line) => inner[i]!.add(line)));
      return placeholder;
    });
    return found;
  });
  const frame = top.add(outline);
  return () => {
    const filled = frame().replace(PLACEHOLDER_LINE, (_, i: string) =>
      runs[Number(i)]!.shift()!
        .map((unit) => unit())
        .join(''),
    );
    if (runs.some(({ length }) => length > 0)) throw new Error('The formatted pieces do not match the module');
    return filled;
  };
}

export function cutIntoPieces(text: string): Pieces {
  const comments: string[] = [];
  const marked = text.replace(DOC_COMMENT, (_, margin: string, comment: string) => {
    comments.push(comment);
    return margin + DOC_MARK;
  });
  const top = new Collection(TOP_LEVEL);
  const inner = SETTINGS.map((setting) => new Collection(setting));
  const parts = marked.split(BOUNDARY).map((part, i) => (i % 2 === 0 ? declarationUnit(part, top, inner) : () => part));
  const batches = [top, ...inner].map((collection) => ({ collection, texts: collection.batches() }));
  return {
    texts: batches.flatMap(({ texts }) => texts),
    join(formatted) {
      let at = 0;
      for (const { collection, texts } of batches) collection.accept(formatted.slice(at, (at += texts.length)));
      let next = 0;
      const joined = parts
        .map((part) => part())
        .join('')
        .replace(DOC_MARK_LINE, (_, margin: string) => margin + comments[next++]!.replace(/\n */g, `\n${margin} `));
      if (next !== comments.length) throw new Error('The formatted pieces do not match the module');
      return joined;
    },
  };
}
