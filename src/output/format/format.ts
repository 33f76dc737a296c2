import path from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Options } from 'prettier';
import { GenerateError, type Diagnostics } from '../../common/diagnostics.js';
import type { Files } from '../../emit/emit.js';
import { MODULE_MARK } from '../../emit/generated-file.js';
import { cutIntoPieces, type Pieces } from './pieces.js';
import { formatInThreads, type Task } from './pool.js';
import { findPrettier, loadPrettier, type Formatter } from './prettier.js';

const LARGE_FILE = 100_000;
/** Plugins and pragmas need the whole file, for which prettier takes some hundred times its size in memory. */
const LARGEST_WHOLE_FILE = 2_000_000;

/** How one file is formatted. */
interface Job {
  name: string;
  whole: Task;
  pieces?: Pieces;
  tasks: Task[];
}

const LINE_ENDS: Record<string, string> = { crlf: '\r\n', cr: '\r' };

/** The runtime is the same for every target and every run of a watch, and is most of a small output. */
const runtimeCache = new Map<string, string>();

function hasPlugins({ plugins = [] }: Options): boolean {
  return plugins.length > 0;
}

function planJob(name: string, text: string, config: Options): Job {
  const isLarge = text.length > LARGE_FILE;
  // It prints the same as the parser called typescript, which is twenty times slower. A plugin may hook only that one.
  const fast = /\.[cm]?ts$/.test(name) && (isLarge || !hasPlugins(config)) && { parser: 'babel-ts' };
  const whole = { text, options: { ...config, ...fast } };
  const needsWhole = hasPlugins(config) || config.insertPragma === true;
  // The runtime tells prettier to leave its declarations alone, so it is quick.
  const isRuntime = text.includes(`\n${MODULE_MARK}`);
  if (!isLarge || isRuntime || config.requirePragma || (needsWhole && text.length <= LARGEST_WHOLE_FILE))
    return { name, whole, tasks: [whole] };
  const pieces = cutIntoPieces(text);
  const options: Options = { ...whole.options, plugins: [], insertPragma: false, endOfLine: 'lf' };
  return { name, whole, pieces, tasks: pieces.texts.map((piece) => ({ text: piece, options })) };
}

async function finishJob({ whole, pieces, tasks }: Job, format: (task: Task) => Promise<string>): Promise<string> {
  if (pieces === undefined) return format(whole);
  try {
    const formatted: string[] = [];
    for (const task of tasks) formatted.push(await format(task));
    const lineEnd = LINE_ENDS[whole.options.endOfLine ?? 'lf'];
    const joined = pieces.join(formatted);
    return lineEnd === undefined ? joined : joined.replaceAll('\n', lineEnd);
  } catch {
    return format(whole);
  }
}

async function planJobs(files: Files, outDir: string, prettier: Formatter): Promise<Job[]> {
  await prettier.clearConfigCache();
  const jobs: Job[] = [];
  for (const [name, text] of [...files].filter(([name]) => /\.(?:[cm]?[jt]s|json)$/.test(name))) {
    const filepath = path.join(outDir, name);
    jobs.push(planJob(name, text, { ...(await prettier.resolveConfig(filepath, { editorconfig: true })), filepath }));
  }
  return jobs;
}

async function runJobs(jobs: Job[], specifier: string, onProgress?: (done: number) => void): Promise<Files> {
  const prettier = await loadPrettier(specifier);
  const tasks = jobs.flatMap((job) => job.tasks);
  const total = tasks.reduce((sum, { text }) => sum + text.length, 0);
  const results = new Map<Task, string>();
  let done = 0;
  const record = (task: Task, text: string): string => {
    results.set(task, text);
    onProgress?.(Math.min((done += task.text.length) / total, 1));
    return text;
  };

  const reusable = jobs.filter(({ name, whole }) => name.startsWith('runtime/') && !hasPlugins(whole.options));
  const keyOf = ({ name, whole }: Job): string =>
    JSON.stringify([specifier, name, { ...whole.options, filepath: '' }, whole.text]);
  for (const job of reusable) if (runtimeCache.has(keyOf(job))) record(job.whole, runtimeCache.get(keyOf(job))!);
  const shareable = tasks.filter((task) => !results.has(task) && !hasPlugins(task.options));
  await formatInThreads(specifier, shareable, record);

  const format = async (task: Task): Promise<string> =>
    results.get(task) ?? record(task, await prettier.format(task.text, task.options));
  const formatted: Files = new Map();
  for (const job of jobs) formatted.set(job.name, await finishJob(job, format));
  for (const job of reusable) runtimeCache.set(keyOf(job), formatted.get(job.name)!);
  return formatted;
}

/**
 * Formats files as the user's prettier would where they are going, so that their own check finds nothing to change.
 * Throws GenerateError where prettier or its configuration fails.
 */
export async function formatFiles(
  files: Files,
  outDir: string,
  diagnostics: Diagnostics,
  onProgress?: (done: number) => void,
): Promise<Files> {
  const specifier = findPrettier(outDir);
  try {
    const jobs = await planJobs(files, outDir, await loadPrettier(specifier));
    return new Map([...files, ...(await runJobs(jobs, specifier, onProgress))]);
  } catch (error) {
    // Prettier colours its messages, and follows them with a frame of code.
    const cause = stripVTControlCharacters(error instanceof Error ? error.message : String(error)).split('\n', 2);
    const hint = 'Mend the prettier configuration, or skip formatting with --no-format.';
    diagnostics.error(outDir, `Prettier cannot format the output: ${cause.join(' ').trim()}`, hint);
    throw new GenerateError(diagnostics.all);
  }
}
