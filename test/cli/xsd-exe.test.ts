import path from 'node:path';
import { Command } from 'commander';
import { describe, expect, it } from 'vitest';
import { UsageError } from '../../src/cli/report.js';
import { translateXsdExeArguments } from '../../src/cli/xsd-exe/index.js';
import { errorOf, folderWith, loadModule, runCli, schema } from '../support/index.js';

const program = new Command().option('-o, --out-dir <folder>').option('--strict');
program.command('infer').option('-o, --out <file>');
const translate = (line) => translateXsdExeArguments(line.split(' '), program).join(' ');

function parameters(body, attributes = '') {
  const text = `<xsd xmlns="http://microsoft.com/dotnet/tools/xsd/" ${attributes}>\n${body}</xsd>`;
  return path.join(folderWith({ 'p.xml': text }), 'p.xml');
}

describe("xsd.exe's switches", () => {
  it.each([
    ['a.xsd /c', 'a.xsd'],
    ['/CLASSES /nologo /F /fields /Order -nologo -c /l:TS a.xsd', 'a.xsd'],
    ['a.xsd /o:out', '--out-dir=out a.xsd'],
    ['a.xsd /OutputDir:/tmp/Out', '--out-dir=/tmp/Out a.xsd'],
    ['a.xsd -out:C:\\out', '--out-dir=C:\\out a.xsd'],
    ['a.xsd /e:a /Element:B', '--element=a --element=B a.xsd'],
    ['a.xsd /e:a /u:http://x/y', '--element={http://x/y}a a.xsd'],
    ['a.xsd /URI:urn:x', '--element={urn:x}* a.xsd'],
    ['a.xsd /n:Acme.Orders', '--namespace=Acme.Orders a.xsd'],
    ['m.ts /t:Acme.Order /type:Line*', '--type=Order --type=Line* m.ts'],
    ['/?', '--help'],
    ['/HELP', '--help'],
    ['infer a.xml /o:out', 'infer --out=out/ a.xml'],
    ['--strict /c a.xsd', '--strict a.xsd'],
  ])('reads %s', (line, expected) => expect(translate(line)).toBe(expected));

  it.each([
    '/c/schemas/a.xsd',
    '/tmp/x /d/a.xsd /e.xsd /order.xsd /c:/a.xsd /opt',
    'a.xsd -o /d',
    'a.xsd -- /c',
    '-o out.dll',
  ])('leaves the paths in %s', (line) => expect(translate(line)).toBe(line));

  it.each([
    ['/d', /^\/d makes an ADO.NET DataSet.*; use \/classes/],
    ['/DataSet', /^\/DataSet makes/],
    ['/edb', /INotifyPropertyChanged.*; .*use/],
    ['/enableLinqDataSet', /LINQ.*; use/],
    ['/l:CS', /language CS.*; leave it out/],
    ['/language:js', /--emit js/],
    ['old.XDR', /XML-Data Reduced.*; convert/],
    ['app.dll', /assembly.*xsd-ts schema/],
    ['/e:', /needs a value, as in \/e:element/],
  ])('says why %s does not apply', (line, message) => {
    const error = errorOf(() => translate(`a.xsd ${line}`));
    expect(error).toBeInstanceOf(UsageError);
    expect(error.message).toMatch(message);
  });
});

describe('a parameter file', () => {
  it('stands for switches and inputs', () => {
    const classes =
      '<generateClasses namespace="N" uri="urn:x" options="properties order"><schema>s\\a.xsd</schema><element>e</element></generateClasses>';
    expect(translateXsdExeArguments([`/p:${parameters(classes, 'output="o" nologo="true" help="false"')}`])).toEqual([
      '--out-dir=o',
      '--element={urn:x}e',
      '--namespace=N',
      path.join('s', 'a.xsd'),
    ]);
    const schemas = parameters('<generateSchemas><type>T</type></generateSchemas>').replace(/\.xml$/, '');
    expect(translateXsdExeArguments([`/parameters:${schemas}`, 'm.ts'])).toEqual(['--type=T', 'm.ts']);
  });

  it.each([
    ['<generateDataSet/>', /DataSet/],
    ['<generateClasses language="VB"/>', /language VB/],
    ['<generateClasses options="enableDataBinding"/>', /INotifyPropertyChanged/],
    ['<generateSchemas><assembly>a.exe</assembly></generateSchemas>', /assembly/],
    ['<generateClasses><schemaImporterExtensions/></generateClasses>', /overrides/],
    ['<generateClasses colour="red"/>', /has no attribute colour/],
  ])('refuses %s', (body, message) => {
    expect(() => translateXsdExeArguments([`/p:${parameters(body)}`])).toThrow(message);
  });

  it('has its faults reported at their line', () => {
    const { diagnostics } = errorOf(() => translateXsdExeArguments([`/p:${parameters('<classes/>')}`]));
    expect(diagnostics).toMatchObject([{ line: 2, message: expect.stringContaining('Found <classes>') }]);
    expect(() => translateXsdExeArguments(['/p:absent.xml'])).toThrow('there is no such file');
  });
});

describe('the executable', { timeout: 60_000 }, () => {
  it("runs xsd.exe's usual command line", async () => {
    const elements = '<xs:element name="a" type="xs:int"/><xs:element name="b" type="xs:int"/>';
    const cwd = folderWith({ 's.xsd': schema(elements, 'targetNamespace="urn:x"') });
    const args = [
      path.join(cwd, 's.xsd'),
      '/c',
      '/nologo',
      '/O:out',
      '/e:a',
      '/u:urn:x',
      '/n:Acme.Orders',
      '--no-format',
    ];
    expect((await runCli(args, { cwd })).status).toBe(0);
    const { Acme, parseB } = loadModule(path.join(cwd, 'out/index.ts'));
    expect([Acme.Orders.parseA('<a xmlns="urn:x">1</a>'), parseB]).toEqual([1, undefined]);
  });

  it('prints the help for /?, and exits 2 for /d', async () => {
    expect(await runCli(['/?'])).toMatchObject({ status: 0, stdout: expect.stringContaining('Usage') });
    expect(await runCli(['a.xsd', '/d'])).toMatchObject({ status: 2, stderr: expect.stringContaining('DataSet') });
  });
});
