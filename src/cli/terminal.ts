import path from 'node:path';
import { withForwardSlashes } from '../common/paths.js';

/** A path as the user would type it: relative where it lies in the working folder. */
export function displayPath(file: string, from = process.cwd()): string {
  if (!path.isAbsolute(file)) return file;
  const relative = path.relative(from, file);
  return relative.split(path.sep)[0] === '..' || path.isAbsolute(relative) ? file : withForwardSlashes(relative) || '.';
}

/** Text from an input must not move the cursor or start a line of its own. Its length is kept. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, ' ');
}

/** One line on a terminal that says what a run is doing. Logs and pipes get nothing. */
export class Progress {
  private readonly stream: NodeJS.WriteStream | undefined;
  private shown = '';

  constructor(isWanted: boolean, stream: NodeJS.WriteStream = process.stderr) {
    this.stream = isWanted && stream.isTTY && process.env.TERM !== 'dumb' ? stream : undefined;
  }

  show(stage: string, subject: string, done?: number): void {
    const share = done === undefined ? '' : ` ${Math.floor(done * 100)}%`;
    // A line that wraps could not be cleared.
    this.draw(printable(`${stage}${share}: ${subject}`).slice(0, (this.stream?.columns || 80) - 1));
  }

  clear(): void {
    this.draw('');
  }

  private draw(line: string): void {
    if (line !== this.shown) this.stream?.write(`\r\x1b[K${line}`);
    this.shown = line;
  }
}
