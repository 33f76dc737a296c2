/** Where the emitter puts the runtime. */
export const RUNTIME_FOLDER = 'runtime';

/** How the output is fitted to the project that receives it. */
export interface OutputOptions {
  /** False skips prettier. */
  format?: boolean | undefined;
  /** How relative imports end. */
  importExtension?: 'js' | 'ts' | 'none' | undefined;
  /** `'js'` writes JavaScript with declaration files. */
  emit?: 'ts' | 'js' | undefined;
  /** The module format, where `emit` is `'js'`. */
  module?: 'esm' | 'cjs' | undefined;
  /** `'package'` imports `xsd-ts/runtime` in place of a copy in the output. A folder gets one copy for many outputs. */
  runtime?: 'copy' | 'package' | (string & {}) | undefined;
}

/** The folder that the option `runtime` names, if it names one. */
export function runtimeFolderOf({ runtime }: OutputOptions): string | undefined {
  return runtime === 'copy' || runtime === 'package' ? undefined : runtime;
}
