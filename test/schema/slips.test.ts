import { describe, expect, test } from 'vitest';
import { Diagnostics } from '../../src/common/diagnostics.js';
import { load } from '../../src/pipeline.js';
import { compile, folderWith, schema } from '../support/index.js';

const int = (name, more = '') => `<element name="${name}" type="int" ${more}/>`;
const holding = (body) => `<element name="$"><complexType>${body}</complexType></element>`;
const sequence = (body) => `<sequence>${body}</sequence>`;
const restricted = (base, facets) =>
  `<element name="$"><simpleType><restriction base="${base}">${facets}</restriction></simpleType></element>`;
const derived = (content, how, base, body = '') => `<${content}><${how} base="${base}">${body}</${how}></${content}>`;
const ROW = '<attribute name="row" type="int"/>';
const keyed = (constraints) =>
  `<element name="$"><complexType>${sequence(int('a', 'maxOccurs="9"'))}</complexType>${constraints}</element>`;
const key = (kind, name, more = '', xpath = 'a') =>
  `<${kind} name="${name}" ${more}><selector xpath="${xpath}"/><field xpath="."/></${kind}>`;

/** The warning, the declarations, a document with its value, and maybe one that is refused. `$` is the root's name. */
const SLIPS = [
  ['must come earlier', holding(ROW + sequence(int('a'))), '<$ row="1"><a>2</a></$>', { row: 1, a: 2 }],
  [
    'as if in <sequence>',
    holding(int('a') + ROW + int('b')),
    '<$><a>1</a><b>2</b></$>',
    { a: 1, b: 2 },
    '<$><b>2</b></$>',
  ],
  ['as part of <complexType>', holding(sequence(int('a') + ROW)), '<$ row="1"><a>2</a></$>', { row: 1, a: 2 }],
  ['as if in <complexType>', `<element name="$">${sequence(int('a'))}</element>`, '<$><a>2</a></$>', { a: 2 }],
  [
    '<complexContent><extension>',
    `<element name="$" type="int">${ROW}</element>`,
    '<$ row="1">2</$>',
    { row: 1, value: 2 },
  ],
  [
    '<simpleType><restriction>',
    '<element name="$" type="int"><maxInclusive value="3"/></element>',
    '<$>3</$>',
    3,
    '<$>4</$>',
  ],
  [
    'as part of <extension>',
    holding(derived('simpleContent', 'extension', 'int') + ROW),
    '<$ row="1">2</$>',
    { row: 1, value: 2 },
  ],
  ['read as <simpleContent>', holding(derived('complexContent', 'extension', 'int', ROW)), '<$>2</$>', { value: 2 }],
  [
    'restricted, and then extended',
    holding(derived('simpleContent', 'restriction', 'int', `<maxInclusive value="3"/>${ROW}`)),
    '<$ row="1">2</$>',
    { row: 1, value: 2 },
    '<$>4</$>',
  ],
  ['takes one annotation', holding(`${ROW}<annotation name="final"/><annotation/>`), '<$ row="1"/>', { row: 1 }],
  ['cannot hold text', holding(`the row ${ROW}`), '<$ row="1"/>', { row: 1 }],
  ['<note> cannot stand', holding(`<v:note xmlns:v="urn:v"/>${ROW}`), '<$ row="1"/>', { row: 1 }],
  [
    'an <all> cannot repeat',
    holding(`<all maxOccurs="unbounded">${int('a')}</all>`),
    '<$><a>1</a><a>2</a></$>',
    { a: [1, 2] },
  ],
  [
    'in any order',
    holding(sequence(`${int('a')}<all>${int('b')}${int('c')}</all>`)),
    '<$><a>1</a><c>3</c><b>2</b></$>',
    { items: [{ value: 1 }, { value: 3 }, { value: 2 }] },
  ],
  [
    'in any order',
    holding(`<choice maxOccurs="2">${int('a')}<all>${int('b')}${int('c')}</all></choice>`),
    '<$><c>3</c><b>2</b><a>1</a></$>',
    { items: [{ value: 3 }, { value: 2 }, { value: 1 }] },
    '<$><c>3</c></$>',
  ],
  [
    'in any order',
    holding(`<choice>${int('a')}<all>${int('b')}${int('c')}</all></choice>`),
    '<$><c>3</c><b>2</b></$>',
    {},
    '<$><c>3</c></$>',
  ],
  [
    'in any order',
    holding(`<sequence maxOccurs="2">${int('a')}<all>${int('b')}${int('c')}</all></sequence>`),
    '<$><a>1</a><c>3</c><b>2</b><a>1</a><b>3</b><c>2</c></$>',
    {},
    '<$><a>3</a></$>',
  ],
  [
    '<sequence> cannot stand here',
    `<group name="G"><sequence maxOccurs="2">${int('a')}</sequence></group>${holding('<group ref="G"/>')}`,
    '<$><a>1</a><a>2</a></$>',
    { a: [1, 2] },
  ],
  [
    'attribute name here',
    holding(
      sequence(
        `<element name="a"><complexType name="Local">${ROW}</complexType></element><element name="b" type="Local"/>`,
      ),
    ),
    '<$><a/><b row="1"/></$>',
    { b: { row: 1 } },
  ],
  [
    'read as a global one',
    holding(sequence(`<complexType name="Inner">${ROW}</complexType><element name="b" type="Inner"/>`)),
    '<$><b row="1"/></$>',
    { b: { row: 1 } },
  ],
  ['attribute minOccurs here', int('$', 'minOccurs="0"'), '<$>1</$>', 1],
  ['taken for maxOccurs', holding(sequence(int('a', 'maxoccurs="Unbounded"'))), '<$><a>1</a></$>', { a: [1] }],
  ['taken for minOccurs="0"', holding(sequence(int('a', 'use="optional"') + int('b'))), '<$><b>1</b></$>', { b: 1 }],
  [
    'taken for "true"',
    int('$', 'nillable="True"'),
    '<$ xmlns:i="http://www.w3.org/2001/XMLSchema-instance" i:nil="true"/>',
    null,
  ],
  ['is used twice', holding(sequence(int('a', 'id="x"') + int('b', 'id="x"'))), '<$><a>1</a><b>2</b></$>', { b: 2 }],
  [
    'needs minOccurs="0"',
    holding(sequence(int('a', 'maxOccurs="0"') + int('b'))),
    '<$><b>1</b></$>',
    { b: 1 },
    '<$><a>1</a><b>1</b></$>',
  ],
  ['prefix xsd is not declared', '<element name="$" type="xsd:int"/>', '<$>1</$>', 1],
  ['Add its prefix', '<element name="$" type="boolean"/>', '<$>1</$>', true],
  ['its letter case', '<element name="$" type="xs:Boolean"/>', '<$>1</$>', true],
  ['declares nothing', `<element ref="$"/>${int('$')}`, '<$>1</$>', 1],
  [
    'cannot stand in a list',
    holding(sequence('<any namespace="##other ##local" processContents="skip"/>')),
    '<$><a xmlns="urn:a"/></$>',
    { any: { local: 'a' } },
  ],
  ['means the same', int('$') + int('$', 'nillable="false"'), '<$>1</$>', 1],
  ['the first counts', holding(ROW + ROW), '<$ row="1"/>', { row: 1 }],
  ['reserved by XML', holding(`<attribute name="xmlns" use="required"/>${ROW}`), '<$ row="1"/>', { row: 1 }],
  [
    'its own type',
    int('shared') + holding(sequence('<element ref="shared" type="int"/>')),
    '<$><shared>1</shared></$>',
    { shared: 1 },
  ],
  [
    'it is left out',
    `<attribute name="on" type="int" default="no"/>${holding(`<attribute ref="on"/>${ROW}`)}`,
    '<$ on="1"/>',
    { on: 1 },
  ],
  ['both a default and a fixed', int('$', 'default="1" fixed="2"'), '<$/>', 2],
  ['does not apply', restricted('int', '<maxLength value="1"/>'), '<$>12</$>', 12],
  ['for enumeration', restricted('int', '<enumeration value=""/><enumeration value="1"/>'), '<$>1</$>', 1, '<$>2</$>'],
  ['both apply', restricted('int', '<minInclusive value="1"/><minExclusive value="2"/>'), '<$>3</$>', 3, '<$>2</$>'],
  ['so string is', restricted('xs:anySimpleType', '<maxLength value="1"/>'), '<$>a</$>', 'a', '<$>ab</$>'],
  [
    'is not checked',
    keyed(key('key', 'K', '', 'a[1]') + key('keyref', 'R', 'refer="K"')),
    '<$><a>1</a><a>1</a></$>',
    { a: [1, 1] },
  ],
  [
    'both are checked',
    keyed(key('unique', 'U', '', 'b') + key('unique', 'U')),
    '<$><a>1</a></$>',
    { a: [1] },
    '<$><a>1</a><a>1</a></$>',
  ],
];

