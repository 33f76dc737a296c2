import type { Limits } from '../limits.js';
import type { Scanner, Visitor } from '../xml/scanner.js';
import { END } from '../xml/tag.js';
import type { StreamSource } from './feed.js';
import { RAN_OUT, StreamWindow } from './window.js';

/** Reads on to the next start tag, and tells whether the root is still open. The checkpoint is then before that tag. */
export function nextStartTag(window: StreamWindow, visitor: Visitor): boolean {
  for (;;) {
    if (!window.isEmpty) {
      window.checkpoint();
      const start = window.position;
      const text = window.depth === 0 ? '' : window.readText();
      window.checkpoint();
      if (text !== '') visitor.text?.(text, start);
      window.readTag(window.position);
      if (window.tag !== END) return true;
    }
    visitor.leave?.();
    window.leave();
    if (window.depth === 0) return false;
  }
}

/** Passes through a whole document as `Scanner.walk` does, with only a window of it in memory. */
export async function walkStream(
  source: StreamSource,
  visit: (scanner: Scanner) => Visitor,
  options: { limits?: Partial<Limits> | undefined } = {},
): Promise<void> {
  const window = new StreamWindow(source, options);
  try {
    await window.begin();
    const visitor = visit(window);
    for (let isOpen = true; isOpen;) {
      try {
        while ((isOpen = nextStartTag(window, visitor))) visitor.enter?.();
      } catch (error) {
        if (error !== RAN_OUT) throw error;
        await window.refill();
      }
    }
    await window.finish();
  } finally {
    await window.dispose();
  }
}
