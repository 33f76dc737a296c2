import path from 'node:path';
import { expect, test } from 'vitest';
import { likelyRoots } from '../../src/bind/likely-roots.js';
import { Diagnostics } from '../../src/common/diagnostics.js';
import { load } from '../../src/pipeline.js';
import { folderWith, schema } from '../support/index.js';

const sequence = (names) =>
  `<xs:sequence>${names.map((name) => (name.startsWith('@') ? `<xs:element ref="${name.slice(1)}" minOccurs="0"/>` : `<xs:element name="${name}" type="xs:int"/>`)).join('')}</xs:sequence>`;
const element = (name, ...children) =>
  `<xs:element name="${name}"><xs:complexType>${sequence(children)}</xs:complexType></xs:element>`;
const WIDE = element('wide', 'a', 'b', 'c');

test.each([
  [
    'a concrete type',
    `<xs:element name="part" type="T"/><xs:complexType name="T" abstract="true">${sequence(['a', 'b'])}</xs:complexType>${element('root', 'a')}`,
  ],
  ["the named file's own", `<xs:include schemaLocation="wide.xsd"/>${element('root', 'a')}`],
  ['one that holds itself', `<xs:element name="note" type="xs:string"/>${element('root', '@root')}`],
  ['the one that reaches most', WIDE + element('root', '@one') + element('one', '@two') + element('two', 'a')],
])('the likeliest root is %s', async (_, body) => {
  const folder = folderWith({ 'a.xsd': schema(body), 'wide.xsd': schema(WIDE) });
  const loaded = await load({ inputs: [path.join(folder, 'a.xsd')] }, new Diagnostics());
  expect(likelyRoots(loaded.schema)[0].element.name.local).toBe('root');
});
