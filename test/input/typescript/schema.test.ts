import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderWith, loadModule, ROOT, runCli } from '../../support/index.js';
import { compileModel, roundTripper } from './support.js';

const SHOP = `
  /** An order & <more>. */
  export class Order { /** @xmlAttribute */ id = 0n; lines: Line[] = []; note?: string | null }
  export abstract class Line { state: 'open' | 'shut' = 'open' }
  export class Gift extends Line {}
  export interface Other { name: string }
  /** @xmlIgnore */
  export class Service { run: () => void = () => {} }
  export type Handler = () => void;
  export type Name = string;
`;

const SPACES = `
  /** @xmlRoot purchase-order @xmlNamespace "urn:orders" - what we sell */
  export interface Order {
    /** @xmlAttribute @xmlNamespace urn:orders */ id: string;
    /** @xmlAttribute @xmlNamespace urn:meta m */ source: string;
    to: Address;
    line: Line;
    /** @xmlNamespace urn:meta */ stamp: number | null;
    /** @xmlNamespace */ bare: string;
  }
  /** @xmlNamespace urn:places p @xmlType PostalAddress */
  export interface Address { city: string }
  export interface Line { sku: string }
`;

describe('xsd-ts schema', () => {
  it('prints the schema of the selected types and of what they reach', async () => {
    const { stdout } = await runCli(['schema', 'shop.ts', '--type', 'Order'], { cwd: folderWith({ 'shop.ts': SHOP }) });
    expect(stdout.split('\n').slice(2).join('').replace(/ {2,}/g, '')).toBe(
      '<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="Order" type="Order"/>' +
        '<xs:complexType name="Order"><xs:annotation><xs:documentation>An order &amp; &lt;more&gt;.</xs:documentation></xs:annotation>' +
        '<xs:sequence><xs:element name="lines" type="Line" minOccurs="0" maxOccurs="unbounded"/>' +
        '<xs:element name="note" type="xs:string" nillable="true" minOccurs="0"/></xs:sequence>' +
        '<xs:attribute name="id" type="xs:integer" use="required"/></xs:complexType>' +
        '<xs:complexType name="Line" abstract="true"><xs:sequence><xs:element name="state" type="LineState"/></xs:sequence></xs:complexType>' +
        '<xs:complexType name="Gift"><xs:complexContent><xs:extension base="Line"/></xs:complexContent></xs:complexType>' +
        '<xs:simpleType name="LineState"><xs:restriction base="xs:string"><xs:enumeration value="open"/><xs:enumeration value="shut"/>' +
        '</xs:restriction></xs:simpleType></xs:schema>',
    );
  }, 60_000);

  it("writes a file for each namespace, and takes xsd.exe's switches", async () => {
    const cwd = folderWith({ 'shop.ts': SPACES });
    expect((await runCli(['schema', 'shop.ts', '/t:Shop.Ord*', '/O:out'], { cwd })).status).toBe(0);
    expect(readdirSync(path.join(cwd, 'out')).sort()).toEqual(['shop-m.xsd', 'shop-p.xsd', 'shop.xsd']);
  }, 60_000);

  it('refuses what is not TypeScript', async () => {
    const { status, stderr } = await runCli(['schema', 'a.xml'], { cwd: folderWith({ 'a.xml': '<a/>' }) });
    expect([status, stderr]).toEqual([1, expect.stringContaining('This file is not TypeScript')]);
  }, 60_000);
});

describe('the model', () => {
  it('has a root for each exported type that is data', async () => {
    const { xsd } = await compileModel(SHOP);
    expect([...xsd.matchAll(/^ {2}<xs:element name="(\w+)"/gm)].map(([, name]) => name)).toEqual([
      'Order',
      'Other',
      'Line',
      'Gift',
    ]);
  }, 60_000);

  it('puts types and members in namespaces', async () => {
    const model = await compileModel(SPACES);
    const order = { id: '1', source: 's', to: { city: 'c' }, line: { sku: 'k' }, stamp: 2, bare: 'b' };
    const xml = (await roundTripper(model))('PurchaseOrder', order);
    const outline = ({ namespace, local, children }) => [
      `${namespace} ${local}`,
      ...children.filter((child) => child.local).flatMap(outline),
    ];
    const tree = model.parseMarkup(xml);
    expect(outline(tree)).toEqual([
      'urn:orders purchase-order',
      'urn:orders to',
      'urn:places city',
      'urn:orders line',
      'urn:orders sku',
      'urn:meta stamp',
      ' bare',
    ]);
    expect(tree.attributes.map(({ namespace }) => namespace)).toEqual(['urn:orders', 'urn:meta']);
    expect(xml).toContain('<p:city>');
    expect(model.schemas['model-p.xsd']).toContain('<xs:complexType name="PostalAddress">');
    expect(model.readAddress).toBeTypeOf('function');
  }, 60_000);

  it('follows path aliases and re-exports, and keeps names that the runtime has too', async () => {
    const model = await compileModel({
      'model.ts': `export type { Error } from '@/parts'; export * from './src/more.js';`,
      'src/parts.ts': `export class Error { at = new Date(0) }`,
      'src/more.ts': `export class Document { /** @xmlAttribute */ n = 1 } export interface Issue { Set: Set<string> }`,
      'tsconfig.json': '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
    });
    expect(model.parseError('<Error><at>2020-01-01T00:00:00Z</at></Error>')).toBeInstanceOf(model.Error);
    expect(model.parseDocumentElement('<Document n="2"/>').n).toBe(2);
  }, 60_000);
});

describe('samples/code-first', () => {
  it('lends the films of its library', async () => {
    const read = (name) => readFileSync(path.join(ROOT, 'samples/code-first', name), 'utf8');
    const cwd = folderWith({ 'library.ts': read('library.ts'), 'usage.ts': read('usage.ts') });
    const { stdout } = await runCli(['library.ts', '-o', 'generated', '--no-format'], { cwd });
    expect(stdout).toContain('parseLibrary');
    const xml = loadModule(path.join(cwd, 'usage.ts')).lendFilms(read('library.xml'), new Date('2025-03-01'));
    const loans =
      '<loans>\n    <entry>\n      <key>f1</key>\n      <value>2025-03-08T00:00:00Z</value>\n    </entry>\n  </loans>';
    expect(xml).toBe(read('library.xml').replace('<loans/>', loans));
  }, 60_000);
});
