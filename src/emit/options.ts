/** How a binding is written out. */
export interface EmitOptions {
  /** The folder that the files are for, which imports of the user's own modules are relative to. */
  outDir: string;
  /** Interfaces and plain objects in place of classes. */
  interfaces?: boolean | undefined;
  /** The functions that parse a document read it loosely. */
  inferLoose?: boolean | undefined;
  /** Also `toJson` and `fromJson` functions for each root. */
  json?: boolean | undefined;
  /** Interfaces alone, with no code. */
  typesOnly?: boolean | undefined;
}
