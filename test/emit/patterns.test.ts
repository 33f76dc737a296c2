import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { compile, errorOf, schema, typeErrors } from '../support/index.js';

const typed = (name, pattern) => `<xs:element name="${name.toLowerCase()}" type="${name}"/>
  <xs:simpleType name="${name}"><xs:restriction base="xs:string"><xs:pattern value="${pattern}"/></xs:restriction></xs:simpleType>`;
const api = await compile(
  schema(`${typed('Path', "\\w+/'\\d\\\\")}${typed('Words', '(\\w+ ?)+')}${typed('Code', '[A-Z]\\d')}
    <xs:complexType name="RegExp"><xs:attribute name="flags" type="xs:string"/></xs:complexType>`),
);

test('a pattern with a large Unicode category is no literal, which the engine would check on loading', () => {
  const code = readFileSync(`${api.outDir}/schema/codecs.ts`, 'utf8');
  expect(code).toContain('/^[A-Z]\\p{Nd}$/u');
  expect(code).not.toMatch(/[^\\]\\p\{L/);
});

test('it checks values all the same, beside a class named RegExp', async () => {
  expect(api.parsePath(api.serializePath("été/'٣\\"))).toBe("été/'٣\\");
  expect(api.parseWords('<words>día uno</words>')).toBe('día uno');
  expect(errorOf(() => api.serializePath("a.b/'3\\")).code).toBe('facet-violation');
  expect(errorOf(() => api.parseWords(`<words>${'a'.repeat(99)}!</words>`)).code).toBe('facet-violation');
  expect(await typeErrors(api.outDir)).toEqual([]);
});
