/** The types of values that people write as literals. `D` has the derived types of a schema by their `$type`. */
import type { QName, Unknown } from '../data.js';
import type { DocumentInfo } from '../xml/document.js';

type Presets<T> = T extends { $unknown?: Unknown<infer Names> | undefined }
  ? '$unknown' extends keyof T
    ? Names
    : never
  : never;

type IsList<F> = [F] extends [never]
  ? true
  : [F] extends [readonly unknown[]]
    ? '$needed' extends keyof F
      ? false
      : true
    : false;

type MayBeLeftOut<T> = Presets<T> | '$type' | { [K in keyof T]-?: IsList<T[K]> extends true ? K : never }[keyof T];

type FieldsOf<T, D> = {
  [K in keyof T as K extends MayBeLeftOut<T> ? never : K]: K extends '$unknown' ? T[K] : Input<T[K], D>;
};

type DefaultsOf<T, D, Without> = {
  [K in keyof T as K extends Exclude<MayBeLeftOut<T>, Without> ? K : never]?: Input<T[K], D> | undefined;
};

type Literal<T, D> = FieldsOf<T, D> & DefaultsOf<T, D, never>;

type Tagged<T, D> = T extends unknown ? Literal<T, D> & { $type: unknown } : never;

type DerivedLiterals<T, D> = '$type' extends keyof T ? Tagged<D[T['$type' & keyof T] & keyof D], D> : never;

/** An interface, so that tsc finds one among a thousand by its `kind`, and looks no further into the others. */
interface ItemInput<Kind, Value, D> {
  kind: Kind;
  value: Input<Value, D>;
}

interface RootInput<Kind, Value, D> extends ItemInput<Kind, Value, D>, DocumentInfo {}

type Opaque = Date | Uint8Array | QName | ((...values: never[]) => unknown);

/** A `T`, or a literal for one that leaves out arrays, defaults and fixed values, at any depth. */
export type Input<T, D = unknown> = T extends readonly (infer Item)[]
  ? Input<Item, D>[]
  : T extends object
    ? '$unknown' extends keyof T
      ? T | Literal<T, D> | DerivedLiterals<T, D>
      : T extends Opaque
        ? T
        : T extends { kind: infer Kind; value: infer Value }
          ? keyof T extends 'kind' | 'value'
            ? ItemInput<Kind, Value, D>
            : T | Literal<T, D>
          : T | Literal<T, D>
    : T;

/** What a constructor takes. */
export type Fields<T, D = unknown> = T extends unknown ? FieldsOf<T, D> & DefaultsOf<T, D, '$type'> : never;

/** A document whose root is one of `Roots`. */
export type DocumentInput<Roots, D = unknown> = Roots extends { kind: infer Kind; value: infer Value }
  ? RootInput<Kind, Value, D>
  : never;
