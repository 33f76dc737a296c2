import { DETOUR, placelessError, quote } from '../errors.js';
import { limitMessage, limitsFrom } from '../limits.js';
import { explainOverflow, needsTolerance, readText } from '../read/parse.js';
import type { ReadOptions } from '../read/read-options.js';
import type { Read } from '../read/reader.js';
import { isNcName } from '../xml/characters.js';
import type { StreamSource } from './feed.js';
import { nextStartTag } from './walk.js';
import { RAN_OUT, StreamWindow } from './window.js';

const NO_VISITOR = {};

function matcherFor(path: string): (window: StreamWindow) => boolean {
  const isAnchored = path.startsWith('/');
  const steps = path.slice(Number(isAnchored)).split('/');
  if (!steps.every((step) => step === '*' || isNcName(step))) {
    throw placelessError(
      'invalid-value',
      `Found the path ${quote(path)}, expected local names with slashes between them`,
    );
  }
  return ({ names, depth }) => {
    const first = depth - steps.length + 1;
    return (
      (isAnchored ? first === 1 : first >= 1) &&
      steps.every((step, i) => step === '*' || names[first + i]!.local === step)
    );
  };
}

/** Reads the element at the checkpoint as a document of its own, for all that the window leaves to others. */
function readApart<T>(window: StreamWindow, local: string, read: Read<T>, options: ReadOptions): T {
  window.rewind();
  const { position: start } = window;
  const surroundings = window.surroundingsOf(local);
  let end = window.source.length;
  try {
    window.isInElement = true;
    window.readTag(start);
    window.walk(NO_VISITOR);
    end = window.position;
  } catch (error) {
    // It is malformed, and reading it says where.
    if (error !== DETOUR) throw error;
  }
  return readText(window.keep(window.source.slice(start, end)), options, read, surroundings);
}

function readElement<T>(window: StreamWindow, read: Read<T>, options: ReadOptions): T {
  const { tag, start, limits } = window;
  let value: T;
  try {
    window.isInElement = true;
    value = needsTolerance(options) ? readApart(window, tag.local, read, options) : read(window);
  } catch (error) {
    if (error !== DETOUR) throw explainOverflow(error);
    value = readApart(window, tag.local, read, options);
  }
  window.isInElement = false;
  if (window.position - start > limits.streamedElement)
    window.fail(limitMessage(limits, 'streamedElement'), start, 'limit-exceeded');
  window.countChild(window.depth, tag.local);
  return value;
}

/**
 * Reads each element at `path` with `read`, while the rest of the document passes by. A path is local
 * names with slashes between them, matched at any depth unless it starts with one; `*` is any name.
 */
export async function* streamElements<T>(
  source: StreamSource,
  path: string,
  read: Read<T>,
  options: ReadOptions = {},
): AsyncGenerator<T, void, undefined> {
  const isWanted = matcherFor(path);
  const window = new StreamWindow(source, limitsFrom(options.limits));
  try {
    await window.begin();
    for (;;) {
      let value: T;
      try {
        if (!nextStartTag(window, NO_VISITOR)) break;
        if (!isWanted(window)) {
          window.countElement();
          continue;
        }
        value = readElement(window, read, options);
      } catch (error) {
        if (error !== RAN_OUT) throw error;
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
