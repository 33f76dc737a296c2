/** Lets a command line that was written for xsd.exe run as it is. */
import type { Command } from 'commander';
import { UsageError } from '../report.js';
import { readParameterFile } from './parameter-file.js';
import { parseSwitch, type Switch, type SwitchName } from './switches.js';

/** Why a switch does not apply, and what to use. Each follows the switch's name. */
const REFUSALS: Partial<Record<SwitchName, string>> = {
  dataset: 'makes an ADO.NET DataSet, which TypeScript does not have; use /classes, whose arrays serve as tables',
  enablelinqdataset:
    'is for LINQ over a DataSet, which TypeScript does not have; use /classes and the methods of arrays',
  enabledatabinding:
    "adds .NET's INotifyPropertyChanged, which TypeScript does not have; generated values are plain data, so use your UI framework's reactive state",
};

function checkInput(argument: string): void {
  if (/\.xdr$/i.test(argument)) {
    throw new UsageError(
      `${argument} is XML-Data Reduced, a forerunner of XSD that xsd-ts does not read; convert it once with xsd.exe, or pass sample XML to infer a schema`,
    );
  }
  if (/\.(?:dll|exe)$/i.test(argument)) {
    throw new UsageError(
      `${argument} is a .NET assembly, which xsd-ts does not read; pass the schema that xsd.exe makes of it, or your TypeScript types as in "xsd-ts schema model.ts"`,
    );
  }
}

function checkSwitch({ name, value, shown }: Switch): void {
  const refusal = REFUSALS[name];
  if (refusal !== undefined) throw new UsageError(`${shown} ${refusal}`);
  if (name === 'language' && !/^(?:ts|typescript)$/i.test(value)) {
    const instead = /^js$/i.test(value) ? 'use --emit js for JavaScript' : 'leave it out to get TypeScript';
    throw new UsageError(`${shown} asks for the .NET language ${value}, which xsd-ts does not write; ${instead}`);
  }
}

function takesValue(command: Command | undefined, flag: string | undefined): boolean {
  return command?.options.some(({ short, long, required }) => required && (flag === short || flag === long)) ?? false;
}

/** Our flags. Each has its value after `=`, so that one which starts with a dash stays a value. */
function flagsFor(switches: Switch[], command: Command | undefined): string[] {
  const valuesOf = (wanted: SwitchName): string[] =>
    switches.filter(({ name }) => name === wanted).map(({ value }) => value);
  if (valuesOf('help').length > 0) return ['--help'];
  const uri = valuesOf('uri').at(-1);
  const elements = valuesOf('element');
  const qualified =
    uri === undefined ? elements : (elements.length > 0 ? elements : ['*']).map((name) => `{${uri}}${name}`);
  // The commands that write a schema take a file too, and know a folder by its last slash.
  const hasOutDir = command?.options.some(({ long }) => long === '--out-dir') ?? true;
  return [
    ...valuesOf('outputdir').map((folder) => (hasOutDir ? `--out-dir=${folder}` : `--out=${folder}/`)),
    ...qualified.map((name) => `--element=${name.replace(/^\{\}(?!\*)/, '')}`),
    ...valuesOf('namespace').map((name) => `--namespace=${name}`),
    // A TypeScript type has no .NET namespace before its name.
    ...valuesOf('type').map((name) => `--type=${name.slice(name.lastIndexOf('.') + 1)}`),
  ];
}

/** Rewrites xsd.exe's switches as our flags. Throws UsageError for one that does not apply. */
export function translateXsdExeArguments(args: readonly string[], program?: Command): string[] {
  const subcommand = program?.commands.find((command) => command.name() === args[0]);
  const command = subcommand ?? program;
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const kept: string[] = [];
  const typed: Switch[] = [];
  for (const [i, argument] of args.slice(0, end).entries()) {
    const isValue = i > 0 && takesValue(command, args[i - 1]);
    const found = isValue ? undefined : parseSwitch(argument);
    if (found) typed.push(found);
    else kept.push(argument);
    if (!found && !isValue && !argument.startsWith('-')) checkInput(argument);
  }

  // What is typed comes last, and so wins over a file.
  const files = typed.filter(({ name }) => name === 'parameters').map(({ value }) => readParameterFile(value));
  const switches = [...files.flatMap((file) => file.switches), ...typed];
  const inputs = files.flatMap((file) => file.inputs.map((input) => (input.startsWith('-') ? `./${input}` : input)));
  inputs.forEach(checkInput);
  switches.forEach(checkSwitch);
  const head = kept.splice(0, subcommand ? 1 : 0);
  return [...head, ...flagsFor(switches, command), ...inputs, ...kept, ...args.slice(end)];
}
