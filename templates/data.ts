/** The plain data that values are made of, beside the schema's own types. */

/** A name with its namespace, which is `''` where there is none. */
export interface QName {
  namespace: string;
  local: string;
}

/** An element with `xsi:nil="true"` and attributes. */
export type Nil<T> = { $nil: true } & Partial<T>;

/** An item that a wildcard matched. No element can be called `$any`. */
export interface AnyItem {
  kind: '$any';
  value: XmlElement;
}

/** An attribute that the schema gives no type. */
export interface XmlAttribute extends QName {
  value: string;
  /** The prefix that it was read with. */
  prefix?: string;
  /** Bindings that the value seems to use, as `p:name` does. */
  prefixes?: Record<string, string>;
}

/** An element that the schema gives no type. */
export interface XmlElement extends QName {
  attributes: XmlAttribute[];
  children: (XmlElement | string)[];
  /** The prefix that it was read with, `''` for none. Left out, the writer chooses. */
  prefix?: string;
  /** Bindings that it declares, and outer ones that its text and attribute values seem to use. */
  prefixes?: Record<string, string>;
}

/**
 * What an element held that its fields have no place for. It is written back where it was.
 * `_Presets` only tells `Input` which of the fields have a default or a fixed value.
 */
// eslint-disable-next-line @typescript-eslint/no-unused-vars
export interface Unknown<_Presets = never> {
  attributes?: XmlAttribute[];
  content?: UnknownContent[];
  /** The same for children that were read as plain values, and so have no `$unknown` of their own. */
  leaves?: UnknownLeaf[];
  /** Under the option `loose`: the known children as they stood, each as `local` or `{namespace}local`. */
  order?: string[];
}

export interface UnknownContent {
  node: XmlElement | string;
  /** The known child that it followed, as a path step such as `item[2]`. Left out at the start. */
  after?: string;
  /** How many characters of text stood between the two. */
  offset?: number;
}

export interface UnknownLeaf extends Unknown {
  /** The child, as a path step. */
  of: string;
  /** How the value was spelled, where an `xsi:type` may depend on that. */
  text?: string;
}

type Chosen<F> = undefined extends F ? Exclude<F, undefined> : F & { readonly $needed?: never };

/** `T` with the fields `Needed` set, and the fields `Absent` not. */
export type Branch<T, Needed, Absent> = {
  [K in keyof T as K extends Needed ? never : K]: K extends Absent
    ? undefined extends T[K]
      ? undefined
      : never[]
    : T[K];
} & { [K in keyof T as K extends Needed ? K : never]-?: Chosen<T[K]> };

type KeysOf<Branches> = Branches extends readonly (infer Key)[] ? Key : Branches;

/** `T` with just one of `Branches` set. Each is a field's name, or the names that it needs and those that it allows. */
export type Choice<T, Branches, All = KeysOf<Branches>> = T extends unknown
  ? Branches extends unknown
    ? Branch<T, Branches extends readonly [infer Needed, unknown] ? Needed : Branches, Exclude<All, KeysOf<Branches>>>
    : never
  : never;
