import { describe, expect, test } from 'vitest';
import { runCli, schema } from '../support/index.js';
import { declaring, ORDER, ORDER_XML, project } from './project.js';

const CONFIG = 'xsd-ts.config.json';
const RENAMED = { types: { Order: { fields: { OrderID: { name: 'key' } } } } };

describe('a config', () => {
  test('has all its targets built, with shared options, and paths that start from the file', async () => {
    const app = project({
      'a [1]/schemas/order.xsd': ORDER,
      'a [1]/notes/note.xsd': declaring('note'),
      'a [1]/money.ts': 'export type Cents = number; export const read = (t) => t * 100, show = (c) => `${c / 100}`;',
      [`a [1]/${CONFIG}`]: {
        integer: 'number',
        overrides: RENAMED,
        targets: [
          {
            inputs: ['schemas/*.xsd'],
            outDir: 'src/order',
            overrides: {
              types: {
                'xs:decimal': { convert: { module: './money.ts', type: 'Cents', parse: 'read', format: 'show' } },
              },
            },
          },
          { inputs: ['schemas'], integer: 'bigint' },
        ],
      },
    });
    expect(await app.run('--config', `a [1]/${CONFIG}`)).toMatchObject({ status: 0, stderr: '' });
    expect(app.load('a [1]/src/order').parseOrder(ORDER_XML)).toMatchObject({ key: 7, price: 150 });
    expect([...app.contents('a [1]/src').values()].join('')).toContain("from '../../../money.js'");
    expect(app.load('a [1]/generated/schemas').parseOrder(ORDER_XML)).toMatchObject({ key: 7n, price: '1.50' });
  });

  test('may be one target, have comments and be UTF-16; it is found from below, and flags win over it', async () => {
    const text = '\uFEFF{ // ours\n "inputs": ["order.xsd"], "integer": "number", "decimal": "number", }';
    const app = project({ 'order.xsd': ORDER, 'src/.keep': '', [CONFIG]: Buffer.from(text, 'utf16le') });
    await runCli(['--decimal', 'string', '--no-format'], { cwd: app.at('src') });
    expect(app.load('generated/order').parseOrder(ORDER_XML)).toMatchObject({ orderId: 7, price: '1.50' });
  });

  test('builds TypeScript models, which take no overrides, against the runtime in the package', async () => {
    const target = { inputs: ['model.ts'], types: ['Note'], runtime: 'package' };
    const app = project({ 'model.ts': 'export interface Note { text: string }', [CONFIG]: { targets: [target] } });
    expect(await app.run()).toMatchObject({ status: 0, stderr: '' });
    expect([...app.contents('generated/model').values()].join('')).toContain("from 'xsd-ts/runtime");
  });

  test('goes on after a target that fails, and exits 1', async () => {
    const targets = [{ inputs: ['broken.xsd'] }, { inputs: ['order.xsd'] }];
    const app = project({ 'order.xsd': ORDER, 'broken.xsd': schema('<xs:element/>'), [CONFIG]: { targets } });
    expect((await app.run()).status).toBe(1);
    expect([app.has('generated/broken'), app.has('generated/order/index.ts')]).toEqual([false, true]);
  });

  test('has all its faults reported in their places', async () => {
    const text = `{
  "out-dir": "x",
  "targets": [
    { "inputs": "order.xsd", "date": "date" },
    { "overrides": { "types": { "Order": { "feilds": {} } } } }
  ]
}`;
    const { status, stderr } = await project({ [CONFIG]: text }).run();
    expect(status).toBe(2);
    expect(stderr.split('\n').filter((line) => line.startsWith(CONFIG))).toEqual([
      `${CONFIG}:2:3: error: Unknown key "out-dir" in the options`,
      `${CONFIG}:4:17: error: Found "order.xsd" for targets[0].inputs, expected an array`,
      `${CONFIG}:4:38: error: Found "date" for targets[0].date, expected "string" or "Date"`,
      `${CONFIG}:5:5: error: The key "inputs" is missing from targets[1]`,
      `${CONFIG}:5:44: error: Unknown key "feilds" in targets[1].overrides.types.Order`,
    ]);
    expect(stderr).toContain('Did you mean "outDir"?');
    expect(stderr).toContain('Did you mean "fields"?');
  });

  test.each([
    ['{\n "inputs": ["a"]\n "strict": true }', ':3:2: error: This is not valid JSON: comma expected'],
    ['', ':1:1: error: This is not valid JSON: value expected'],
    ['null', ':1:1: error: Found null for the options, expected an object'],
    ['{ "strict": true, "strict": false }', ':1:19: error: The key "strict" is given twice'],
    ['{ "outDir": "x", "targets": [] }', ':1:3: error: Targets cannot share "outDir"'],
    ['{ "targets": [{ "inputs": ["a/x.xsd"] }, { "inputs": ["b/x.xsd"] }] }', ':1:42: error: Two targets would write'],
  ])('%j is refused', async (text, message) => {
    const expected = { status: 2, stderr: expect.stringContaining(CONFIG + message) };
    expect(await project({ [CONFIG]: text }).run()).toMatchObject(expected);
  });

  test('has an override that matches nothing pointed out', async () => {
    const text = '{ "inputs": ["order.xsd"], "overrides": { "types": {\n  "Ordr": { "name": "X" } } } }';
    const { status, stderr } = await project({ 'order.xsd': ORDER, [CONFIG]: text }).run();
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^xsd-ts\.config\.json:2:3: error: .*"Ordr"/)]);
  });
});

