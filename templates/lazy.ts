/** A function that builds a table, and that holds it once it has been asked for. */
export type Lazy<T> = (() => T) & { built?: T };

export function force<T>(table: Lazy<T>): T {
  return (table.built ??= table());
}
