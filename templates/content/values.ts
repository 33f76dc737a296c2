/** Types and helpers that generated classes are written with. */

type ArrayKeys<T> = { [K in keyof T]-?: T[K] extends readonly unknown[] ? K : never }[keyof T];

/** What a SOAP method takes, as a constructor from release 0.1 did: the fields, of which arrays and those named in `Defaulted` may be left out. */
export type Init<T, Defaulted extends keyof T = never> = Omit<T, ArrayKeys<T> | Defaulted | '$type'> & {
  [K in ArrayKeys<T> | Defaulted]?: T[K] | undefined;
};

/** Makes a constructor set nothing, so that a read function can set each field just once. */
export const BLANK = {} as never;

/** As `new Class(BLANK)`, but past all the constructors between it and `Root`, the base of its hierarchy. */
export function blankOf<T>(Class: abstract new (init: never) => T, Root: abstract new (init: never) => unknown): T {
  return Reflect.construct(Root, [BLANK], Class) as T;
}

/** The same for a plain object. */
export function draft<T>(fields: { [K in keyof T]?: T[K] | undefined }): T {
  return fields as T;
}

/** Whether a field for a repeated element holds any. */
export function has(values: readonly unknown[] | undefined): boolean {
  return values !== undefined && values?.length !== 0;
}
