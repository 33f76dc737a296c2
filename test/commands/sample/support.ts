import path from 'node:path';
import { expect } from 'vitest';
import { Diagnostics } from '../../../src/common/diagnostics.js';
import { load } from '../../../src/pipeline.js';
import { Sampler } from '../../../src/commands/sample/index.js';
import { compile, folderWith } from '../../support/index.js';

export const element = (name, content, more = '', attributes = '') =>
  `<xs:element name="${name}" ${attributes}><xs:complexType>${content}</xs:complexType>${more}</xs:element>`;
export const leaf = (name, type = 'xs:string', more = '') => `<xs:element name="${name}" type="${type}" ${more}/>`;
export const attribute = (name, type = 'xs:string', more = '') =>
  `<xs:attribute name="${name}" type="${type}" ${more}/>`;
export const sequence = (...parts) => `<xs:sequence>${parts.join('')}</xs:sequence>`;
export const OPTIONAL = 'minOccurs="0"';
export const REQUIRED = 'use="required"';
export const times = (count) => `minOccurs="${count}" maxOccurs="${count}"`;

/** The document, on one line and with no XML declaration, and what was reported. */
export async function sample(xsd, options = {}) {
  const inputs = [path.join(folderWith({ 'schema.xsd': xsd }), 'schema.xsd')];
  const diagnostics = new Diagnostics();
  const { schema } = await load({ inputs }, diagnostics);
  const xml = new Sampler(schema).sample({ element: 'r', ...options }, diagnostics);
  return { xml: xml?.replace(/^<\?xml.*|\n */g, ''), diagnostics: diagnostics.all };
}

/** The minimal and the full <r>. Generated code must find both valid, and write back the values that it read. */
export async function validSamples(xsd) {
  const api = await compile(xsd);
  const documents = [];
  for (const full of [false, true]) {
    const { xml, diagnostics } = await sample(xsd, { full });
    expect(diagnostics).toEqual([]);
    expect(api.validateDocument(xml), xml).toEqual([]);
    const { value } = api.parseDocument(xml);
    expect(api.parseR(api.serializeR(value))).toEqual(value);
    documents.push(xml);
  }
  return documents;
}
