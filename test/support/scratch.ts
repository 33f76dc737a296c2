import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

/** Makes the one folder that all tests of a run write into, and removes it at the end. */
export function setup() {
  const folder = mkdtempSync(path.join(tmpdir(), 'xsd-ts-test-'));
  process.env.XSD_TS_SCRATCH = folder;
  return () => rmSync(folder, { recursive: true, force: true });
}
