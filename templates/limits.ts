/** Bounds on what a document may cost. Past one, an `XmlError` names it. */
export interface Limits {
  /** Elements nested in one another. */
  depth: number;
  /** Characters that a document's entities and attribute defaults add to it, in all. */
  entityExpansion: number;
  /** Attributes and namespace declarations on one element. */
  attributes: number;
  /** Characters in one number. */
  digits: number;
  /** Characters in one streamed element. */
  streamedElement: number;
  /** Issues reported for one document. */
  issues: number;
}

export const DEFAULT_LIMITS: Readonly<Limits> = {
  depth: 1000,
  entityExpansion: 1_000_000,
  attributes: 10_000,
  digits: 4096,
  streamedElement: 64_000_000,
  issues: 10_000,
};

export function limitsFrom(given: Partial<Limits> | undefined): Readonly<Limits> {
  if (given === undefined) return DEFAULT_LIMITS;
  const limits = { ...DEFAULT_LIMITS };
  for (const name of Object.keys(limits) as (keyof Limits)[]) limits[name] = given[name] ?? limits[name];
  return limits;
}

export function limitMessage(limits: Readonly<Limits>, name: keyof Limits): string {
  return `The document exceeds limits.${name} (${limits[name]}); raise that option if it is trusted`;
}
