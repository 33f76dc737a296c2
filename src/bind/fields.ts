import { Scope, upperFirst } from '../common/names.js';
import type { Leaf } from '../schema/content-tree.js';
import type { ElementDeclaration, QName, SimpleType } from '../schema/model.js';
import type { BindContext } from './context.js';
import { RESERVED_PROPERTIES } from './identifiers.js';
import type { Docs, Field, Literal, SimpleBinding, Struct, TsType } from './model.js';
import type { FieldOverride } from './options.js';
import { isAssignable, NEVER } from './ts-types.js';

/** The simple type whose representation a field's values have. */
export interface Holder {
  type: SimpleType;
  binding: SimpleBinding;
}

/** What a field is for, by which a restriction finds the field of its base to fill. */
export type Role =
  | { kind: 'attribute'; key: string; name: QName; holder: Holder }
  | { kind: 'value'; holder: Holder }
  | { kind: 'element'; element: ElementDeclaration; holder: Holder | undefined; override: FieldOverride }
  | { kind: 'items' | 'content' | 'any'; leaves: Leaf[]; head?: QName | undefined }
  | { kind: 'group'; leaves: Leaf[]; struct: Struct }
  | { kind: 'anyAttributes' };

export interface Shape {
  type: TsType;
  isArray?: boolean;
  isOptional?: boolean;
  fallback?: Literal | undefined;
  docs: Docs;
}

/** A field's name: one from the schema, or one of ours such as `items`. */
export type Wish = { local: string; namespace: string; override: FieldOverride } | string;

const roles = new WeakMap<Field, Role>();

export function roleOf(field: Field): Role {
  return roles.get(field)!;
}

/** Who gets a name that several want: the user, `value` and `content`, elements, attributes, then our other names. */
function rankOf({ field, wish, usual }: { field: Field; wish: Wish; usual: string }): number {
  const { kind } = roleOf(field);
  if (typeof wish === 'string') return kind === 'value' || kind === 'content' ? 1 : 6;
  return wish.override.name !== undefined ? 0 : (kind === 'attribute' ? 4 : 2) + Number(usual !== wish.local);
}

function sameLiteral(a: Literal | undefined, b: Literal | undefined): boolean {
  const spell = (literal: Literal | undefined): string =>
    JSON.stringify(literal ?? null, (_, value: unknown) => (typeof value === 'bigint' ? `${value}n` : value));
  return a === b || spell(a) === spell(b);
}

/**
 * Collects one struct's fields. A derived class must fit its base, so where it cannot fill a field as
 * the base declares it, the base's declaration gives way: it becomes optional, or its type grows.
 */
export class FieldSet {
  private readonly context: BindContext;
  private readonly struct: Struct;
  private readonly inherited: readonly Field[];
  /** For each inherited field that is in use, what it has become. */
  private readonly taken = new Map<Field, Field>();
  private readonly added = new Map<Field, Wish>();

  constructor(context: BindContext, struct: Struct) {
    this.context = context;
    this.struct = struct;
    this.inherited = struct.base?.fields ?? [];
  }

  /** The first inherited field that is not in use yet and whose role passes the test. */
  available(test: (role: Role, field: Field) => boolean): Field | undefined {
    return this.inherited.find((field) => !field.isExcluded && !this.taken.has(field) && test(roleOf(field), field));
  }

  keep(field: Field): void {
    this.taken.set(field, field);
  }

  /** The inherited field, where there is one to fill, or else a new one. */
  fill(inherited: Field | undefined, wish: Wish, role: Role, shape: Shape): Field {
    return inherited ? this.narrow(inherited, role, shape) : this.add(wish, role, shape);
  }

  private add(wish: Wish, role: Role, shape: Shape): Field {
    const field = this.create(role, shape, undefined);
    if (typeof wish !== 'string' && wish.override.deprecated) {
      field.docs = { ...field.docs, deprecated: wish.override.deprecated === true ? '' : wish.override.deprecated };
    }
    this.added.set(field, wish);
    return field;
  }

  /** Fills an inherited field, which is declared again if it has become narrower. */
  private narrow(base: Field, role: Role, shape: Shape): Field {
    const field = this.create(role, { ...shape, isArray: base.isArray }, base);
    const isSame =
      field.isOptional === base.isOptional &&
      sameLiteral(field.fallback, base.fallback) &&
      isAssignable(field.type, base.type) &&
      isAssignable(base.type, field.type);
    field.docs = { ...field.docs, text: field.docs.text ?? base.docs.text, deprecated: base.docs.deprecated };
    this.taken.set(base, isSame ? base : this.makeRoom(field));
    return this.taken.get(base)!;
  }

  /** Names the new fields, and marks the inherited ones that are left as excluded. */
  finish(): Field[] {
    const scope = new Scope(RESERVED_PROPERTIES);
    for (const { name } of this.inherited) scope.claim(name);
    const entries = [...this.added].map(([field, wish]) => ({
      field,
      wish,
      usual: typeof wish === 'string' ? wish : this.context.naming.property(wish.local),
    }));
    const ranked = entries.sort((a, b) => rankOf(a) - rankOf(b));
    for (const { field, wish, usual } of ranked) {
      const name = typeof wish === 'string' ? usual : (wish.override.name ?? usual);
      if (scope.isFree(name)) field.name = scope.claim(name);
      else if (typeof wish !== 'string' && wish.override.name !== undefined) {
        this.context.diagnostics.error(
          undefined,
          `The overrides rename "${wish.local}" in ${this.struct.id.name} to "${name}", which is taken`,
        );
      }
    }
    for (const { field, wish, usual } of ranked.filter((entry) => entry.field.name === '')) {
      field.name = scope.claim(...this.secondWishes(field, wish, usual, scope));
    }
    return [...this.inherited.map((field) => this.taken.get(field) ?? this.exclude(field)), ...this.added.keys()];
  }

  private secondWishes(field: Field, wish: Wish, usual: string, scope: Scope): string[] {
    if (typeof wish === 'string' || !scope.isClaimed(usual)) return [usual];
    const { kind } = roleOf(field);
    const isForeign = wish.namespace !== '' && wish.namespace !== this.struct.read.module.namespace;
    const prefixed = isForeign
      ? [this.context.naming.property(this.context.modules.of(wish.namespace).prefix) + upperFirst(usual)]
      : [];
    return [...prefixed, kind === 'attribute' ? `${usual}Attribute` : usual];
  }

  private create(
    role: Role,
    { type, isArray = false, isOptional = false, fallback, docs }: Shape,
    overrides: Field | undefined,
  ): Field {
    const name = overrides?.name ?? '';
    const field = {
      name,
      owner: this.struct,
      overrides,
      type,
      widenings: [],
      isArray,
      isOptional: isOptional && !isArray,
      isExcluded: false,
      fallback,
      docs,
    };
    roles.set(field, role);
    return field;
  }

  private exclude(base: Field): Field {
    if (base.isExcluded) return base;
    const docs = { text: undefined, notes: ['Not allowed in this restriction.'] };
    return this.makeRoom(
      Object.assign(this.create(roleOf(base), { type: NEVER, isArray: base.isArray, isOptional: true, docs }, base), {
        isExcluded: true,
      }),
    );
  }

  private makeRoom(field: Field): Field {
    for (let base = field.overrides; base !== undefined; base = base.overrides) {
      base.isOptional ||= field.isOptional;
      if (![base.type, ...base.widenings].some((type) => isAssignable(field.type, type)))
        base.widenings.push(field.type);
    }
    return field;
  }
}
