/** What several commands have in common. */
import { Option } from 'commander';
import { UsageError } from '../report.js';

export function catalogOption(): Option {
  return new Option(
    '--catalog <file>',
    'an OASIS XML catalog that maps locations to local files (repeatable)',
  ).argParser((file: string, earlier: string[] | undefined) => [...(earlier ?? []), file]);
}

/** Reads the value of a flag. */
export function positiveNumber(flag: string): (text: string) => number {
  return (text) => {
    if (/^\d*\.?\d+$/.test(text) && Number(text) > 0) return Number(text);
    throw new UsageError(`${flag} takes a number above 0, not "${text}"`);
  };
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
