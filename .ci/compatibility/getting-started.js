/** Follows docs/getting-started.md as a reader would, in an empty folder, with the packed package. */
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { newFolder, ROOT, run, tarball, writeFiles } from './support.js';

/** A fenced block, after the name of its file where the text gives one. */
const BLOCK = /(?:Save\sthis\sas\s`(?<file>[^`]+)`:\n\n)?^```(?<language>\w+)\n(?<text>[^]*?)^```$/gm;

// With these, npx fails where it would otherwise fetch the registry's xsd-ts, which is another's.
const NPM_SETTINGS = ['yes=false', 'audit=false', 'fund=false', 'prefer_offline=true'].map((s) => `npm_config_${s}`);

/** Runs each command of a console block. One that is shown with output must print just that. */
function runCommands(project, text) {
  for (const step of text.split(/^\$ /m).slice(1)) {
    const [command, ...shown] = step.trimEnd().split('\n');
    const printed = run(project, 'env', ...NPM_SETTINGS, 'NO_COLOR=1', 'sh', '-c', command).trimEnd();
    if (shown.length > 0) assert.equal(printed, shown.join('\n'), `${command} printed:\n${printed}`);
  }
}

export function checkGettingStarted() {
  const project = newFolder('first-project');
  cpSync(tarball(), path.join(project, path.basename(tarball())));
  const page = readFileSync(path.join(ROOT, 'docs/getting-started.md'), 'utf8');
  const blocks = [...page.matchAll(BLOCK)].map((match) => match.groups);
  assert.equal(blocks.length * 2, page.match(/^\s*```/gm).length, 'Every block of the page is followed');
  for (const { file, language, text } of blocks) {
    if (file !== undefined) writeFiles(project, { [file]: text });
    else if (language === 'console') runCommands(project, text);
    else assert.fail(`This block is neither saved nor run:\n${text}`);
  }
}
