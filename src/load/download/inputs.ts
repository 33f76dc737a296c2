/** URLs as inputs. Every run imports this, so what downloads is imported only where there is a URL. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Diagnostics, GenerateError, type Diagnostic } from '../../common/diagnostics.js';
import type { InputOptions } from '../inputs.js';

export function isUrl(input: string): boolean {
  return /^https?:\/\//i.test(input);
}

/** Makes diagnostics about a downloaded file name its URL, and those about a dead import say why it is missing. */
export type AtUrls = (diagnostics: readonly Diagnostic[]) => Diagnostic[];

/** Calls `run` with each URL among the inputs downloaded, with all that it imports, for as long as `run` takes. */
export async function withDownloadedInputs<T, Options extends InputOptions = InputOptions>(
  options: Options,
  run: (options: Options, atUrls: AtUrls) => Promise<T>,
): Promise<T> {
  if (!options.inputs.some(isUrl)) return run(options, (diagnostics) => [...diagnostics]);
  const { vendor, CATALOG_NAME } = await import('./copy.js');
  const outDir = mkdtempSync(path.join(tmpdir(), 'xsd-ts-download-'));
  const urls = new Map<string, string | undefined>();
  const causes = new Map<string, string>();
  const atUrls: AtUrls = (diagnostics) =>
    diagnostics.map((one) => {
      const cause = causes.get(/^Cannot find .*?"([^"]*)"/.exec(one.message)?.[1] ?? '');
      return { ...one, file: urls.get(one.file) ?? one.file, ...(cause && { hint: cause }) };
    });
  try {
    const catalogs = [options.catalog ?? []].flat();
    const wanted = {
      inputs: options.inputs.filter(isUrl),
      catalog: catalogs,
      outDir,
      onDeadImport: causes.set.bind(causes),
    };
    const { manifest } = await vendor(wanted, new Diagnostics());
    for (const file of manifest.files) urls.set(path.join(outDir, file.path), file.url);
    const inputs = [
      ...options.inputs.filter((input) => !isUrl(input)),
      ...manifest.inputs.map((input) => path.join(outDir, input)),
    ];
    return await run({ ...options, inputs, catalog: [...catalogs, path.join(outDir, CATALOG_NAME)] }, atUrls);
  } catch (error) {
    throw error instanceof GenerateError ? new GenerateError(atUrls(error.diagnostics)) : error;
  } finally {
    rmSync(outDir, { recursive: true, force: true });
  }
}
