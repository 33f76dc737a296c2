/** What a simple type amounts to, with the facets of all its bases put together. */
import { collapse } from '../../templates/xml/characters.js';
import { remember } from '../common/collections.js';
import { ancestryOf } from './builtins.js';
import type { Facet, SimpleType } from './model.js';

export const BOUNDS = ['minInclusive', 'minExclusive', 'maxInclusive', 'maxExclusive'] as const;
export type BoundName = (typeof BOUNDS)[number];

export interface Facets {
  /** The built-in type, list or union that all of these restrict. */
  root: SimpleType;
  /** The nearest facet of each name, but for patterns and enumerations. */
  single: Map<string, Facet>;
  /** A value must match one pattern of each list. */
  patterns: Facet[][];
  enumeration: Facet[] | undefined;
  /** The type that declares the enumeration. */
  enumerator: SimpleType | undefined;
}

const known = new WeakMap<SimpleType, Facets>();

export function facetsOf(type: SimpleType): Facets {
  return remember(known, type, () => {
    if (type.isBuiltin || type.item || type.members) {
      return { root: type, single: new Map(), patterns: [], enumeration: undefined, enumerator: undefined };
    }
    const base = facetsOf(type.base!);
    const named = (name: string): Facet[] => type.facets.filter((facet) => facet.name === name);
    const [patterns, enumeration] = [named('pattern'), named('enumeration')];
    const single = type.facets.filter(({ name }) => name !== 'pattern' && name !== 'enumeration');
    return {
      root: base.root,
      single: new Map([...base.single, ...single.map((facet) => [facet.name, facet] as const)]),
      patterns: patterns.length > 0 ? [...base.patterns, patterns] : base.patterns,
      enumeration: enumeration.length > 0 ? enumeration : base.enumeration,
      enumerator: enumeration.length > 0 ? type : base.enumerator,
    };
  });
}

export function rootOf(type: SimpleType): SimpleType {
  return type.isBuiltin || type.item || type.members ? type : rootOf(type.base!);
}

export function derivesFrom(type: SimpleType, builtinName: string): boolean {
  return ancestryOf(type).some(
    (ancestor) => ancestor.kind === 'simple' && ancestor.isBuiltin && ancestor.name!.local === builtinName,
  );
}

/** The name of an atomic type's primitive; otherwise `list`, `union` or `any`. */
export function primitiveOf(type: SimpleType): string {
  const root = rootOf(type);
  if (root.item) return 'list';
  if (root.members) return 'union';
  // Below the primitive come anyAtomicType, anySimpleType and anyType.
  return ancestryOf(root).at(-4)?.name!.local ?? 'any';
}

/** The built-in type that reads an atomic type's text: whiteSpace turns a string into one of its subtypes. */
export function builtinNameOf(type: SimpleType): string {
  const { root, single } = facetsOf(type);
  const name = root.name!.local;
  const whiteSpace = single.get('whiteSpace')?.text.trim();
  if (name !== 'string' && name !== 'normalizedString') return name;
  return whiteSpace === 'collapse' ? 'token' : whiteSpace === 'replace' ? 'normalizedString' : name;
}

export function countOf({ single }: Facets, name: string): number | undefined {
  const facet = single.get(name);
  return facet && Number(collapse(facet.text));
}

/** A test that a value must pass. What it compares with depends on `measure`. */
export type Check =
  | { measure: 'length'; unit: 'character' | 'byte' | 'item'; relation: '>=' | '<=' | '='; limit: number }
  | {
      measure: 'value';
      order: 'number' | 'float' | 'decimal' | 'date' | 'duration';
      relation: '>=' | '>' | '<=' | '<';
      limit: string;
    }
  | { measure: 'digits' | 'fractionDigits'; limit: number }
  | { measure: 'timezone'; isRequired: boolean };

const RELATIONS = { minInclusive: '>=', minExclusive: '>', maxInclusive: '<=', maxExclusive: '<' } as const;

function orderOf(type: SimpleType): Extract<Check, { measure: 'value' }>['order'] {
  const primitive = primitiveOf(type);
  if (primitive === 'double' || derivesFrom(type, 'integer')) return 'number';
  return primitive === 'float' || primitive === 'decimal' || primitive === 'duration' ? primitive : 'date';
}

/** All of a type's facets but its patterns and its enumeration. */
export function checksOf(type: SimpleType): Check[] {
  const facets = facetsOf(type);
  const primitive = primitiveOf(type);
  const checks: Check[] = [];
  const unit = primitive === 'list' ? 'item' : primitive.endsWith('Binary') ? 'byte' : 'character';
  for (const [name, relation] of [
    ['length', '='],
    ['minLength', '>='],
    ['maxLength', '<='],
  ] as const) {
    const limit = countOf(facets, name);
    // The standard lets any name pass these.
    if (limit === undefined || primitive === 'QName' || primitive === 'NOTATION' || (relation === '>=' && limit === 0))
      continue;
    checks.push({ measure: 'length', unit, relation, limit });
  }
  for (const name of BOUNDS) {
    const facet = facets.single.get(name);
    if (facet)
      checks.push({ measure: 'value', order: orderOf(type), relation: RELATIONS[name], limit: collapse(facet.text) });
  }
  const [digits, fractionDigits] = [countOf(facets, 'totalDigits'), countOf(facets, 'fractionDigits')];
  if (digits !== undefined) checks.push({ measure: 'digits', limit: digits });
  if (fractionDigits !== undefined && !derivesFrom(type, 'integer'))
    checks.push({ measure: 'fractionDigits', limit: fractionDigits });
  const timezone = facets.single.get('explicitTimezone')?.text.trim();
  if (timezone === 'required' || timezone === 'prohibited')
    checks.push({ measure: 'timezone', isRequired: timezone === 'required' });
  return checks;
}

/** Completes "expected …". */
export function describeCheck(check: Check): string {
  const counted = (limit: number, noun: string): string => `${limit} ${noun}${limit === 1 ? '' : 's'}`;
  switch (check.measure) {
    case 'length':
      return `${{ '=': 'exactly', '>=': 'at least', '<=': 'at most' }[check.relation]} ${counted(check.limit, check.unit)}`;
    case 'value': {
      const words =
        check.order === 'date'
          ? ['no earlier than', 'later than', 'no later than', 'earlier than']
          : ['at least', 'more than', 'at most', 'less than'];
      return `${words[['>=', '>', '<=', '<'].indexOf(check.relation)]} ${check.limit}`;
    }
    case 'digits':
      return `at most ${counted(check.limit, 'digit')}`;
    case 'fractionDigits':
      return `at most ${counted(check.limit, 'fraction digit')}`;
    case 'timezone':
      return check.isRequired ? 'a time zone' : 'no time zone';
  }
}
