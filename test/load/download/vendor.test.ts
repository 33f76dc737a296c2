import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { folderWith, loadModule, runCli, schema } from '../../support/index.js';
import { redirect, serve } from './server.js';

const include = (location) => `<xs:include schemaLocation="${location}"/>`;
const element = (name) => `<xs:element name="${name}" type="xs:int"/>`;
const sha256 = (content) => createHash('sha256').update(content).digest('hex');
const catalog = (entries) => `<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">${entries}</catalog>`;

function snapshot(folder) {
  const names = fs.readdirSync(folder, { recursive: true }).sort();
  const files = names.filter((name) => fs.lstatSync(path.join(folder, name)).isFile());
  return Object.fromEntries(
    files.map((name) => [name.replaceAll(path.sep, '/'), fs.readFileSync(path.join(folder, name), 'utf8')]),
  );
}

async function vendor(args, cwd = folderWith()) {
  const result = await runCli(['vendor', ...args, '-o', 'out'], { cwd });
  const out = path.join(cwd, 'out');
  const files = fs.existsSync(out) ? snapshot(out) : undefined;
  return { ...result, cwd, out, files, manifest: files && JSON.parse(files['xsd-ts.vendor.json'] ?? 'null') };
}

async function build(cwd, args) {
  const { stderr, status } = await runCli([...args, '-o', 'generated', '--no-format'], { cwd });
  expect(status, stderr).toBe(0);
  return loadModule(path.join(cwd, 'generated/index.ts'));
}

