import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { Options } from 'prettier';

export interface Task {
  text: string;
  options: Options;
}

/** A thread spends its first seconds warming up, so each must have this much text ahead of it. */
const SIZE_PER_THREAD = 500_000;
const MOST_THREADS = 4;

/** Nearly all that prettier allocates dies young. */
const RESOURCE_LIMITS = { maxYoungGenerationSizeMb: 96 };

async function serve(
  specifier: string,
  queue: Iterator<Task>,
  onDone: (task: Task, text: string) => void,
): Promise<void> {
  let worker: Worker | undefined;
  try {
    const script = new URL('./worker.js', import.meta.url);
    worker = new Worker(script, { workerData: specifier, execArgv: [], resourceLimits: RESOURCE_LIMITS });
    for (let next = queue.next(); !next.done; next = queue.next()) {
      worker.postMessage(next.value);
      const [text] = (await once(worker, 'message')) as [string | undefined];
      if (text !== undefined) onDone(next.value, text);
    }
  } catch {
    // Threads are forbidden here, or this one died. What it leaves is done without it.
  } finally {
    await worker?.terminate();
  }
}

/** Formats tasks in threads where there is enough to share. A task that `onDone` does not get is left to the caller. */
export async function formatInThreads(
  specifier: string,
  tasks: readonly Task[],
  onDone: (task: Task, text: string) => void,
): Promise<void> {
  const size = tasks.reduce((sum, { text }) => sum + text.length, 0);
  const threads = Math.min(Math.floor(size / SIZE_PER_THREAD), availableParallelism(), MOST_THREADS);
  if (threads < 2) return;
  // The largest go first, so that none is left running alone at the end.
  const queue = tasks.toSorted((a, b) => b.text.length - a.text.length).values();
  await Promise.all(Array.from({ length: threads }, () => serve(specifier, queue, onDone)));
}
