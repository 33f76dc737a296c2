/** A dynamic error of XPath. Its message ends in the code that the standard gives it. */
export class XPathError extends Error {}

export function raise(code: string, message: string): never {
  throw new XPathError(`${message} (${code})`);
}

export function describeError(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
