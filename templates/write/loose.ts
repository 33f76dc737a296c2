/** For code that was inferred loosely: writes children back in the order that they were read in. */
import { clarkName } from '../xml/tag.js';
import type { Writer } from './writer.js';

/** A child that was added follows the last of its name, or else all others. */
export function keepOrder(writer: Writer, order: readonly string[] | undefined): void {
  const { restorer } = writer;
  if (order === undefined || restorer === undefined) return;
  const waiting = new Map<string, (() => void)[]>();
  restorer.turns = {
    wait(name, write) {
      if (!waiting.get(clarkName(name))?.push(write)) waiting.set(clarkName(name), [write]);
    },
    writeAll() {
      restorer.turns = undefined;
      const lasts = new Map(order.map((key, i) => [key, i]));
      for (const writes of waiting.values()) writes.reverse();
      const writeSome = (writes: (() => void)[] | undefined, count: number): void => {
        for (let left = count; left > 0 && writes?.length; left--) writes.pop()!();
      };
      order.forEach((key, i) => writeSome(waiting.get(key), lasts.get(key) === i ? Infinity : 1));
      for (const writes of waiting.values()) writeSome(writes, Infinity);
    },
  };
}
