/** How schema components become TypeScript. */
export interface BindOptions {
  /** `'number'` holds every integer as a number, and refuses one that a number would round. */
  integer?: 'bigint' | 'number' | undefined;
  /** `'number'` holds decimals as numbers, and refuses one that a number would round. */
  decimal?: 'string' | 'number' | undefined;
  /** `'Date'` holds dateTime and date as a Date, which keeps no time zone. */
  date?: 'string' | 'Date' | undefined;
  /** `'preserve'` keeps the schema's names, changed only where TypeScript would refuse them. */
  naming?: 'camel' | 'preserve' | undefined;
  /** Makes choices and derived types unions, gives fixed elements literal types, and has writing refuse unknown keys. */
  exact?: boolean | undefined;
  /** Generates only what these global elements reach. Each is `name`, `prefix:name`, `{namespace}name` or `{namespace}*`. */
  elements?: readonly string[] | undefined;
  /** A dotted name, such as `Acme.Orders`, under which index.ts offers its exports a second time. */
  namespace?: string | undefined;
  overrides?: Overrides | undefined;
}

export interface Overrides {
  /** By namespace; `''` for none. */
  namespaces?: Record<string, NamespaceOverride> | undefined;
  /**
   * By `name`, `prefix:name` or `{namespace}name`. An anonymous type goes by the name that it would be given,
   * or by its path, such as `/order/item`.
   */
  types?: Record<string, TypeOverride> | undefined;
  /** Global elements, by `name`, `prefix:name` or `{namespace}name`. */
  elements?: Record<string, ElementOverride> | undefined;
  /** A WSDL's operations, by name. One of several with the same name goes by `name/inputName`. */
  operations?: Record<string, OperationOverride> | undefined;
}

export interface OperationOverride {
  /** The name of its method. */
  name?: string | undefined;
}

export interface ElementOverride {
  /** What follows `parse` and `serialize` in the names of its functions. */
  name?: string | undefined;
}

export interface NamespaceOverride {
  /** The name of the namespace's folder. */
  module?: string | undefined;
  /** Its prefix in documents, and in a `kind` where two namespaces share a name. */
  prefix?: string | undefined;
}

export interface TypeOverride {
  name?: string | undefined;
  /** The keys of an enumeration's constants, by value. */
  keys?: Record<string, string> | undefined;
  /** By the element's name, or by `@` and the attribute's. Either name may have `{namespace}` before it. */
  fields?: Record<string, FieldOverride> | undefined;
  /** Holds a simple type, and those that restrict it, as a type of the user's. */
  convert?: Conversion | undefined;
}

export interface FieldOverride {
  name?: string | undefined;
  /** XML names that are read as this field too. */
  formerNames?: readonly string[] | undefined;
  deprecated?: boolean | string | undefined;
  /** Holds an element that only wraps a list as that list. */
  flatten?: boolean | undefined;
}

export interface Conversion {
  /** A package, or a path. */
  module: string;
  /** What that module exports: the type, `(text: string) => Type` and `(value: Type) => string`. */
  type: string;
  parse: string;
  format: string;
}
