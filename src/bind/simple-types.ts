import { remember } from '../common/collections.js';
import { camelCase, pascalCase, Scope } from '../common/names.js';
import { enumerationOf, runtimeNameOf } from '../schema/evaluate.js';
import { builtinNameOf, checksOf, derivesFrom, facetsOf, primitiveOf, rootOf, type Check } from '../schema/facets.js';
import type { Lexical, SimpleType } from '../schema/model.js';
import { translatePatterns } from '../schema/regex/translate.js';
import { codecId, type BindContext } from './context.js';
import { notesOn, subjectOf } from './docs.js';
import { hasBigintBase, impliedChecks } from './integers.js';
import type {
  Codec,
  Constant,
  Identifier,
  Literal,
  Module,
  SimpleBinding,
  SimpleDeclaration,
  TsType,
} from './model.js';
import { atomicTypeOf, conversionOf, holdsBigint, plainLiteralOf } from './representation.js';
import { swaRefBinding } from './services/swa-ref.js';
import { isAssignable, NUMBER, STRING, unionOf } from './ts-types.js';

interface Listing {
  constants: Constant[];
  /** Whether the values can be literal types. */
  areLiterals: boolean;
}

function isLiteralType(literal: Literal): boolean {
  return literal.kind === 'primitive' && (typeof literal.value !== 'number' || Number.isFinite(literal.value));
}

/** A value that is a word is its own key, so that `Country.DE` reads as the schema does. */
function keyOf(text: string): string {
  return /^\p{Lu}[\p{L}\d_]*$/u.test(text)
    ? text
    : /^\p{L}[\p{L}\d _.:/-]*$/u.test(text)
      ? pascalCase(text)
      : text || 'Empty';
}

function countsCharacters(check: Check): boolean {
  return check.measure === 'length' && check.unit === 'character';
}

function lengthsOf(checks: Check[]): { least: number; most: number } {
  const limitsBut = (relation: string): number[] =>
    checks.flatMap((check) => (check.measure === 'length' && check.relation !== relation ? check.limit : []));
  return { least: Math.max(0, ...limitsBut('<=')), most: Math.min(...limitsBut('>=')) };
}

export class SimpleBinder {
  readonly declarations: SimpleDeclaration[] = [];
  /** Of the enumerations that have an object of constants. */
  readonly constants = new Map<SimpleType, Constant[]>();
  private readonly context: BindContext;
  private readonly bindings = new Map<SimpleType, SimpleBinding>();
  private readonly fixedTypes = new Map<SimpleType, Map<string, SimpleType>>();
  private readonly adapters = new Map<SimpleBinding, Map<SimpleBinding, SimpleBinding>>();

  constructor(context: BindContext) {
    this.context = context;
  }

  bind(type: SimpleType): SimpleBinding {
    return remember(this.bindings, type, () => this.create(type));
  }

  isBound(type: SimpleType): boolean {
    return this.bindings.has(type);
  }

  /** The type with just one value left. */
  fixed(type: SimpleType, value: Lexical, name: string, namespace: string): SimpleType {
    const key = primitiveOf(type) === 'string' ? value.text : JSON.stringify([value.text, ...value.prefixes]);
    return remember(
      remember(this.fixedTypes, type, () => new Map()),
      key,
      () => ({
        kind: 'simple',
        isBuiltin: false,
        base: type,
        facets: [
          {
            name: 'enumeration',
            text: value.text,
            prefixes: value.prefixes,
            at: undefined,
            isFixed: true,
            documentation: undefined,
          },
        ],
        name: undefined,
        namespace,
        owner: { kind: 'part', name: `fixed ${name}`, parent: undefined },
        final: [],
        assertions: [],
        at: undefined,
        documentation: undefined,
      }),
    );
  }

  /** `own`, or where its values would not fit a field of `base`, its checks on the values of `base`. */
  fitting(own: SimpleBinding, base: SimpleBinding, module: Module, name: string): SimpleBinding {
    if (isAssignable(own.type, base.type)) return own;
    return remember(
      remember(this.adapters, base, () => new Map()),
      own,
      () => {
        const id = codecId(this.context, module, camelCase(`narrowed ${name}`));
        this.declarations.push({
          id,
          definition: { kind: 'call', name: 'heldAs', parts: [base.codec, own.codec] },
          type: base.type,
        });
        return { codec: { kind: 'declared', id }, type: base.type };
      },
    );
  }

  private create(type: SimpleType): SimpleBinding {
    const { context } = this;
    const name = context.typeNames.get(type);
    const module = context.modules.of(type.namespace);
    const aliasId: Identifier | undefined = name === undefined ? undefined : { name, module, file: 'types' };
    const conversion = conversionOf(context, type);
    const addsNothing =
      rootOf(type) !== type &&
      type.facets.length + type.assertions.length === 0 &&
      conversion === conversionOf(context, type.base!);
    if (addsNothing && aliasId === undefined) return this.bind(type.base!);

    const listing = this.listingOf(type, conversion === undefined);
    const constants = conversion === undefined && aliasId !== undefined ? listing?.constants : undefined;
    let { codec, type: target } =
      (conversion === undefined ? swaRefBinding(type, context.schema) : undefined) ??
      (addsNothing && !listing ? this.bind(type.base!) : this.define(type, listing, constants && aliasId));
    const assertions = addsNothing && !listing ? undefined : context.assertions.nameOf(type);
    if (assertions !== undefined) codec = { kind: 'asserted', base: codec, name: assertions };
    if (conversion !== undefined && (!addsNothing || listing)) {
      codec =
        typeof conversion === 'string'
          ? { kind: 'call', name: conversion, parts: [codec] }
          : { kind: 'converted', base: codec, conversion };
      target =
        typeof conversion !== 'string'
          ? { kind: 'external', conversion }
          : conversion === 'decimalAsNumber'
            ? NUMBER
            : { kind: 'global', name: 'Date' };
    }
    if (type.isBuiltin && codec.kind === 'builtin') return { codec, type: target };

    const wish = camelCase(name ?? type.name?.local ?? type.owner!.name);
    const id = codecId(context, module, wish, `${wish}Type`);
    const declaration: SimpleDeclaration = {
      id,
      definition: codec,
      tag: type.name && !type.isBuiltin ? context.modules.tag(type.name) : undefined,
      type: aliasId ? { kind: 'alias', id: aliasId, target } : target,
    };
    if (aliasId)
      declaration.alias = {
        id: aliasId,
        target,
        constants,
        docs: { text: type.documentation, notes: notesOn(subjectOf(type), type) },
      };
    if (constants) this.constants.set(type, constants);
    this.declarations.push(declaration);
    return { codec: { kind: 'declared', id }, type: declaration.type };
  }

