import { readFileSync } from 'node:fs';
import path from 'node:path';
import { transformSync } from 'esbuild';
import { expect, test } from 'vitest';
import { accessPathOf, xmlPathOf } from '../../../src/commands/inspect/viewer/paths.js';
import { followLink, linkTo, rootPlaces } from '../../../src/commands/inspect/viewer/place.js';
import { documentationOf, SearchIndex } from '../../../src/commands/inspect/viewer/search.js';
import { compile, folderWith, runCli, schema, typeErrors, XSI } from '../../support/index.js';

const CASE = schema(`
  <xs:element name="Mark" type="xs:string"/>
  <xs:element name="Bold" type="xs:token" substitutionGroup="Mark"/>
  <xs:element name="Case">
    <xs:annotation><xs:documentation>Ends no &lt;/script>&lt;!-- early.</xs:documentation></xs:annotation>
    <xs:complexType>
      <xs:sequence>
        <xs:element name="Evidence" type="State" default="open"/>
        <xs:element name="Tax-ID" type="Code" nillable="true"/>
        <xs:choice><xs:element name="Party" type="Party" nillable="true"/><xs:any namespace="##other"/></xs:choice>
        <xs:element ref="Mark" minOccurs="0"/>
        <xs:sequence maxOccurs="5"><xs:element name="Key" type="xs:int"/><xs:element name="Note" type="Note"/></xs:sequence>
        <xs:choice minOccurs="0" maxOccurs="unbounded">
          <xs:element name="Witness" type="Party"/><xs:element name="Quote" type="Note" nillable="true"/>
        </xs:choice>
        <xs:element name="Evidence" type="State"/>
      </xs:sequence>
    </xs:complexType>
  </xs:element>
  <xs:simpleType name="Short"><xs:restriction base="xs:token"><xs:maxLength value="4"/></xs:restriction></xs:simpleType>
  <xs:simpleType name="Code"><xs:restriction base="Short"><xs:pattern value="\\d+"/></xs:restriction></xs:simpleType>
  <xs:simpleType name="State">
    <xs:restriction base="xs:token">
      <xs:enumeration value="open"><xs:annotation><xs:documentation>Undecided</xs:documentation></xs:annotation></xs:enumeration>
    </xs:restriction>
  </xs:simpleType>
  <xs:complexType name="Party">
    <xs:annotation><xs:documentation>A person or a company.</xs:documentation></xs:annotation>
    <xs:sequence><xs:element name="Owner" type="Party" minOccurs="0"/></xs:sequence>
    <xs:attribute name="name" type="xs:string"/>
  </xs:complexType>
  <xs:complexType name="Firm">
    <xs:complexContent><xs:extension base="Party"><xs:attribute name="vat" type="xs:token"/></xs:extension></xs:complexContent>
  </xs:complexType>
  <xs:complexType name="Bank">
    <xs:complexContent><xs:extension base="Firm"><xs:attribute name="bic" type="xs:token"/></xs:extension></xs:complexContent>
  </xs:complexType>
  <xs:complexType name="Note" mixed="true">
    <xs:sequence><xs:element name="Em" type="xs:string" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>
    <xs:anyAttribute/>
  </xs:complexType>`);

const DOCUMENT = `<Case ${XSI}><Evidence/><Tax-ID>12</Tax-ID><Party><Owner xsi:type="Bank" bic="B"/></Party><Bold>b</Bold>
  <Key>7</Key><Note>a<Em>e</Em></Note><Quote/><Witness name="W"/><Evidence>open</Evidence></Case>`;

const cwd = folderWith({ 'case.xsd': CASE });
const inspect = (...flags) => runCli(['inspect', 'case.xsd', ...flags], { cwd });
const written = await inspect('--html', 'site/case.html');
const html = readFileSync(path.join(cwd, 'site/case.html'), 'utf8');
const roots = rootPlaces(JSON.parse(/id="outline">([^<]*)<\/script>/.exec(html)[1]));

const at = (link) => followLink(`#${link}`, roots).place;
const below = (places, depth) =>
  depth === 0 ? [] : places.flatMap((place) => [place, ...below(place.children, depth - 1)]);