describe('inputs on the command line, beside a config', () => {
  const files = {
    'order.xsd': ORDER,
    'copy.xsd': ORDER,
    'note.xsd': declaring('note'),
    [CONFIG]: {
      integer: 'number',
      targets: [{ inputs: ['order.xsd'], outDir: 'src/order', overrides: RENAMED }, { inputs: ['note.xsd'] }],
    },
  };

  test('pick the target that has them', async () => {
    const app = project(files);
    await app.run('./order.xsd');
    expect(app.load('src/order').parseOrder(ORDER_XML).key).toBe(7);
    expect(app.has('generated')).toBe(false);
  });

  test('get only the general options where no target has them, and none with --no-config', async () => {
    const app = project(files);
    expect((await app.run('copy.xsd')).stdout).toContain('No target of xsd-ts.config.json has these inputs');
    expect(app.load('generated/copy').parseOrder(ORDER_XML).orderId).toBe(7);
    await app.run('order.xsd', '--no-config');
    expect(app.load('generated/order').parseOrder(ORDER_XML).orderId).toBe(7n);
  });

  test('get all of a config that names no inputs', async () => {
    const app = project({ 'order.xsd': ORDER, [CONFIG]: { outDir: 'out', overrides: RENAMED } });
    await app.run('order.xsd');
    expect(app.load('out').parseOrder(ORDER_XML).key).toBe(7n);
  });

  test('replace those of the only target of a config that is named', async () => {
    const app = project({ 'copy.xsd': ORDER, 'x.json': { inputs: ['order.xsd'], outDir: 'out', overrides: RENAMED } });
    await app.run('copy.xsd', '--config', 'x.json');
    expect(app.load('out').parseOrder(ORDER_XML).key).toBe(7n);
  });

  test('are needed for --out-dir where there are several targets', async () => {
    expect(await project(files).run('-o', 'x')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('several'),
    });
  });
});

describe('init', () => {
  test('finds the schemas, and writes a config that builds and is never overwritten', async () => {
    const app = project({
      'order.xsd': ORDER,
      'vendor/a.xsd': declaring('a'),
      'vendor/common/b.xsd': declaring('b'),
      'node_modules/x/c.xsd': declaring('c'),
    });
    await app.runExactly('init');
    expect(JSON.parse(app.read(CONFIG))).toEqual({
      $schema: './node_modules/xsd-ts/config.schema.json',
      targets: [
        { inputs: ['order.xsd'], outDir: 'generated/order', exact: true },
        { inputs: ['vendor'], outDir: 'generated/vendor', exact: true },
      ],
    });
    await app.run();
    expect(app.load('generated/vendor').parseB('<b>1</b>')).toBe('1');
    const before = app.read(CONFIG);
    expect((await app.runExactly('init', 'other.xsd')).status).toBe(2);
    expect(app.read(CONFIG)).toBe(before);
  });

  test('leaves the types of an earlier output as they are', async () => {
    const app = project({ 'order.xsd': ORDER });
    await app.run('order.xsd');
    await app.runExactly('init', 'order.xsd');
    expect(JSON.parse(app.read(CONFIG)).targets).toEqual([{ inputs: ['order.xsd'], outDir: 'generated/order' }]);
  });

  test('records the inputs and flags that it is given', async () => {
    const app = project();
    await app.runExactly(...'init order.xsd -o src/xml --element order --date Date --no-format'.split(' '));
    expect(JSON.parse(app.read(CONFIG)).targets).toEqual([
      { inputs: ['order.xsd'], outDir: 'src/xml', exact: true, elements: ['order'], date: 'Date', format: false },
    ]);
  });
});
