import type { Derivation } from '../content/complex-type.js';
import type { ContentModel } from '../content/content-model.js';
import type { Read } from '../read/reader.js';
import { builtinTypes } from '../values/builtins.js';
import type { SimpleType } from '../values/simple-type.js';
import { declareTag, XSD_NAMESPACE, type Tag } from '../xml/tag.js';
import { ConstraintIndex, type Constraint, type NamedConstraint } from './constraints.js';
import type { Validator } from './validator.js';

/** A type that `xsi:type` can name. It has `simple` or `read`, but for anyType, which has neither. */
export interface NamedType {
  readonly name: Tag;
  readonly base?: Tag | undefined;
  readonly derivation?: Derivation | undefined;
  readonly simple?: SimpleType<unknown> | undefined;
  readonly read?: Read<unknown> | undefined;
  /** The named members of a union. */
  readonly members?: readonly Tag[] | undefined;
}

/** Gives a subclass of a validator. */
export type ValidatorExtension = <T extends new (...parameters: never) => Validator>(base: T) => T;

export type GlobalAttribute = [Tag, SimpleType<unknown>];

/** The global declarations of a schema, which only full validation looks things up in. */
export interface Declarations {
  readonly elements: ContentModel;
  readonly abstractElements?: readonly Tag[];
  readonly attributes?: readonly GlobalAttribute[];
  /** The built-in types are known, and are listed only where the schema or the options change them. */
  readonly types?: readonly NamedType[];
  readonly constraints?: readonly NamedConstraint[];
  readonly isVersion11?: boolean;
  /** Extends a validator so that it checks the schema's assertions. */
  readonly assertions?: ValidatorExtension;
}

/** A built-in type goes by its local name. */
type TypeName = Tag | string;

function typeTag(name: TypeName): Tag {
  return typeof name === 'string' ? declareTag(XSD_NAMESPACE, name) : name;
}

/** Generated tables call these. Given as many object literals, tsc would unite their types, and give up. */
export function namedSimple<T>(
  name: TypeName,
  simple: SimpleType<T>,
  base: TypeName,
  ...members: TypeName[]
): NamedType {
  return { name: typeTag(name), base: typeTag(base), simple, members: members.map(typeTag) };
}

export function restriction(name: TypeName, read: Read<unknown>, base: TypeName = 'anyType'): NamedType {
  return { name: typeTag(name), base: typeTag(base), read };
}

export function extension(name: TypeName, read: Read<unknown>, base: TypeName): NamedType {
  return { ...restriction(name, read, base), derivation: 'extension' };
}

export function globalAttribute<T>(name: Tag, type: SimpleType<T>): GlobalAttribute {
  return [name, type];
}

export function constraint(name: string, rule: Constraint): NamedConstraint {
  return [name, rule];
}

/** Declarations, ready for look-up. */
export class SchemaIndex {
  readonly elements: ContentModel;
  readonly abstractElements: readonly Tag[];
  readonly attributes: ReadonlyMap<Tag, SimpleType<unknown>>;
  readonly constraints: ConstraintIndex;
  readonly isVersion11: boolean;
  readonly withAssertions: ValidatorExtension;
  /** By their tags, and simple ones also by their codecs. */
  readonly types = new Map<unknown, NamedType>();

  constructor({ elements, abstractElements = [], attributes, types = [], constraints = [], ...rest }: Declarations) {
    this.isVersion11 = rest.isVersion11 === true;
    this.withAssertions = rest.assertions ?? ((base) => base);
    this.elements = elements;
    this.abstractElements = abstractElements;
    this.attributes = new Map(attributes);
    this.constraints = new ConstraintIndex(constraints);
    const builtins = builtinTypes().map(([name, simple, base]) => namedSimple(name, simple, base));
    for (const type of [{ name: typeTag('anyType'), simple: undefined }, ...builtins, ...types])
      this.types.set(type.name, type).set(type.simple, type);
  }

  ancestry(type: NamedType): NamedType[] {
    const base = type.base && this.types.get(type.base);
    return base === undefined ? [type] : [type, ...this.ancestry(base)];
  }

  /** Whether `type` may stand for `declared`. */
  derives(type: NamedType, declared: SimpleType<unknown>, blocks: readonly Derivation[]): boolean {
    const target = this.types.get(declared);
    const ancestry = this.ancestry(type);
    if (target === undefined) return ancestry.some(({ simple }) => simple !== undefined);
    const steps = ancestry.findIndex(({ name }) => name === target.name || target.members?.includes(name));
    return (
      steps >= 0 && !ancestry.slice(0, steps).some(({ derivation = 'restriction' }) => blocks.includes(derivation))
    );
  }
}

const indexes = /* @__PURE__ */ new WeakMap<() => Declarations, SchemaIndex>();

export function schemaIndexOf(declare: () => Declarations): SchemaIndex {
  if (!indexes.has(declare)) indexes.set(declare, new SchemaIndex(declare()));
  return indexes.get(declare)!;
}