describe('downloading', () => {
  test('takes all that is reached, and the folder builds offline after a move', async () => {
    const { url, host, routes, requests } = await serve({
      '/latest': redirect('/v2/order.xsd', 301),
      '/v2/parts/item.xsd': schema(include('../order.xsd#top') + element('item')),
      '/shared?name=a&v=1': schema(element('shared'), 'targetNamespace="urn:shared"'),
      '/root.xsd': schema(element('rooted')),
    });
    routes['/v2/order.xsd'] = schema(
      `${include('parts\\item.xsd')}${include('/root.xsd')}
      <xs:import namespace="urn:shared" schemaLocation='${url}/shared?name=a&amp;v=1'/>
      <xs:annotation><xs:appinfo>${include('example.xsd')}</xs:appinfo></xs:annotation>${element('order')}`,
    );
    const { status, stdout, out, files, manifest } = await vendor([`${url}/latest`]);
    expect(status).toBe(0);
    expect(stdout).toContain(`Vendored 4 files into out. Generate with:\n  xsd-ts ${path.join('out', host, 'v2')}`);
    expect(manifest).toMatchObject({ version: 1, inputs: [`${host}/v2/order.xsd`] });
    expect(manifest.files.map((file) => file.path)).toEqual(Object.keys(files).slice(0, -1));
    for (const file of manifest.files) expect(file.sha256).toBe(sha256(files[file.path]));
    expect(manifest.files).toContainEqual({
      path: `${host}/root.xsd`,
      url: `${url}/root.xsd`,
      sha256: sha256(routes['/root.xsd']),
    });
    expect(manifest.files.find((file) => file.path.endsWith('order.xsd')).originalSha256).toBe(
      sha256(routes['/v2/order.xsd']),
    );

    const elsewhere = folderWith({ 'mine.xsd': schema(include(`${url}/latest`) + element('mine')) });
    fs.renameSync(out, path.join(elsewhere, 'moved here'));
    requests.length = 0;
    const alone = await build(elsewhere, [`moved here/${host}/v2/order.xsd`]);
    expect([alone.parseItem('<item>1</item>'), alone.parseRooted('<rooted>2</rooted>')]).toEqual([1, 2]);
    const byCatalog = await build(elsewhere, ['mine.xsd', '--catalog', 'moved here/catalog.xml']);
    expect(byCatalog.parseDocument('<shared xmlns="urn:shared">3</shared>').value).toBe(3);
    expect(requests).toEqual([]);
  });

  test('follows the imports of a WSDL and of its schemas', async () => {
    const wsdl = (body) => `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/">${body}</definitions>`;
    const { url, host } = await serve({
      '/Shop.svc?wsdl': wsdl('<import namespace="urn:b" location="?wsdl=wsdl0"/>'),
      '/Shop.svc?wsdl=wsdl0': wsdl(`<types>${schema('<xs:import schemaLocation="?xsd=xsd0"/>')}</types>`),
      '/Shop.svc?xsd=xsd0': schema(element('a')),
    });
    const cwd = folderWith();
    await runCli(['vendor', `${url}/Shop.svc?wsdl`], { cwd });
    expect(snapshot(path.join(cwd, 'vendor/Shop', host))).toEqual({
      'Shop.svc.wsdl': wsdl('<import namespace="urn:b" location="Shop.svc_wsdl_wsdl0.wsdl"/>'),
      'Shop.svc_wsdl_wsdl0.wsdl': wsdl(
        `<types>${schema('<xs:import schemaLocation="Shop.svc_xsd_xsd0.xsd"/>')}</types>`,
      ),
      'Shop.svc_xsd_xsd0.xsd': schema(element('a')),
    });
  });

  test('takes a local file, with its local and remote imports, and records no path of this machine', async () => {
    const { url, host } = await serve({ '/r.xsd': schema(element('remote')) });
    const text = `<?xml version="1.0" encoding="UTF-16"?>${schema(include('../my types/b.xsd') + include(`${url}/r.xsd`) + element('é'))}`;
    const cwd = folderWith({
      'xsd/main/a.xsd': Buffer.from(`\uFEFF${text}`, 'utf16le'),
      'xsd/my types/b.xsd': schema(element('b')),
    });
    const { files, manifest } = await vendor(['xsd/main/a.xsd'], cwd);
    expect(Object.keys(files)).toEqual(expect.arrayContaining([`${host}/r.xsd`, 'local/my_types/b.xsd']));
    expect(JSON.stringify(files)).not.toContain(path.basename(cwd));
    fs.rmSync(path.join(cwd, 'xsd'), { recursive: true });
    const { parseDocument } = await build(cwd, [`out/${manifest.inputs[0]}`]);
    expect(['é', 'b', 'remote'].map((name) => parseDocument(`<${name}>1</${name}>`).kind)).toEqual([
      'é',
      'b',
      'remote',
    ]);
  });

  test('takes a file from where a catalog says, and does without one whose namespace is built in', async () => {
    const { url } = await serve({
      '/a.xsd': schema(
        `${include('gone.xsd')}<xs:import namespace="urn:n"/>
        <xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="../xml.xsd"/>`,
      ),
    });
    const cwd = folderWith({
      'catalog.xml': catalog(`<uri name="${url}/gone.xsd" uri="saved.xsd"/><uri name="urn:n" uri="n.xsd"/>`),
      'saved.xsd': schema(element('saved')),
      'n.xsd': schema(element('n'), 'targetNamespace="urn:n"'),
    });
    const { stderr, files, manifest } = await vendor([`${url}/a.xsd`, '--catalog', 'catalog.xml'], cwd);
    expect(stderr).toMatch(/warning.*xml\.xsd: the server answers with status 404/);
    expect(files[manifest.inputs[0]]).toContain(`schemaLocation="${url}/xml.xsd"`);
    const { parseSaved, parseDocument } = await build(cwd, [`out/${manifest.inputs[0]}`]);
    expect([parseSaved('<saved>1</saved>'), parseDocument('<n xmlns="urn:n">2</n>').value]).toEqual([1, 2]);
  });

  test('sends a password to its own origin alone, and records it nowhere', async () => {
    const other = await serve({ '/c.xsd': schema('') });
    const own = await serve({ '/a.xsd': schema(include('b.xsd')), '/b.xsd': redirect(`${other.url}/c.xsd`) });
    const { files, stdout } = await vendor([`${own.url.replace('//', '//me:p%40ss@')}/a.xsd`]);
    const logins = ({ requests }) => requests.map(({ headers }) => headers.authorization);
    expect(logins(own)).toEqual(Array(2).fill(`Basic ${btoa('me:p@ss')}`));
    expect(logins(other)).toEqual([undefined]);
    expect(JSON.stringify(files) + stdout).not.toMatch(/p(%40|@)ss/);
  });
});

