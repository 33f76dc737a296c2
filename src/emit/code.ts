/** Source text. Only a Code goes into other code as it is; a string is always quoted, so schema text stays text. */
export class Code {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

export type Value = Code | string | number | boolean;

const ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\', "'": "\\'" };

function quote(text: string): string {
  if (/^[ -&(-[\]-~]*$/.test(text)) return `'${text}'`;
  const escaped = text.replace(
    /['\\\p{C}\p{Zl}\p{Zp}]/gu,
    (character) => ESCAPES[character] ?? `\\u{${character.codePointAt(0)!.toString(16)}}`,
  );
  return `'${escaped}'`;
}

function print(value: Value): string {
  if (value instanceof Code) return value.text;
  if (typeof value === 'string') return quote(value);
  return Object.is(value, -0) ? '-0' : String(value);
}

export function code(strings: TemplateStringsArray, ...values: Value[]): Code {
  let text = strings[0]!;
  for (let i = 0; i < values.length; i++) text += print(values[i]!) + strings[i + 1]!;
  return new Code(text);
}

export const NOTHING = new Code('');

/** Several times as quick, for the usual name. */
const ASCII_IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const IDENTIFIER = /^[\p{ID_Start}_$][\p{ID_Continue}$]*$/u;

/** A name that binding has made. */
export function id(name: string): Code {
  if (!ASCII_IDENTIFIER.test(name) && !IDENTIFIER.test(name))
    throw new Error(`Not an identifier: ${JSON.stringify(name)}`);
  return new Code(name);
}

/** A key of an object literal. */
export function key(name: string): Code {
  return ASCII_IDENTIFIER.test(name) || IDENTIFIER.test(name) ? new Code(name) : code`${name}`;
}

export function join(values: readonly Value[], separator = ', '): Code {
  let text = '';
  for (let i = 0; i < values.length; i++) text += i === 0 ? print(values[i]!) : separator + print(values[i]!);
  return new Code(text);
}

/** Statements, or declarations; those that are absent or empty are left out. */
export type Lines = readonly (Code | false | undefined | Lines)[];

function flatten(parts: Lines, into: Code[] = []): Code[] {
  for (const part of parts) {
    if (part instanceof Code) {
      if (part.text !== '') into.push(part);
    } else if (part) flatten(part, into);
  }
  return into;
}

export function lines(...parts: Lines): Code {
  return join(flatten(parts), '\n');
}

export function paragraphs(...parts: Lines): Code {
  return join(flatten(parts), '\n\n');
}

export function indent(...parts: Lines): Code {
  return new Code(`  ${lines(...parts).text.replaceAll('\n', '\n  ')}`);
}

export function block(...parts: Lines): Code {
  const statements = flatten(parts);
  return statements.length === 0 ? code`{}` : code`{\n${indent(statements)}\n}`;
}

const WIDTH = 80;

function enclosed(open: string, items: readonly Value[], close: string, padding: string): Code {
  const flat = join(items).text;
  if (flat.length <= WIDTH && !flat.includes('\n'))
    return new Code(items.length === 0 ? open + close : open + padding + flat + padding + close);
  return new Code(`${open}\n${indent(join(items, ',\n')).text},\n${close}`);
}

/** These break over lines where they are long, so that unformatted output can be read too. */
export function array(items: readonly Value[]): Code {
  return enclosed('[', items, ']', '');
}

export function call(callee: Code, ...values: Value[]): Code {
  return code`${callee}${enclosed('(', values, ')', '')}`;
}

export function braces(items: readonly Value[]): Code {
  return enclosed('{', items, '}', ' ');
}

/** Keeps prettier from spreading the rows of a table, or the names of a long list, over many more lines. */
export const KEEP_LAYOUT = new Code('// prettier-ignore');

/** Up to this many names or rows are left to prettier. */
export const FEW = 24;

/** A statement that lists names in braces. Many of them fill their lines. */
export function listing(before: Code, names: readonly Code[], after: Code): Code {
  if (names.length <= FEW) return code`${before} ${braces(names)} ${after}`;
  const rows = [''];
  for (const { text } of names) {
    if (rows.at(-1)!.length + text.length > 116) rows.push('');
    rows[rows.length - 1] += ` ${text},`;
  }
  return lines(KEEP_LAYOUT, code`${before} {\n ${new Code(rows.join('\n '))}\n} ${after}`);
}

/** Exported constants, each given as `name = value`. Many of them make a table. */
export function constants(declarations: readonly Code[]): Code {
  if (declarations.length <= FEW) return lines(declarations.map((declaration) => code`export const ${declaration};`));
  return lines(KEEP_LAYOUT, code`export const\n${indent(join(declarations, ',\n'))};`);
}

/** A call on one line, however long. */
export function row(callee: Code, ...values: Value[]): Code {
  return code`${callee}(${join(values)})`;
}

/** An object literal of the entries that are defined. */
export function object(entries: Record<string, Value | undefined>): Code {
  return braces(
    Object.entries(entries).flatMap(([name, value]) => (value === undefined ? [] : [code`${key(name)}: ${value}`])),
  );
}

/** `source` comes from the pattern printer, which escapes slashes and line ends. */
export function regex(source: string): Code {
  return new Code(`/${source}/u`);
}
