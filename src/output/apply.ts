import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { MANIFEST_NAME } from './manifest.js';
import type { Plan } from './plan.js';

export const STAGE_PREFIX = '.xsd-ts-staged-';
const STAGE = /^\.xsd-ts-staged-(\d+)-\w{6}$/;

function isAnotherRun(pid: number): boolean {
  try {
    // Signal 0 only asks whether the process exists.
    return pid !== process.pid && process.kill(pid, 0);
  } catch {
    return false;
  }
}

function removeAbandonedStages(outDir: string): void {
  for (const name of readdirSync(outDir)) {
    const owner = STAGE.exec(name)?.[1];
    if (owner !== undefined && !isAnotherRun(Number(owner)))
      rmSync(path.join(outDir, name), { recursive: true, force: true });
  }
}

function removeWithEmptyFolders(outDir: string, name: string): void {
  rmSync(path.join(outDir, name), { force: true });
  try {
    for (let folder = path.dirname(name); folder !== '.'; folder = path.dirname(folder))
      rmdirSync(path.join(outDir, folder));
  } catch {
    // The folder holds something else.
  }
}

/**
 * Brings a folder up to date. Every file is first written whole to a folder of this run's own, so a full disk
 * changes nothing. At each later step the manifest lists all that was generated, so the next run can finish the job.
 */
export function applyChanges({ outDir, files, changes }: Plan): void {
  mkdirSync(outDir, { recursive: true });
  removeAbandonedStages(outDir);
  if (changes.length === 0) return;
  const obsolete = changes.filter(({ state }) => state === 'obsolete').map(({ name }) => name);
  const names = changes.filter(({ state }) => state !== 'obsolete').map(({ name }) => name);
  const writes = names.map((name) => ({ name, text: files.get(name)! }));
  const manifest = writes.filter(({ name }) => name === MANIFEST_NAME);
  const output = writes.filter(({ name }) => name !== MANIFEST_NAME);

  const stage = mkdtempSync(path.join(outDir, `${STAGE_PREFIX}${process.pid}-`));
  try {
    const moves = [...manifest, ...output].map(({ name, text }, i) => {
      const from = path.join(stage, String(i));
      writeFileSync(from, text);
      return { from, to: path.join(outDir, name) };
    });
    for (const name of obsolete) removeWithEmptyFolders(outDir, name);
    for (const folder of new Set(moves.map(({ to }) => path.dirname(to)))) mkdirSync(folder, { recursive: true });
    for (const { from, to } of moves) renameSync(from, to);
  } finally {
    rmSync(stage, { recursive: true, force: true });
  }
}
