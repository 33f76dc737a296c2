import { explainOverflow, placelessError, quote } from '../errors.js';
import type { ReadOptions } from '../read/read-options.js';
import type { Read } from '../read/reader.js';
import { isNcName } from '../xml/characters.js';
import type { StreamSource } from './feed.js';
import { nextStartTag } from './walk.js';
import { RAN_OUT, StreamWindow } from './window.js';

const NO_STREAM_VISITOR = {};

function matcherFor(path: string): (window: StreamWindow) => boolean {
  const isAnchored = path.startsWith('/');
  const steps = path.slice(Number(isAnchored)).split('/');
  if (!steps.every((step) => step === '*' || isNcName(step))) {
    throw placelessError(
      'invalid-value',
      `Found the path ${quote(path)}, expected local names with slashes between them`,
    );
  }
  return ({ path: { levels }, depth }) => {
    const first = depth - steps.length + 1;
    return (
      (isAnchored ? first === 1 : first >= 1) &&
      steps.every((step, i) => step === '*' || levels[first + i]!.name.local === step)
    );
  };
}

/**
 * Reads each element at `path` with `read`, while the rest of the document passes by. A path is local
 * names with slashes between them, matched at any depth unless it starts with one; `*` is any name. An element
 * that is nil comes as it would in a field: as `null`, or with `$nil`.
 */
export async function* streamElements<T>(
  source: StreamSource,
  path: string,
  read: Read<T>,
  options: ReadOptions = {},
): AsyncGenerator<T, void, undefined> {
  const isWanted = matcherFor(path);
  const window = new StreamWindow(source, options);
  try {
    await window.begin();
    for (;;) {
      let value: T;
      try {
        if (!nextStartTag(window, NO_STREAM_VISITOR)) break;
        if (!isWanted(window)) continue;
        value = window.readItem(read);
      } catch (error) {
        if (error !== RAN_OUT) throw explainOverflow(error);
        await window.refill();
        continue;
      }
      yield value;
      if (window.depth === 0) break;
    }
    await window.finish();
  } finally {
    await window.dispose();
  }
}
