import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { folderWith, loadModule, ROOT, runCli, runNode, schema } from '../support/index.js';

export const BIN = path.join(ROOT, 'bin/xsd-ts.js');

export const ORDER = schema(`
  <xs:element name="order" type="Order"/>
  <xs:element name="note" type="xs:string"/>
  <xs:complexType name="Order">
    <xs:sequence>
      <xs:element name="OrderID" type="xs:long"/>
      <xs:element name="price" type="xs:decimal"/>
      <xs:element name="due" type="xs:date"/>
    </xs:sequence>
  </xs:complexType>
`);
export const ORDER_XML = '<order><OrderID>7</OrderID><price>1.50</price><due>2026-01-02</due></order>';

/** A schema that declares one element. */
export function declaring(name, attributes = '') {
  return schema(`<xs:element name="${name}" type="xs:string"/>`, attributes);
}

/** A user's folder, in which the command line is run. Files that are not text are written as JSON. */
export function project(files = { 'order.xsd': ORDER }) {
  const asContent = (content) =>
    typeof content === 'string' || content instanceof Uint8Array ? content : JSON.stringify(content, null, 2);
  const cwd = folderWith(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, asContent(text)])));
  const at = (name) => path.join(cwd, name);
  const list = (folder) =>
    readdirSync(at(folder), { recursive: true })
      .filter((name) => statSync(path.join(at(folder), name)).isFile())
      .map((name) => name.replaceAll(path.sep, '/'))
      .sort();
  return {
    cwd,
    at,
    list,
    /** Leaves out formatting, which takes most of the time. */
    run: (...args) => runCli([...args, '--no-format'], { cwd }),
    runExactly: (...args) => runCli(args, { cwd }),
    /** Runs the real executable, after a script in the same process. */
    runAfter: (script, ...args) =>
      runNode(['--import', `data:text/javascript,${encodeURIComponent(script)}`, BIN, ...args], {
        cwd,
        env: { TERM: 'xterm' },
      }),
    has: (name) => existsSync(at(name)),
    read: (name) => readFileSync(at(name), 'utf8'),
    write: (name, content) => writeFileSync(at(name), asContent(content)),
    load: (folder) => loadModule(at(`${folder}/index.ts`)),
    contents: (folder) => new Map(list(folder).map((name) => [name, readFileSync(at(`${folder}/${name}`), 'utf8')])),
  };
}
