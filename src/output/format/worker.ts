import { parentPort, workerData } from 'node:worker_threads';
import type { Task } from './pool.js';
import { loadPrettier } from './prettier.js';

const prettier = await loadPrettier(workerData as string);

/** Answers with nothing where prettier fails. The main thread then tries, and meets the error itself. */
async function answer({ text, options }: Task): Promise<void> {
  try {
    parentPort!.postMessage(await prettier.format(text, options));
  } catch {
    parentPort!.postMessage(undefined);
  }
}

parentPort!.on('message', (task: Task) => void answer(task));
