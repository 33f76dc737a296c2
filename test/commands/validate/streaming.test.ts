import path from 'node:path';
import { expect, test } from 'vitest';
import { compileValidator } from '../../../src/commands/validate/validate.js';
import { Diagnostics } from '../../../src/common/diagnostics.js';
import { folderWith, schema } from '../../support/index.js';

const LEDGER = schema(`
  <xs:element name="ledger">
    <xs:complexType><xs:sequence>
      <xs:element name="entry" maxOccurs="unbounded">
        <xs:complexType>
          <xs:sequence><xs:element name="note" type="xs:string"/><xs:element name="sum" type="xs:int"/></xs:sequence>
          <xs:attribute name="id" type="xs:int" use="required"/>
          <xs:attribute name="after" type="xs:int"/>
        </xs:complexType>
      </xs:element>
      <xs:element name="total" type="xs:int"/>
    </xs:sequence></xs:complexType>
    <xs:key name="ids"><xs:selector xpath="entry"/><xs:field xpath="@id"/></xs:key>
    <xs:keyref name="links" refer="ids"><xs:selector xpath="entry"/><xs:field xpath="@after"/></xs:keyref>
  </xs:element>`);

const inputs = [path.join(folderWith({ 'ledger.xsd': LEDGER }), 'ledger.xsd')];
const { validator } = await compileValidator({ inputs }, new Diagnostics());

/** Several windows long. `changes` replaces entries by their numbers, and entry n is on line n + 1. */
function ledger(changes = {}, end = '<total>1</total></ledger>') {
  const entry = (id) => `<entry id="${id}"><note>é > <![CDATA[<b>]]><!-- > --></note><sum>1</sum></entry>`;
  const entries = Array.from({ length: 30_000 }, (_, i) => changes[i + 1] ?? entry(i + 1));
  return Buffer.from(`<ledger>\n${entries.join('\r\n')}\n${end}`);
}

function* chunks(bytes) {
  for (let at = 0; at < bytes.length; at += 65_521) yield bytes.subarray(at, at + 65_521);
}

const summary = (issues) => issues.map(({ code, line, path }) => `${code} ${line} ${path}`);

test('a sound document in chunks has no issues', () => {
  expect(validator(chunks(ledger()))).toEqual([]);
});

test('chunks give the issues that the whole document gives, at the same places', () => {
  const bytes = ledger(
    {
      2: '<entry id="2" after="0"><note/><sum>1</sum></entry>',
      15_000: '<entry id="15000"><note/><sum>x</sum></entry>',
      20_000: '<entry id="20000"><note/></entry>',
      29_000: '<entry id="1"><note/><sum>1</sum></entry>',
    },
    '</ledger>',
  );
  const issues = validator(chunks(bytes));
  expect(summary(issues)).toEqual(
    expect.arrayContaining([
      'invalid-value 15001 /ledger/entry[15000]/sum',
      'duplicate-key 29001 /ledger/entry[29000]',
    ]),
  );
  expect(issues).toHaveLength(5);
  expect(issues).toEqual(validator(bytes));
});

test('a document that breaks off, or has a bad byte, is told so on the right line', () => {
  expect(validator(chunks(ledger({}, '<total>1')))).toMatchObject([{ code: 'malformed-xml', line: 30_002 }]);
  const bytes = ledger({ 25_000: '<entry id="25000"><note>~</note><sum>1</sum></entry>' });
  bytes[bytes.indexOf('~')] = 0xff;
  expect(validator(chunks(bytes))).toMatchObject([{ code: 'bad-encoding', line: 25_001 }]);
});