describe('a download that fails', () => {
  const endless = (request, response) => response.end(schema(include(`${request.url}x`)));
  const packed = (_request, response) =>
    response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync(schema(' '.repeat(2e6))));
  const cut = (_request, response) => response.writeHead(200).write('<a', () => response.destroy());

  test.each([
    ['a missing import', { '/a': schema(`\n${include('b')}`) }, [], /\/a:2:13.*Cannot download .*\/b: .* status 404/s],
    ['a circle of redirects', { '/a': redirect('/a') }, [], /redirects more than 10 times/],
    ['a silent server', { '/a': () => {} }, ['--timeout', '0.2'], /more than 0.2 s/],
    ['a body that stalls', { '/a': (_, response) => response.write('<') }, ['--timeout', '0.2'], /more than 0.2 s/],
    ['a body that is cut off', { '/a': cut }, [], /broke off/],
    ['too much once decompressed', { '/a': packed }, ['--max-size', '1'], /more than 1 MB/],
    ['imports without end', { '*': endless }, ['--max-files', '5'], /axxxxx: that makes more than 5 files/],
    ['a web page', { '/a': '<!DOCTYPE html><p>Log in' }, [], /is a web page/],
    ['other XML', { '/a': '<error/>' }, [], /holds <error>/],
    ['broken XML', { '/a': '<a>\n</b>' }, [], /\/a:2:/],
  ])('names %s, and writes nothing', async (_, routes, flags, message) => {
    const { url } = await serve(routes);
    const { status, stderr, files } = await vendor([`${url}/a`, ...flags]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect([status, files]).toEqual([1, undefined]);
  });

  test('is wrong usage where a limit is no number', async () => {
    const { status, stderr } = await vendor(['a.xsd', '--timeout', 'soon']);
    expect([status, stderr]).toEqual([2, expect.stringContaining('--timeout takes a number above 0')]);
  });
});

describe('a remote file', () => {
  const withPrivateFile = () => {
    const cwd = folderWith({ 'private.xsd': schema(element('private')), 'mirror/ok.xsd': schema('') });
    return { cwd, file: path.join(cwd, 'private.xsd') };
  };

  test('cannot name a local file, nor redirect to one', async () => {
    const { cwd, file } = withPrivateFile();
    const { href } = pathToFileURL(file);
    const { url } = await serve({ '/a': schema(include(href)), '/b': redirect(href) });
    const [named, redirected] = [await vendor([`${url}/a`], cwd), await vendor([`${url}/b`], cwd)];
    expect(named).toMatchObject({ status: 1, files: undefined, stderr: expect.stringContaining('is a local file') });
    expect(redirected).toMatchObject({ status: 1, stderr: expect.stringContaining('no http or https URL') });
  });

  test('cannot climb out of a folder that a catalog maps', async () => {
    const { cwd } = withPrivateFile();
    const climbs = ['urn:m:../private.xsd', 'urn:m:%2e%2e/private.xsd', 'urn:m:..%252fprivate.xsd'];
    const { url } = await serve({ '/a': schema(['urn:m:ok.xsd', ...climbs].map(include).join('\n')) });
    fs.writeFileSync(path.join(cwd, 'c.xml'), catalog('<rewriteURI uriStartString="urn:m:" rewritePrefix="mirror/"/>'));
    const { status, stderr } = await vendor([`${url}/a`, '--catalog', 'c.xml'], cwd);
    expect([status, stderr.match(/Cannot (find|read)/g).length]).toEqual([1, climbs.length]);
  });

  test('leads to no local file when the folder is built', async () => {
    const { cwd, file } = withPrivateFile();
    const absolute = pathToFileURL(file).pathname;
    const doctype = `<!DOCTYPE xs:schema [<!ENTITY up "../../private.xsd">
      <!ATTLIST xs:redefine schemaLocation CDATA "${absolute}">]>`;
    const { url } = await serve({
      '/a': doctype + schema(`${include('../../private.xsd')}${include(absolute)}${include('&up;')}<xs:redefine/>`),
      '/private.xsd': schema(element('one')),
      [absolute]: schema(element('two')),
    });
    const { manifest } = await vendor([`${url}/a`], cwd);
    const generated = await build(cwd, [`out/${manifest.inputs[0]}`]);
    expect(Object.keys(generated).filter((name) => /^parse(One|Two|Private)$/.test(name))).toEqual([
      'parseOne',
      'parseTwo',
    ]);
  });

  test('cannot steer a file out of the folder, or onto another', async () => {
    const names = ['..%2F..%2F..%2Fup', '..%5C..%5Cup', 'a?/../../../up', 'NUL', '.git/config', 'x'.repeat(400)];
    names.push('same.xsd', 'SAME.xsd', 'same', 'same.xsd/inner', 'deep/'.repeat(200), '%00%zz', '/');
    const { url, host } = await serve({
      '/main': schema(names.map(include).join('')),
      '*': (request, response) => response.end(schema(element(`e${sha256(request.url)}`))),
    });
    const { cwd, files, manifest } = await vendor([`${url}/main`]);
    expect(fs.readdirSync(cwd).sort()).toEqual(['out', 'package.json']);
    const schemas = Object.keys(files).filter((name) => name.startsWith(`${host}/`));
    expect(new Set(schemas.map((name) => name.toLowerCase())).size).toBe(names.length + 1);
    for (const name of schemas) expect(name).toMatch(/^(?:(?!nul\.)[\w-][\w.-]{0,119}(?:\/|$))+$/i);
    const generated = await build(cwd, [`out/${manifest.inputs[0]}`]);
    expect(Object.keys(generated).filter((name) => name.startsWith('parseE'))).toHaveLength(names.length);
  });
});

