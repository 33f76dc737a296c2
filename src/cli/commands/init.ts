import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { Command } from 'commander';
import { globSync } from 'tinyglobby';
import { groupBy, sortedBy } from '../../common/collections.js';
import { Diagnostics } from '../../common/diagnostics.js';
import { foldersUpFrom, withForwardSlashes } from '../../common/paths.js';
import { CONFIG_NAME } from '../../config/config-file.js';
import { findConflict, OPTIONS, type Target } from '../../config/options.js';
import { defaultOutDir } from '../../config/paths.js';
import { describeFileError } from '../../load/xml-file.js';
import { readManifest } from '../../output/manifest.js';
import { addFlags, optionsFromFlags } from '../flags.js';
import { UsageError } from '../report.js';
import { printable } from '../terminal.js';

const SCHEMA_FILE = 'node_modules/xsd-ts/config.schema.json';
const PLACEHOLDER = 'schema.xsd';

/** Lists of inputs: the schemas here, and each outermost folder that holds any. A lone schema stands for itself. */
function discoverInputs(): string[][] {
  const ignore = ['node_modules', 'generated', 'dist', 'build', 'out', 'coverage'].map((name) => `**/${name}/**`);
  const files = globSync('**/*.{xsd,wsdl}', { ignore, caseSensitiveMatch: false }).sort();
  const folders = new Set(files.map((file) => path.posix.dirname(file)));
  const outermost = (file: string): string =>
    foldersUpFrom(path.posix.dirname(file)).findLast((folder) => folder !== '.' && folders.has(folder)) ?? '.';
  const groups = sortedBy(groupBy(files, outermost), ([folder]) => folder);
  return groups.map(([folder, own]) => (folder === '.' || own.length === 1 ? own : [folder]));
}

function toTargets(inputLists: string[][], outDir: string | undefined): Target[] {
  if (outDir !== undefined) return [{ inputs: inputLists.flat(), outDir: withForwardSlashes(outDir) }];
  const taken = new Set<string>();
  return inputLists.map((inputs) => {
    const usual = withForwardSlashes(defaultOutDir(inputs));
    let free = usual;
    for (let number = 2; taken.has(free); number++) free = `${usual}-${number}`;
    taken.add(free);
    return { inputs, outDir: free };
  });
}

/** In a workspace the package is installed further up. */
function schemaLocation(): string {
  const home = foldersUpFrom(process.cwd()).find((folder) => existsSync(path.join(folder, SCHEMA_FILE))) ?? '.';
  return `${withForwardSlashes(path.relative('.', home)) || '.'}/${SCHEMA_FILE}`;
}

async function writeConfig(config: object): Promise<void> {
  const { formatFiles } = await import('../../output/format/format.js');
  const diagnostics = new Diagnostics();
  const files = await formatFiles(new Map([[CONFIG_NAME, JSON.stringify(config)]]), process.cwd(), diagnostics);
  try {
    writeFileSync(CONFIG_NAME, files.get(CONFIG_NAME)!, { flag: 'wx' });
  } catch (error) {
    diagnostics.error(CONFIG_NAME, `Cannot write this file: ${describeFileError(error)}`);
  }
  diagnostics.throwIfFailed();
}

/** Exact types could break code that uses an earlier output. TypeScript input has types of its own. */
function exactFor({ inputs, outDir }: Target): Partial<Target> {
  const isNew = outDir === undefined || readManifest(outDir) === '';
  return isNew && !inputs.some((input) => /\.[cm]?tsx?$/.test(input)) ? { exact: true } : {};
}

async function init(given: string[], { outDir, ...flags }: Partial<Target>): Promise<void> {
  if (existsSync(CONFIG_NAME)) throw new UsageError(`${CONFIG_NAME} exists already`, 'Edit it, or delete it first.');
  const conflict = findConflict({ ...flags, inputs: given });
  if (conflict !== undefined) throw new UsageError(conflict);
  const found = given.length > 0 ? [given.map(withForwardSlashes)] : discoverInputs();
  const targets = toTargets(found.length > 0 ? found : [[PLACEHOLDER]], outDir);
  await writeConfig({
    $schema: schemaLocation(),
    targets: targets.map((target) => ({ ...target, ...exactFor(target), ...flags })),
  });

  console.log(`Wrote ${CONFIG_NAME}:`);
  for (const target of targets) console.log(printable(`  ${target.inputs.join(', ')} -> ${target.outDir}/`));
  console.log(
    found.length > 0 ? 'Run "xsd-ts" to generate.' : `Put your schema in place of ${PLACEHOLDER}, and run "xsd-ts".`,
  );
}

export function addInitCommand(program: Command): void {
  const command = program
    .command('init')
    .description(`Write ${CONFIG_NAME}, for the inputs named or the schemas in this folder`)
    .argument('[inputs...]', OPTIONS.inputs.description);
  addFlags(command).action((inputs: string[]) => init(inputs, optionsFromFlags(command)));
}
