/** Installed from a tarball and from a git URL alike, the executable, the API and the output all run. */
import assert from 'node:assert/strict';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { consumer, copyOfSources, ORDER_SCHEMA, ORDER_XML, projectWith, run, writeFiles, xsdTs } from './support.js';

const USAGE = `
import { generate } from 'xsd-ts';
await generate({ inputs: ['order.xsd'], outDir: 'by-api', emit: 'js', runtime: 'package' });
const { parsePurchaseOrder } = await import('./by-api/index.js');
console.log(parsePurchaseOrder(${JSON.stringify(ORDER_XML)}).shipTo.city);
`;

function checkInstalled(project) {
  writeFiles(project, { 'order.xsd': readFileSync(ORDER_SCHEMA, 'utf8'), 'usage.js': USAGE });
  assert.match(xsdTs(project, 'order.xsd'), /from '\.\/generated\/order\/index\.js'/);
  xsdTs(project, 'init', 'order.xsd');
  const { $schema } = JSON.parse(readFileSync(path.join(project, 'xsd-ts.config.json'), 'utf8'));
  assert.ok(existsSync(path.join(project, $schema)), `${$schema} is installed`);
  assert.match(xsdTs(project, '--check'), /is up to date/);
  assert.equal(run(project, 'node', 'usage.js'), 'Portland\n');
}

export function checkPackInstall() {
  checkInstalled(consumer());
}

export function checkGitInstall() {
  const repository = copyOfSources();
  const git = (...args) => run(repository, 'git', '-c', 'user.name=CI', '-c', 'user.email=ci@example.com', ...args);
  git('init');
  git('add', '.');
  git('commit', '--message', 'Snapshot');
  checkInstalled(projectWith(`git+${pathToFileURL(repository)}`));
}
