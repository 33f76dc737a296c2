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
  /** `'package'` imports `xsd-ts/runtime` in place of a copy in the output. */
  runtime?: 'copy' | 'package' | undefined;
}
