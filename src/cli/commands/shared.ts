/** What several commands have in common. */
import { UsageError } from '../report.js';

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

/** A command for the user to type next. A URL's password stays off the screen. */
export function commandLine(args: readonly string[]): string {
  const words = args.map((word) => word.replace(/^(https?:\/\/)[^/]*@/i, '$1').replace(/^.*[\s?&*].*$/, '"$&"'));
  return ['xsd-ts', ...words].join(' ');
}
