/** Decides what to generate, from the command line and the config. Flags win over the config. */
import path from 'node:path';
import { Diagnostics } from '../common/diagnostics.js';
import { findConfig, readConfig, CONFIG_NAME, type Config, type ConfiguredTarget } from '../config/config-file.js';
import { findConflict, OPTIONS, type Target } from '../config/options.js';
import { defaultOutDir } from '../config/paths.js';
import { identityOf } from '../load/locations.js';
import { chooseImportStyle } from '../output/import-style.js';
import { runtimeFolderOf } from '../output/options.js';
import { projectAround } from '../output/project.js';
import { settingsOf } from '../output/runtime-record.js';
import { UsageError } from './report.js';
import { displayPath } from './terminal.js';

export interface Request {
  inputs: string[];
  flags: Partial<Target>;
  /** False ignores any config; left out, the nearest is used. */
  config?: string | false | undefined;
}

export interface Job extends Partial<ConfiguredTarget> {
  options: ConfiguredTarget['options'];
  /** What the user should know about how the options were chosen. */
  note?: string;
  /** What was taken from the project, for the end of the summary. */
  explanation?: string[];
}

export function configPathOf({ config }: Request): string | undefined {
  if (config === false) return undefined;
  return config === undefined ? findConfig(process.cwd()) : path.resolve(config);
}

function loadConfig(configPath: string): Config {
  const diagnostics = new Diagnostics();
  const config = readConfig(configPath, diagnostics);
  if (config === undefined) throw new UsageError(diagnostics.all);
  return config;
}

function haveSameInputs(a: readonly string[], b: readonly string[]): boolean {
  const spell = (inputs: readonly string[]): string =>
    JSON.stringify([...new Set(inputs.map((input) => identityOf(path.resolve(input))))].sort());
  return spell(a) === spell(b);
}

function jobsForInputs({ inputs, flags, config: named }: Request, config: Config | undefined): Job[] {
  const { shared = {}, targets = [] } = config ?? {};
  const matching = targets.filter(({ options }) => haveSameInputs(options.inputs, inputs));
  const sameFolder = matching.filter(({ options }) => flags.outDir && options.outDir === path.resolve(flags.outDir));
  if (matching.length > 0) return sameFolder.length > 0 ? sameFolder : matching;
  if (named && targets.length === 1) return [{ ...targets[0]!, options: { ...targets[0]!.options, inputs } }];

  const outDir = defaultOutDir(inputs);
  if (targets.length === 0)
    return [
      { options: { ...shared, inputs, outDir: shared.outDir ?? outDir }, ...(config && { search: config.search }) },
    ];
  const general = Object.entries(shared).filter(([key]) => !OPTIONS[key as keyof Target].isSpecific);
  const applied = general.map(([key]) => key).join(', ') || 'none';
  const note = `No target of ${displayPath(config!.path)} has these inputs. Options taken from that file: ${applied}.`;
  return [{ options: { ...Object.fromEntries(general), inputs, outDir }, note }];
}

function runtimeOf(options: Target): string | undefined {
  const folder = options.typesOnly ? undefined : runtimeFolderOf(options);
  return folder && path.resolve(folder);
}

function styleOf(options: Target): string {
  return [settingsOf(options), options.format ?? true].join();
}

function checkJobs(jobs: Job[]): void {
  const diagnostics = new Diagnostics();
  for (const [i, { options, position }] of jobs.entries()) {
    const conflict = findConflict(options);
    if (conflict !== undefined) diagnostics.error(position, conflict);
    if (jobs.slice(0, i).some((earlier) => earlier.options.outDir === options.outDir)) {
      const hint = 'Give each target an "outDir" of its own, or list all the inputs in one target.';
      diagnostics.error(position, `Two targets would write to ${displayPath(options.outDir)}`, hint);
    }
    const clashes = (earlier: Job): boolean =>
      runtimeOf(earlier.options) === runtimeOf(options) && styleOf(earlier.options) !== styleOf(options);
    if (runtimeOf(options) !== undefined && jobs.slice(0, i).some(clashes)) {
      const hint = 'Give them the same "emit", "module", "importExtension" and "format", or a runtime each.';
      diagnostics.error(
        position,
        `Two targets would write different runtimes to ${displayPath(runtimeOf(options)!)}`,
        hint,
      );
    }
  }
  if (diagnostics.hasErrors) throw new UsageError(diagnostics.all);
}

function withImportStyle(job: Job): Job {
  const { options } = job;
  if (options.importExtension !== undefined || options.emit === 'js') return job;
  const { importExtension, explanation } = chooseImportStyle(projectAround(options.outDir));
  return { ...job, options: { ...options, importExtension }, explanation };
}

/** Throws UsageError where the command line or the config is at fault. */
export function planJobs(request: Request): Job[] {
  const configPath = configPathOf(request);
  const config = configPath === undefined ? undefined : loadConfig(configPath);
  const chosen = request.inputs.length > 0 ? jobsForInputs(request, config) : (config?.targets ?? []);
  if (chosen.length === 0) {
    const lack = config ? `${displayPath(config.path)} has no target` : `there is no ${CONFIG_NAME}`;
    const hint = 'Name a schema, as in "xsd-ts order.xsd", or run "xsd-ts init". "xsd-ts --help" lists the options.';
    throw new UsageError(`No input is given, and ${lack}`, hint);
  }
  if (chosen.length > 1 && request.flags.outDir !== undefined)
    throw new UsageError('--out-dir cannot apply to several targets', 'Name the inputs of one, or add --no-config.');
  const jobs = chosen
    .map((job) => ({
      ...job,
      options: { ...job.options, ...request.flags, outDir: path.resolve(request.flags.outDir ?? job.options.outDir) },
    }))
    .map(withImportStyle);
  checkJobs(jobs);
  return jobs;
}