describe('a folder that was vendored before', () => {
  async function vendored() {
    const server = await serve({ '/a.xsd': schema(include('old/b.xsd')), '/old/b.xsd': schema('') });
    const first = await vendor([`${server.url}/a.xsd`]);
    return { ...server, ...first, again: () => vendor([`${server.url}/a.xsd`], first.cwd) };
  }

  test('loses the files that are no longer reached, and keeps those of the user', async () => {
    const { routes, host, out, again } = await vendored();
    fs.writeFileSync(path.join(out, 'NOTES.md'), 'mine');
    routes['/a.xsd'] = schema(element('a'));
    const { stdout, files } = await again();
    expect(stdout).toContain(`Removed ${path.join('out', host, 'old/b.xsd')}`);
    expect(fs.readdirSync(path.join(out, host))).toEqual(['a.xsd']);
    expect(files).toMatchObject({ 'NOTES.md': 'mine', [`${host}/a.xsd`]: routes['/a.xsd'] });
  });

  test('stays whole where a download fails, or a file is in the way', async () => {
    const { routes, host, out, files, again } = await vendored();
    routes['/a.xsd'] = schema(include('new/c.xsd'));
    expect(await again()).toMatchObject({ status: 1, files });

    routes['/new/c.xsd'] = schema('');
    const outside = folderWith();
    fs.symlinkSync(outside, path.join(out, host, 'new'), 'junction');
    expect(await again()).toMatchObject({ status: 1, files, stderr: expect.stringContaining('in the way') });
    expect(fs.readdirSync(outside)).toEqual(['package.json']);

    fs.unlinkSync(path.join(out, host, 'new'));
    fs.mkdirSync(path.join(out, host, 'new'));
    fs.writeFileSync(path.join(out, host, 'new/c.xsd'), 'mine');
    expect(await again()).toMatchObject({ status: 1, files, stderr: expect.stringContaining('did not write') });
  });

  test('is checked against its checksums, and keeps an edit', async () => {
    const { host, cwd, out, again } = await vendored();
    const check = () => runCli(['vendor', '--check', 'out'], { cwd });
    expect(await check()).toMatchObject({ status: 0, stdout: 'out: 4 files, all unchanged\n' });
    fs.appendFileSync(path.join(out, host, 'a.xsd'), '<!-- patched -->');
    fs.rmSync(path.join(out, host, 'old/b.xsd'));
    expect(await check()).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/a\.xsd.*has changed.*b\.xsd.*no such file/s),
    });
    expect(await again()).toMatchObject({ status: 1, stderr: expect.stringContaining('was edited') });
    fs.rmSync(path.join(out, host, 'a.xsd'));
    expect([(await again()).status, (await check()).status]).toEqual([0, 0]);
  });

  test.each([
    [{ version: 2 }, 'knows only 1'],
    [{ version: 1, files: [{ path: '../a.xsd', sha256: sha256(schema('')) }] }, 'no list of the files'],
  ])('is refused with the manifest %j', async (manifest, message) => {
    const cwd = folderWith({ 'a.xsd': schema(''), 'out/xsd-ts.vendor.json': JSON.stringify(manifest) });
    expect(await vendor(['a.xsd'], cwd)).toMatchObject({ status: 1, stderr: expect.stringMatching(message) });
    expect(fs.existsSync(path.join(cwd, 'a.xsd'))).toBe(true);
  });

  test('is not vendored from its own files', async () => {
    const { cwd, files, manifest } = await vendored();
    const result = await vendor([`out/${manifest.inputs[0]}`], cwd);
    expect(result).toMatchObject({ status: 1, files, stderr: expect.stringContaining('from its own files') });
  });
});
