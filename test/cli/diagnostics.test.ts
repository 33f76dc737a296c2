import { expect, test } from 'vitest';
import { formatAsAnnotations, formatAsText } from '../../src/cli/diagnostic-formats.js';
import { runCli, schema } from '../support/index.js';
import { ORDER, project } from './project.js';

const BROKEN = schema(`
  <xs:element name="a" type="Missing"/>
  <xs:element name="b" type="Absent"/>
`);

const AMBIGUOUS = schema(`<xs:element name="a"><xs:complexType><xs:sequence>
  <xs:element name="b" type="xs:string" minOccurs="0"/><xs:element name="b" type="xs:string"/>
</xs:sequence></xs:complexType></xs:element>`);

test('every fault is shown with its place, its line and what to do, and earlier output stays', async () => {
  const app = project();
  await app.run('order.xsd');
  const before = app.contents('generated');
  app.write('order.xsd', BROKEN);
  const { status, stdout, stderr } = await app.run('order.xsd');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr.split('\n')).toEqual([
    expect.stringMatching(/^order\.xsd:2:24: error: .*Missing/),
    '  2 |   <xs:element name="a" type="Missing"/>',
    '    |                        ^',
    expect.stringMatching(/^ {2}[A-Z].*[.?]$/),
    '',
    expect.stringMatching(/^order\.xsd:3:24: error: .*Absent/),
    '  3 |   <xs:element name="b" type="Absent"/>',
    '    |                        ^',
    expect.stringMatching(/^ {2}[A-Z].*[.?]$/),
    '',
    'Found 2 errors.',
    '',
  ]);
  expect(app.contents('generated')).toEqual(before);
});

test('a warning passes, is hidden by --quiet and fails with --strict', async () => {
  const app = project({ 'a.xsd': AMBIGUOUS });
  expect(await app.run('a.xsd', '--strict')).toMatchObject({ status: 1, stderr: expect.stringContaining(': error: ') });
  expect(app.has('generated')).toBe(false);
  expect(await app.run('a.xsd')).toMatchObject({ status: 0, stderr: expect.stringContaining(': warning: ') });
  expect(await app.run('a.xsd', '--quiet')).toEqual({ status: 0, stdout: '', stderr: '' });
});

test('--diagnostics json prints one array and nothing else on stdout', async () => {
  const app = project({ 'order.xsd': ORDER, 'broken.xsd': BROKEN });
  expect((await app.run('order.xsd', '--diagnostics', 'json')).stdout).toBe('[]\n');
  const { status, stdout } = await app.run('broken.xsd', '--diagnostics', 'json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject([
    { severity: 'error', file: 'broken.xsd', line: 2, column: 24, message: expect.stringContaining('Missing') },
    { line: 3 },
  ]);
});

test('--diagnostics github names files from the root of the repository', async () => {
  const app = project({ 'api/a,b.xsd': BROKEN });
  const options = { cwd: app.at('api'), env: { GITHUB_WORKSPACE: app.cwd } };
  const { stdout } = await runCli(['a,b.xsd', '--diagnostics', 'github'], options);
  expect(stdout).toMatch(/^::error file=api\/a%2Cb\.xsd,line=2,col=24,title=xsd-ts::.*Missing.*%0A.*\n::error .*\n$/);
});

test('text from an input cannot start a line or steer the terminal', () => {
  const found = { severity: 'error', file: 'a.xsd', line: 1, column: 1, message: '5%\n::stop', excerpt: '\x1b[2J' };
  expect(formatAsText([found], false)).toBe('a.xsd:1:1: error: 5% ::stop\n  1 |  [2J\n    | ^\n');
  expect(formatAsAnnotations([found])).toBe('::error file=a.xsd,line=1,col=1,title=xsd-ts::5%25%0A::stop\n');
});

test('a long line is cut to the part around the fault', () => {
  const excerpt = `${'a'.repeat(5000)}!${'b'.repeat(300)}`;
  const found = { severity: 'error', file: 'a.xsd', line: 1, column: 5001, message: 'Wrong', excerpt };
  const [, line, caret] = formatAsText([found], false).split('\n');
  expect(line.length).toBeLessThan(160);
  expect(caret.indexOf('^')).toBe(line.indexOf('!'));
});
