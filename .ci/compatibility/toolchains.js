/** With no option but the inputs, the output makes a round trip under each toolchain of docs/toolchains.md. */
import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { promisify } from 'node:util';
import { globSync } from 'tinyglobby';
import { EXPECTED, programFor, SCHEMA } from './round-trip.js';
import { projectWith, ROOT, SAMPLES, tarball, writeFiles } from './support.js';

const PACKAGES = [
  ...['typescript@5.9', 'tsc-5.0@npm:typescript@5.0', 'tsc-latest@npm:typescript@latest', 'ts-node', 'tsx'],
  ...['jest', 'ts-jest', '@swc/jest', '@swc/core', 'jest-environment-jsdom', 'bun', 'deno'],
  ...['@babel/core@7', '@babel/preset-env@7', '@babel/preset-typescript@7'],
  ...[22, 24].map((version) => `node-${version}@npm:node-${process.platform}-${process.arch}@${version}`),
];

const ESM = { type: 'module' };
const COMMON_JS = { module: 'commonjs', target: 'es2017', strict: true, types: [] };
const NODE_NEXT = { module: 'nodenext', target: 'es2022', strict: true, types: [] };
const BABEL = { presets: [['@babel/preset-env', { targets: { node: 'current' } }], '@babel/preset-typescript'] };
const SWC = { transform: { '\\.ts$': '@swc/jest' } };
const FROM_PACKAGE = ['--runtime', 'package'];

/** Commands start with a pattern for a file in node_modules. The last one prints the result. */
const tsc = (version, compilerOptions, more) => ({
  compilerOptions: { ...compilerOptions, outDir: 'dist', declaration: true },
  commands: [[`tsc-${version}/bin/tsc`], ['../%/dist/main.js']],
  ...more,
});
const jest = (settings, more) => ({ manifest: { jest: settings }, commands: [['jest/bin/jest.js']], ...more });
const node = (version) => ({
  manifest: { ...ESM, scripts: { start: 'node main.ts' } },
  commands: [[`node-${version}/bin/node`, 'main.ts']],
});

const TOOLCHAINS = {
  'ts-jest': jest({ preset: 'ts-jest' }, { compilerOptions: { ...COMMON_JS, esModuleInterop: true } }),
  'tsc-5.0': tsc('5.0', COMMON_JS),
  'tsc-5.0-loose': tsc('5.0', { ...COMMON_JS, strict: false }),
  'tsc-5.0-node10-package': tsc('5.0', COMMON_JS, { flags: FROM_PACKAGE }),
  'tsc-latest': tsc('latest', NODE_NEXT, { manifest: ESM }),
  'tsc-latest-loose': tsc('latest', { ...NODE_NEXT, target: 'es2017', strict: false }),
  'tsc-latest-node16-package': tsc('latest', { ...NODE_NEXT, module: 'node16' }, { flags: FROM_PACKAGE }),
  'swc-jest': jest(SWC),
  'swc-jest-package': jest(SWC, { flags: FROM_PACKAGE }),
  'babel-jest': jest({}, { files: { 'babel.config.json': BABEL } }),
  jsdom: jest({ ...SWC, testEnvironment: 'jsdom' }),
  'ts-node': { compilerOptions: COMMON_JS, commands: [['ts-node/dist/bin.js', 'main.ts']] },
  tsx: { manifest: ESM, compilerOptions: NODE_NEXT, commands: [['tsx/dist/cli.mjs', 'main.ts']] },
  vite: {
    manifest: ESM,
    compilerOptions: { moduleResolution: 'bundler', module: 'esnext', noEmit: true, allowImportingTsExtensions: true },
    commands: [[path.join(ROOT, 'node_modules/vite/bin/vite.js'), 'build', '--ssr', 'main.ts'], ['../%/dist/main.js']],
  },
  bun: { manifest: ESM, commands: [['bun/bin/bun.exe', 'main.ts']] },
  deno: { files: { 'deno.json': {} }, commands: [['@deno/*/deno', 'run', '--check', 'main.ts']] },
  'node-22': node(22),
  'node-24': node(24),
};

async function roundTrip(root, name, { manifest, compilerOptions, files, flags = [], commands }) {
  const cwd = path.join(root, name);
  const run = async ([pattern, ...args]) => {
    const [file] = globSync(pattern.replace('%', name), { cwd: path.join(root, 'node_modules'), absolute: true });
    if (file === undefined) throw new Error(`Nothing matches ${pattern}`);
    const command = /(?:\.m?js|tsc)$/.test(file) ? [process.execPath, [file, ...args]] : [file, args];
    const env = { ...process.env, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
    const { stdout, stderr } = await promisify(execFile)(...command, { cwd, env });
    return stdout + stderr;
  };
  writeFiles(cwd, {
    'package.json': { private: true, ...manifest },
    ...(compilerOptions && { 'tsconfig.json': { compilerOptions } }),
    'crate.xsd': SCHEMA,
    'main.test.js': "test('runs', () => void require('./main'));",
    ...files,
  });
  const inputs = ['crate.xsd', path.join(SAMPLES, 'parcel-service/parcels.wsdl')];
  const summary = await run(['xsd-ts/bin/xsd-ts.js', ...inputs, '--no-format', ...flags]);
  writeFiles(cwd, { 'main.ts': programFor(/import \{.*/.exec(summary)[0]) });
  let printed;
  for (const command of commands) printed = await run(command);
  if (!printed.includes(EXPECTED)) throw new Error(`Expected "${EXPECTED}" in:\n${printed}`);
}

export async function checkToolchains() {
  const root = projectWith(tarball(), ...PACKAGES);
  const waiting = Object.entries(TOOLCHAINS);
  const failures = [];
  const work = async () => {
    for (let next; (next = waiting.shift());) {
      const [name, toolchain] = next;
      await roundTrip(root, name, toolchain).then(
        () => console.log(`  ${name}`),
        ({ message, stdout = '' }) => failures.push(`${name}: ${message}\n${stdout}`),
      );
    }
  };
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  if (failures.length > 0) throw new Error(failures.join('\n'));
}
