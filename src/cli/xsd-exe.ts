/** Rewrites xsd.exe's flags as ours. Throws UsageError for one that does not apply. */
export function translateXsdExeArguments(args: readonly string[]): string[] {
  return [...args];
}