const prefixed = (text) => text.replace(/<(\/?)(?![/\w]*:)(?=\w)/g, '<$1xs:').replace(/"int"/g, '"xs:int"');

describe('a slip is a warning that says what is assumed', async () => {
  const named = (text, i) => text.replaceAll('$', `r${i}`);
  const text = schema(SLIPS.map(([, body], i) => `\n${prefixed(named(body, i))}`).join(''));
  const api = await compile(text);

  test.each(SLIPS.map((slip, i) => [slip[0], i]))('%s', (_, i) => {
    const [warning, , xml, value, invalid] = SLIPS[i];
    const said = api.warnings.filter(({ line }) => line === i + 2).map(({ message, hint }) => `${message} ${hint}`);
    expect(said.join().toLowerCase()).toContain(warning.toLowerCase());
    const document = api.parseDocument(named(xml, i));
    expect(document).toMatchObject({ value });
    expect(api.validateDocument(api.serializeDocument(document))).toEqual([]);
    if (invalid) expect(api.validateDocument(named(invalid, i))).not.toEqual([]);
  });

  test('and strict refuses it', async () => {
    await expect(compile(text, { strict: true })).rejects.toThrow('must come earlier');
  });
});

describe('a pattern of another dialect', async () => {
  /** The pattern, its warning, what it accepts and what it refuses. */
  const PATTERNS = [
    [String.raw`^\d{2}$`, 'anchors', ['42', '^42$'], ['4', '^42']],
    ['^a$|^(b|c)$', 'anchors', ['a', 'c'], ['ab']],
    ['/^a+$/', 'anchors', ['aa'], ['b']],
    [String.raw`\d\/\$\ \_`, '.NET', ['1/$ _'], ['1-$ _']],
    [String.raw`^(?:a|(?<x>b))+?\w$`, '.NET', ['ab_'], ['cb']],
    [String.raw`\A[\u00e4\x41]{,2}\z`, '.NET', ['äA', ''], ['äää']],
    [String.raw`{[][a-\d]}`, '.NET', ['{]}', '{[}', '{-}', '{7}'], ['{b}']],
    [String.raw`(?!00)\d{2}`, '"(?!00)" in the pattern is not checked', ['17'], ['1']],
    [String.raw`(a|b)\1`, 'is not checked', ['aa'], ['c']],
    ['(?i)abc', 'so the pattern is not checked', ['ABC'], []],
    ['[[:alpha:]]+', 'so the pattern is not checked', ['abc'], []],
    ['^(?:a+)+b$', '.NET', ['aab'], ['a'.repeat(5000)]],
    ['$|^|$[0-9]|a^b', undefined, ['$', '^', '$1', 'a^b'], ['']],
  ];
  const declare = ([pattern], i) =>
    restricted('xs:string', '<pattern value="@"/>')
      .replace('$', `p${i}`)
      .replace('@', () => pattern.replace('<', '&lt;'));
  const api = await compile(schema(PATTERNS.map((row, i) => `\n${prefixed(declare(row, i))}`).join('')));

  test.each(PATTERNS.map((row, i) => [row[0], i]))('%s', (_, i) => {
    const [, warning, accepted, refused] = PATTERNS[i];
    const said = api.warnings.filter(({ line }) => line === i + 2).map(({ message }) => message);
    expect(said).toEqual(warning ? [expect.stringContaining(warning)] : []);
    const takes = (text) => api.validateDocument(`<p${i}>${text}</p${i}>`).length === 0;
    expect([...accepted, ...refused].filter(takes)).toEqual(accepted);
  });
});

const COUNT = schema('<xs:element name="größe" type="xs:int"/>');

test.each([
  ['must come first', Buffer.from(`\n<!-- © -->\n<?xml version="1.0" encoding="ISO-8859-1"?>${COUNT}`, 'latin1')],
  ['windows-1252', Buffer.from(COUNT, 'latin1')],
  ['cannot hold "--"', `<!---- a -- b ---->${COUNT}`],
  ['Only the prefix xml', COUNT.replace('>', ' xmlns="http://www.w3.org/XML/1998/namespace">')],
  ['is taken for', COUNT.replace('2001', '1999')],
  [undefined, COUNT.replace('<xs:e', "<?review don't?><xs:e").replace('</xs:s', '<?review "?></xs:s')],
])('a slip in the XML: %s', async (warning, content) => {
  const diagnostics = new Diagnostics();
  const { elements } = (await load({ inputs: [`${folderWith({ 'a.xsd': content })}/a.xsd`] }, diagnostics)).schema;
  expect(elements.map(({ name, type }) => [name.local, type.name.local])).toEqual([['größe', 'int']]);
  expect(diagnostics.all.map(({ message }) => message)).toEqual(warning ? [expect.stringContaining(warning)] : []);
});
