import { statSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { withForwardSlashes } from '../common/paths.js';
import { isGlob } from '../config/paths.js';

function stampOf(file: string): { text: string; changedAt: number } {
  try {
    const { ino, size, mtimeMs, ctimeMs } = statSync(file);
    return { text: `${ino} ${size} ${mtimeMs} ${ctimeMs}`, changedAt: ctimeMs };
  } catch {
    return { text: 'absent', changedAt: 0 };
  }
}

/** The files that a folder or a glob stands for. A file stands for nothing more. */
function membersOf(input: string): string {
  const ignore = ['**/node_modules/**'];
  const found = isGlob(input)
    ? globSync(withForwardSlashes(input), { expandDirectories: false })
    : globSync('**/*.{xsd,wsdl,xml}', { cwd: input, ignore, caseSensitiveMatch: false });
  return found.sort().join('\n');
}

/**
 * What a run depended on. It is polled, since events miss too much: editors that save by renaming, links,
 * folders that are replaced by a checkout, and mounts of containers and networks.
 */
export class Snapshot {
  private readonly startedAt = Date.now();
  private readonly stamps = new Map<string, string | undefined>();
  private readonly members: Map<string, string>;

  constructor(inputs: readonly string[] = []) {
    this.members = new Map(inputs.map((input) => [input, membersOf(input)]));
  }

  get files(): string[] {
    return [...this.stamps.keys()];
  }

  add(files: readonly string[]): void {
    for (const file of files) {
      const { text, changedAt } = stampOf(file);
      // A file that was saved during the run may have been read before that.
      this.stamps.set(file, changedAt > this.startedAt && changedAt <= Date.now() ? undefined : text);
    }
  }

  get hasChanged(): boolean {
    return (
      [...this.stamps].some(([file, stamp]) => stampOf(file).text !== stamp) ||
      [...this.members].some(([input, members]) => membersOf(input) !== members)
    );
  }
}
