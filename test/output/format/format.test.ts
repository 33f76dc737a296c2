import * as prettier from 'prettier';
import { expect, test } from 'vitest';
import { Diagnostics } from '../../../src/common/diagnostics.js';
import { formatFiles } from '../../../src/output/format/format.js';
import { cutIntoPieces } from '../../../src/output/format/pieces.js';
import { ORDER, project } from '../../cli/project.js';
import { ROOT, runNode, schema } from '../../support/index.js';

const range = (length) => Array.from({ length }, (_, i) => i);

/** Types that inherit a sequence with a choice in it, and so repeat their statements. */
const FAMILY = schema(
  `<xs:complexType name="Base"><xs:sequence>
    ${range(12)
      .map((i) => `<xs:element name="aFieldWhoseNameMakesTheLineLong${i}" type="xs:int" minOccurs="0"/>`)
      .join('')}
    <xs:choice><xs:element name="a" type="xs:int"/>
      <xs:sequence><xs:element name="b" type="xs:int"/><xs:element name="c" type="xs:int"/></xs:sequence></xs:choice>
  </xs:sequence></xs:complexType>` +
    range(45)
      .map(
        (i) => `<xs:complexType name="T${i}"><xs:complexContent><xs:extension base="Base">
          <xs:attribute name="own${i}" default="it's"/></xs:extension></xs:complexContent></xs:complexType>`,
      )
      .join(''),
);

test("output, large files included, is what the user's prettier and editorconfig give", async () => {
  const app = project({
    'in.xsd': FAMILY,
    '.editorconfig': 'root = true\n[*]\nindent_style = tab\nend_of_line = crlf\n',
    '.prettierrc': { semi: false, overrides: [{ files: 'index.ts', options: { printWidth: 40 } }] },
  });
  await app.run('in.xsd', '-o', 'raw', '--runtime', 'package');
  await app.runExactly('in.xsd', '-o', 'out', '--runtime', 'package');
  const raw = [...app.contents('raw')].filter(([name]) => name.endsWith('.ts'));
  expect(Math.max(...raw.map(([, text]) => text.length))).toBeGreaterThan(100_000);
  for (const [name, text] of raw) {
    const filepath = app.at(`out/${name}`);
    const options = { ...(await prettier.resolveConfig(filepath, { editorconfig: true })), filepath };
    expect(app.read(`out/${name}`), name).toBe(await prettier.format(text, options));
  }
});

test('a repeated statement is formatted once, and the pieces join to what the whole gives', async () => {
  const body = '  const a = f("x",1);\n  if (a) g( );\n  else h( );\n\n  if (a) {\n    g( );\n  }\n  return  a;\n';
  const text = `import {f} from "f";\n\n${range(900)
    .map((i) => `/** ${i} */\nexport function f${i}() {\n${body}}\n`)
    .join('\n')}`;
  const { texts, join } = cutIntoPieces(text);
  expect(texts.join('').split('f("x",1)')).toHaveLength(2);
  const format = (piece) => prettier.format(piece, { parser: 'babel-ts', singleQuote: true });
  expect(join(await Promise.all(texts.map(format)))).toBe(await format(text));
});

test.each([{}, { useTabs: true, semi: false, printWidth: 40 }, { tabWidth: 4, trailingComma: 'none' }])(
  'names of one length share a shape, and keep their own letters and comments: %o',
  async (options) => {
    const names = range(300).map((i) => `Named${String(i).padStart(3 + (i % 3) * 20, '0')}`);
    const text = names
      .map(
        (name) => `/**\n * About ${name}.\n *\n * It's "quoted".\n */\nexport class ${name} {
  /** Holds ${name}. */\n  declare field${name}?: ${name} | undefined;\n  declare short: 'a "${name}"';\n
  constructor(init: ${name}) {\n    this.field${name} = init.field${name};\n    this.short = init.short;\n  }\n}\n`,
      )
      .join('\n');
    const { texts, join } = cutIntoPieces(text);
    expect(texts.join('').length).toBeLessThan(text.length / 50);
    const format = (piece) => prettier.format(piece, { parser: 'babel-ts', ...options });
    expect(join(await Promise.all(texts.map(format)))).toBe(await format(text));
  },
);

test('text that looks like a boundary stays as it is', async () => {
  const text = `export const text = \`\n${'a;\n\nexport function f() {\n  g( );\n}\n'.repeat(4000)}\`;\n`;
  const files = await formatFiles(new Map([['a.ts', text]]), project().cwd, new Diagnostics());
  expect(files.get('a.ts')).toBe(text);
});

test('threads give the same result', async () => {
  const app = project({
    'run.js': `import { formatInThreads } from ${JSON.stringify(new URL('dist/src/output/format/pool.js', `file://${ROOT}`))};
      import os from 'node:os'; import { syncBuiltinESMExports } from 'node:module';
      os.availableParallelism = () => 2; syncBuiltinESMExports();
      const tasks = ['a( 1 )', 'b( 2 )', 'c('].map((code) => ({ text: code + ' '.repeat(400_000), options: { parser: 'babel-ts' } }));
      const results = []; await formatInThreads('prettier', tasks, (_task, text) => results.push(text));
      console.log(JSON.stringify(results.sort()));`,
  });
  expect(JSON.parse((await runNode(['run.js'], { cwd: app.cwd })).stdout)).toEqual(['a(1);\n', 'b(2);\n']);
});

test("the project's own prettier is the one that is used", async () => {
  const app = project({
    'order.xsd': ORDER,
    'node_modules/prettier/package.json': { name: 'prettier', version: '3.0.0' },
    'node_modules/prettier/index.js':
      'module.exports = { format: (text) => `${text}// theirs\\n`, resolveConfig() {}, clearConfigCache() {} };',
  });
  await app.runExactly('order.xsd');
  expect(app.read('generated/order/index.ts')).toMatch(/\/\/ theirs\n$/);
});

test.each([['{ "semi": '], ['{ "plugins": ["./no-such-plugin.js"] }']])(
  'the config %s gets a clear error',
  async (text) => {
    const app = project({ 'order.xsd': ORDER, '.prettierrc.json': text });
    const { status, stderr } = await app.runExactly('order.xsd');
    expect(stderr).toMatch(/^generated\/order: error: Prettier cannot format the output: .*\n.*--no-format\.\n$/);
    expect([status, app.has('generated')]).toEqual([1, false]);
  },
);