  /** Claims the keys that the overrides give to values. */
  private chosenKeys(type: SimpleType, keys: Scope): Map<string, string> {
    const chosen = new Map(Object.entries(this.context.overrides.ofType(type)?.keys ?? {}));
    for (const [text, key] of chosen)
      if (keys.claim(key) !== key)
        this.context.diagnostics.error(type.at, `The overrides give "${text}" the key "${key}", which is taken`);
    return chosen;
  }

  private listingOf(type: SimpleType, isPlain: boolean): Listing | undefined {
    const entries = enumerationOf(type);
    if (entries === undefined) return undefined;
    const keys = new Scope(['__proto__']);
    const chosen = this.chosenKeys(type, keys);
    const seen = new Set<unknown>();
    const constants = entries.flatMap(({ facet, value: parsed }) => {
      if (seen.size === seen.add(parsed).size) return [];
      const text = typeof parsed === 'string' ? parsed : facet.text.trim();
      const key = chosen.get(text) ?? keys.claim(keyOf(text));
      chosen.delete(text);
      return {
        key,
        text,
        value: plainLiteralOf(this.context, type, facet),
        docs: { text: facet.documentation, notes: [] },
      };
    });
    for (const text of chosen.keys())
      this.context.overrides.reportUnmatched(`the value "${text}" of "${this.context.overrides.keyOf(type)}"`);
    // Equal dates can be written in different zones, and keep theirs.
    const keepsSpelling = /^(?:date|time|duration|g[A-Z])/.test(primitiveOf(type));
    return {
      constants,
      areLiterals: isPlain && !keepsSpelling && constants.every(({ value }) => isLiteralType(value)),
    };
  }

  /** `listId` is the constant that holds the listing's values, where there is one. */
  private define(type: SimpleType, listing: Listing | undefined, listId: Identifier | undefined): SimpleBinding {
    const { context } = this;
    const start = this.rootBinding(type);
    const primitive = primitiveOf(type);
    const isText = start.type === STRING;
    const isCanonical = primitive === 'string' || primitive === 'anyURI';
    // An enumeration lists only values that pass the other facets.
    const checks = listing
      ? []
      : [...(hasBigintBase(type) && !holdsBigint(context, type) ? impliedChecks(type) : []), ...checksOf(type)];
    const patterns =
      listing && isCanonical
        ? []
        : facetsOf(type).patterns.map((group) => translatePatterns(group.map(({ text }) => text)));

    let { codec } = start;
    const lengths = checks.filter(countsCharacters);
    const others = checks.filter((check) => !countsCharacters(check));
    if (lengths.length > 0) codec = { kind: 'withLength', base: codec, ...lengthsOf(lengths) };
    if (others.length > 0)
      codec = { kind: 'checked', base: codec, checks: others, holds: holdsBigint(context, type) ? 'bigint' : 'other' };
    const keepsText =
      isText && conversionOf(context, type) !== 'decimalAsNumber' && !(listing && primitive === 'decimal');
    if (patterns.length > 0 && keepsText)
      codec = patterns.reduce(
        (base: Codec, pattern): Codec => ({ kind: 'matching', base, patterns: [pattern] }),
        codec,
      );
    else if (patterns.length > 0) codec = { kind: 'patterned', base: codec, patterns };
    if (listing === undefined) return { codec, type: start.type };

    const values = listing.constants.map(({ value }) => value);
    const isExact = isCanonical || primitive === 'double' || derivesFrom(type, 'integer') || primitive === 'boolean';
    const kind = !listing.areLiterals ? 'oneOf' : isExact ? 'enumeration' : 'spelledAs';
    const literals = values.flatMap((value): TsType[] =>
      value.kind === 'primitive' ? [{ kind: 'literal', value: value.value }] : [],
    );
    return {
      codec: { kind, base: codec, values: listId ?? values },
      type: listing.areLiterals ? unionOf(literals) : start.type,
    };
  }

  private rootBinding(type: SimpleType): SimpleBinding {
    const { context } = this;
    const { item, members, isBuiltin } = rootOf(type);
    const parts = (item ? [item] : (members ?? [])).map((part) => this.bind(part));
    const target = item
      ? ({ kind: 'array', item: parts[0]!.type } as const)
      : members
        ? unionOf(parts.map((part) => part.type))
        : atomicTypeOf(context, type);
    if (!isBuiltin)
      return {
        codec: { kind: 'call', name: item ? 'list' : 'union', parts: parts.map(({ codec }) => codec) },
        type: target,
      };
    const name =
      hasBigintBase(type) && !holdsBigint(context, type)
        ? 'safeInteger'
        : runtimeNameOf(builtinNameOf(type), context.schema.isVersion11);
    return { codec: { kind: 'builtin', name }, type: target };
  }
}
