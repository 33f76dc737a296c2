/** Turns the description of the options into flags, and what was typed back into options. */
import { InvalidArgumentError, Option, type Command } from 'commander';
import { OPTIONS, type OptionDescription, type Target } from '../config/options.js';
import { shapeFitting } from '../config/shape.js';

type Key = keyof Target;

const KEYS = (Object.keys(OPTIONS) as Key[]).filter((key) => OPTIONS[key].flag !== undefined);

function nonEmpty(value: string): string {
  if (value === '') throw new InvalidArgumentError('It is empty.');
  return value;
}

function toFlag({ flag, shape, description, default: initial }: OptionDescription): Option {
  const option = new Option(flag!, description);
  if (option.negate) option.description = `Do not ${description[0]!.toLowerCase()}${description.slice(1)}`;
  // Shown in the help only: a default must not hide what the config says.
  if (shape.kind === 'choice') return option.choices(shape.values).default(initial, String(initial));
  if (shapeFitting(shape, []) === undefined) return option.required ? option.argParser(nonEmpty) : option;
  option.description += ' (repeatable)';
  return option.argParser((value, earlier: string[] = []) => [...earlier, nonEmpty(value)]);
}

/** Gives a command the flags of some options, or of all under their headings. */
export function addFlags(command: Command, keys?: readonly Key[]): Command {
  for (const key of keys ?? KEYS) {
    const flag = toFlag(OPTIONS[key]);
    command.addOption(keys ? flag : flag.helpGroup(`${OPTIONS[key].group}:`));
  }
  if (keys !== undefined && !keys.includes('outDir')) return command;
  return command
    .addOption(new Option('--out <folder>').argParser(nonEmpty).hideHelp())
    .on('option:out', (folder: string) => command.setOptionValueWithSource('outDir', folder, 'cli'));
}

/** The options whose flags were typed, under their config keys. */
export function optionsFromFlags(command: Command): Partial<Target> {
  const typed = KEYS.map((key) => ({ key, name: new Option(OPTIONS[key].flag!).attributeName() })).filter(
    ({ name }) => command.getOptionValueSource(name) === 'cli',
  );
  return Object.fromEntries(typed.map(({ key, name }) => [key, command.getOptionValue(name)]));
}