const rowsOf = (places) => places.map(({ node }) => `${node.kind} ${node.name} ${node.count}`.trim());

test('writes the page, with the words of the schema as data', () => {
  expect(written).toEqual({ status: 0, stdout: 'Wrote site/case.html. Open it in a browser.\n', stderr: '' });
  expect(documentationOf(at('Case'))).toBe('Ends no </script><!-- early.');
});

test('has the likely roots first, and sequences, choices and subtypes as nodes', () => {
  expect(rowsOf(roots)).toEqual(['element Case', 'folder Other global elements']);
  expect(rowsOf(at('Case').children)).toEqual(['sequence sequence 1']);
  expect(rowsOf(at('Case/~sequence').children).slice(1, 5)).toEqual([
    'element Tax-ID 1',
    'choice one of 1',
    'choice one of 0..1',
    'sequence sequence 1..5',
  ]);
  expect(rowsOf(at('Case/Party/Owner/Owner').children)).toEqual([
    'attribute @name 0..1',
    'element Owner 0..1',
    'subtype Firm',
  ]);
});

test('has inherited facets, defaults and enumerated values', () => {
  expect(at('Case/Tax-ID').notes.facts).toEqual([
    ['maxLength', '4'],
    ['pattern', '\\d+'],
  ]);
  expect(at('Case/Evidence').node.facts).toEqual([['default', 'open']]);
  expect(at('Case/Evidence').notes.values).toEqual([['open', 'Undecided']]);
});

test('gives each place a link of its own', () => {
  for (const place of below(roots, 6)) expect(followLink(linkTo(place, roots), roots).place).toBe(place);
  expect(followLink('#Case/Party/%/Owner', roots)).toMatchObject({ place: { node: { name: 'Party' } }, missing: '%' });
});

test('gives paths that compile, and that lead to the values of a document', async () => {
  const { parseCase, outDir } = await compile(CASE);
  const value = parseCase(DOCUMENT);
  const follow = (link) => {
    const { code } = transformSync(`(case_) => ${accessPathOf(at(link))}`, { loader: 'ts' });
    return [xmlPathOf(at(link)), new Function(`return ${code}`)()(value)];
  };
  const links = ['Tax-ID', 'Party/Owner/~Firm/~Bank/@bic', 'Bold', 'Mark', 'Key', 'Note/Em', 'Witness/@name'];
  expect(links.map((link) => follow(`Case/${link}`))).toEqual([
    ['/Case/Tax-ID', '12'],
    ["/Case/Party/Owner[@xsi:type='Bank']/@bic", 'B'],
    ['/Case/Bold', 'b'],
    ['/Case/Mark', undefined],
    ['/Case/Key', 7],
    ['/Case/Note/Em', 'e'],
    ['/Case/Witness/@name', 'W'],
  ]);
  const paths = below([at('Case')], 7).map(accessPathOf);
  const usage = `import type { Bank, Case, Firm, Note, Party } from './generated/index.js';
    export type Casts = [Bank, Firm, Note, Party];
    export const all = (case_: Case) => [${paths.join(',\n')}];`;
  expect(await typeErrors(outDir, usage)).toEqual([]);
});

test.each([
  ['id', ['/Case/Tax-ID', '/Case/Evidence', '/Case/Evidence']],
  ['taxId', ['/Case/Tax-ID']],
  ['OWNER company', ['/Case/Party/Owner']],
  ['undecided', ['/Case/Evidence', '/Case/Evidence']],
  ['bic', ["/Case/Party[@xsi:type='Bank']/@bic"]],
  [' ', []],
])('finds %j', (query, paths) => {
  expect(new SearchIndex(roots).find(query).map(xmlPathOf)).toEqual(paths);
});

test.each([
  [['--html', 'case.xsd'], 2, /ends in \.html, not "case\.xsd"/],
  [['--html', 'a.html', '--element', 'Case'], 2, /leave out --element/],
  [['--html', 'case.xsd/a.html'], 1, /a\.html.*cannot be written/],
])('refuses %j', async (flags, status, message) => {
  expect(await inspect(...flags)).toEqual({ status, stdout: '', stderr: expect.stringMatching(message) });
});
