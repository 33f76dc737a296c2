import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, test, vi } from 'vitest';
import { joinTemplates } from '../../src/emit/runtime/join.js';
import { compile, ROOT, schema } from '../support/index.js';

const join = (templates) => Object.fromEntries(joinTemplates(Object.entries(templates)));

test('modules are joined in the order in which they run, and only what is needed outside is exported', () => {
  const joined = join({
    'a.ts': "import { b, c } from './b.js';\n\n/** Kept. */\nexport const a = b + c;\n",
    'b.ts': 'export const b = 1;\nexport const c = 2;\n',
    'index.ts': "export { a } from './a.js';\n",
    'json/d.ts': "import { c } from '../b.js';\n\nexport const d = c;\n",
    'json/index.ts': "export * from './d.js';\n",
  });
  expect(Object.keys(joined)).toEqual(['index.ts', 'json/index.ts']);
  expect(joined['index.ts']).toMatch(/\nconst b = 1;\nexport const c = 2;[^]*Kept\. \*\/\nexport const a = b \+ c;/);
  expect(joined['json/index.ts']).toMatch(/import \{\s+c,\s+\} from '\.\.\/index\.js';[^]*export const d = c;/);
});

test('a name that two modules declare is refused', () => {
  expect(() => join({ 'index.ts': '', 'a.ts': 'const x = 1;', 'b.ts': 'type x = 2;' })).toThrow(
    'Rename "x" in templates/b.ts: templates/a.ts has it',
  );
});

test('a declared field goes to an interface', () => {
  const text = 'export class A<T> {\n  declare private readonly a: T;\n  b = 1;\n}\n';
  expect(join({ 'index.ts': '', 'a.ts': text })['index.ts']).toMatch(
    /class A<T> \{\n {2}b = 1;\n\}[^]*export interface A<T> \{\n {2}a: T;\n\}/,
  );
});

test('the output runs where the text codecs are hidden, and BigInt is a name in the schema', async () => {
  const body = `<xs:element name="a" type="BigInt"/><xs:simpleType name="BigInt"><xs:restriction base="xs:integer">
    <xs:enumeration value="-1"/><xs:enumeration value="9007199254740993"/></xs:restriction></xs:simpleType>`;
  const { parseA, serializeA, outDir } = await compile(schema(body));
  expect(readdirSync(`${outDir}/runtime`)).toEqual(['index.ts', 'node']);
  vi.stubGlobal('TextEncoder', undefined).stubGlobal('TextDecoder', undefined);
  try {
    expect(parseA(serializeA(9007199254740993n, { encoding: 'UTF-8' }))).toBe(9007199254740993n);
  } finally {
    vi.unstubAllGlobals();
  }
});

test('a program that reads and writes a purchase order is at most 31 KB, bundled and gzipped', async () => {
  const { outDir } = await compile(readFileSync(`${ROOT}/samples/purchase-order/purchase-order.xsd`, 'utf8'));
  const stdin = {
    contents: "export { parsePurchaseOrder, serializePurchaseOrder } from './index.ts';",
    resolveDir: outDir,
  };
  const [bundle] = buildSync({
    stdin,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2022',
    write: false,
  }).outputFiles;
  expect(bundle.text).toContain('urn:example:orders');
  expect(gzipSync(bundle.contents).length / 1024).toBeLessThanOrEqual(31);
});
