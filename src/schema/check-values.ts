/** Checks that facets apply to their types and agree with each other, and that defaults are values. */
import { collapse } from '../../templates/xml/characters.js';
import { remember, unique } from '../common/collections.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { compareWith, evaluate, evaluateLoosely, Fault } from './evaluate.js';
import { BOUNDS, checksOf, countOf, derivesFrom, facetsOf, primitiveOf, rootOf } from './facets.js';
import { isEmptiable } from './groups.js';
import type { AttributeDeclaration, ElementDeclaration, Facet, Preset, SimpleType } from './model.js';
import { PatternError, readPattern } from './regex/parse.js';

const LENGTHS = ['length', 'minLength', 'maxLength'];
const COUNTS = [...LENGTHS, 'totalDigits', 'fractionDigits'];
const WHITE_SPACE = ['preserve', 'replace', 'collapse'];

function applicableFacets(primitive: string): string[] {
  if (primitive === 'any') return [];
  if (primitive === 'union') return ['pattern', 'enumeration'];
  if (primitive === 'boolean') return ['pattern', 'whiteSpace'];
  const common = ['pattern', 'enumeration', 'whiteSpace'];
  if (/^(?:list|string|anyURI|QName|NOTATION|\w+Binary)$/.test(primitive)) return [...common, ...LENGTHS];
  if (primitive === 'decimal') return [...common, ...BOUNDS, 'totalDigits', 'fractionDigits'];
  return [...common, ...BOUNDS, ...(/^(?:float|double|duration)$/.test(primitive) ? [] : ['explicitTimezone'])];
}

/** What is wrong with a facet's value, so that the facet has no meaning. */
function faultOf({ name, text, prefixes }: Facet, base: SimpleType): string | undefined {
  const oneOf = (words: string[]): string | undefined =>
    words.includes(collapse(text)) ? undefined : words.join(' or ');
  if (name === 'whiteSpace') return oneOf(WHITE_SPACE);
  if (name === 'explicitTimezone') return oneOf(['required', 'prohibited', 'optional']);
  if (name === 'totalDigits') return /^\+?0*[1-9]\d*$/.test(collapse(text)) ? undefined : 'a number from 1';
  if (COUNTS.includes(name)) return /^(?:\+?\d+|-0+)$/.test(collapse(text)) ? undefined : 'a number from 0';
  const value = name === 'pattern' ? undefined : evaluateLoosely(base, { text, prefixes });
  return value instanceof Fault ? value.expected : undefined;
}

/** Returns whether the pattern has a meaning. */
function checkPattern({ text, at }: Facet, diagnostics: Diagnostics): boolean {
  const listed = (pieces: string[]): string =>
    unique(pieces)
      .map((piece) => `"${piece}"`)
      .join(', ');
  try {
    const { hasAnchors, borrowed, unchecked } = readPattern(text);
    const hint = 'Rewrite it in the syntax of XML Schema.';
    if (unchecked.length > 0) {
      const part = unchecked[0] === text ? '' : `${listed(unchecked)} in `;
      diagnostics.warning(at, `XML Schema has no ${listed(borrowed)}, so ${part}the pattern is not checked`, hint);
    } else if (borrowed.length > 0)
      diagnostics.warning(at, `XML Schema has no ${listed(borrowed)}, so the pattern is read as in .NET or Perl`, hint);
    else if (hasAnchors) {
      const message =
        'In XML Schema, ^ and $ are plain characters; a value is accepted with them, or with them read as anchors';
      diagnostics.warning(
        at,
        message,
        'Remove them, since a pattern always spans the whole value, or write \\^ and [$].',
      );
    }
    return true;
  } catch (error) {
    if (!(error instanceof PatternError)) throw error;
    diagnostics.error(
      at,
      `Found "${text}" for pattern, expected a regular expression: ${error.message}`,
      'Correct the value.',
    );
    return false;
  }
}

/** Reports the facets that have no meaning, and takes them off the type. */
function dropMeaningless(type: SimpleType, diagnostics: Diagnostics): void {
  const primitive = primitiveOf(type);
  const applicable = applicableFacets(primitive);
  const isValue = (facet: Facet): boolean => facet.name === 'enumeration' && faultOf(facet, type.base!) === undefined;
  const seen = new Map<string, Facet>();
  type.facets = type.facets.filter((facet, _, all) => {
    const { name, text, at } = facet;
    if (!applicable.includes(name)) {
      const kind = rootOf(type).isBuiltin ? rootOf(type).name!.local : `a ${primitive}`;
      diagnostics.warning(
        at,
        `The facet ${name} does not apply to ${kind}, so it is ignored`,
        'Remove it, or restrict another type.',
      );
      return false;
    }
    const expected = faultOf(facet, type.base!);
    if (expected !== undefined) {
      const fault = `Found "${text}" for ${name}, expected ${expected}`;
      // With no value left, it is the base that is wrong.
      if (name === 'enumeration' && !all.some(isValue)) diagnostics.error(at, fault, 'Correct the value, or the base.');
      else diagnostics.warning(at, `${fault}, so it is ignored`, 'Correct the value.');
      return false;
    }
    if (name === 'pattern' || name === 'enumeration') return name === 'enumeration' || checkPattern(facet, diagnostics);
    const rival = remember(seen, name.replace(/[IE][nx]clusive$/, ''), () => facet);
    if (rival === facet) return true;
    const isClear = rival.name !== name || collapse(rival.text) === collapse(text);
    if (isClear)
      diagnostics.warning(at, `The facet ${name} cannot stand beside ${rival.name}; both apply`, 'Remove one of them.');
    else diagnostics.error(at, `The facet ${name} contradicts one beside it`, 'Remove one of them.');
    return isClear;
  });
}

/** A restriction that allows no value at all has no meaning. */
function checkConsistency(type: SimpleType, diagnostics: Diagnostics): void {
  const facets = facetsOf(type);
  const report = (low: string, high: string): void => {
    const own = type.facets.find(({ name }) => name === low || name === high);
    const fault = `The facet ${low} is above ${high}`;
    if (own && low === 'fractionDigits') diagnostics.warning(own.at, `${fault}; both apply`, 'Correct one of them.');
    else if (own) diagnostics.error(own.at, fault, 'Correct one of them.');
  };
  for (const [low, high] of [
    ['minLength', 'maxLength'],
    ['minLength', 'length'],
    ['length', 'maxLength'],
    ['fractionDigits', 'totalDigits'],
  ] as const) {
    if ((countOf(facets, low) ?? 0) > (countOf(facets, high) ?? Infinity)) report(low, high);
  }
  const order = checksOf(type).find((check) => check.measure === 'value')?.order;
  for (const low of BOUNDS.slice(0, 2)) {
    for (const high of BOUNDS.slice(2)) {
      const [least, most] = [facets.single.get(low), facets.single.get(high)];
      if (least === undefined || most === undefined) continue;
      const difference = compareWith(order!, evaluateLoosely(type, least), collapse(most.text));
      if (difference > 0 || (difference === 0 && low.slice(3) !== high.slice(3))) report(low, high);
    }
  }
}

function widens(facet: Facet, base: SimpleType): boolean {
  const { name, text } = facet;
  const inherited = facetsOf(base).single.get(name);
  if (name === 'pattern') return false;
  if (name === 'enumeration') return evaluate(base, facet) instanceof Fault;
  if (inherited && collapse(inherited.text) === collapse(text)) return false;
  if (name === 'whiteSpace') {
    const usual =
      primitiveOf(base) !== 'string' || derivesFrom(base, 'token') ? 2 : Number(derivesFrom(base, 'normalizedString'));
    return WHITE_SPACE.indexOf(collapse(text)) < (inherited ? WHITE_SPACE.indexOf(collapse(inherited.text)) : usual);
  }
  if (name === 'fractionDigits' && derivesFrom(base, 'integer')) return Number(text) > 0;
  if (inherited === undefined) return false;
  const order = checksOf(base).find((check) => check.measure === 'value')?.order;
  const difference =
    COUNTS.includes(name) || !order
      ? Number(text) - Number(inherited.text)
      : compareWith(order, evaluateLoosely(base, facet), collapse(inherited.text));
  return (
    difference !== 0 &&
    (inherited.isFixed || name === 'length' || (name.startsWith('min') ? difference < 0 : difference > 0))
  );
}

export function checkSimpleTypes(types: readonly SimpleType[], diagnostics: Diagnostics): void {
  const done = new Set<SimpleType>();
  const check = (type: SimpleType | undefined): void => {
    if (type === undefined || type.isBuiltin || done.size === done.add(type).size) return;
    for (const part of [type.base, type.item, ...(type.members ?? [])]) check(part);
    if (type.facets.length === 0) return;
    dropMeaningless(type, diagnostics);
    checkConsistency(type, diagnostics);
    for (const facet of type.facets.filter((own) => widens(own, type.base!))) {
      diagnostics.warning(
        facet.at,
        `The ${facet.name} "${facet.text}" allows what the base type does not`,
        'A restriction can only narrow its base.',
      );
    }
  };
  types.forEach(check);
}

/** The simple type of a declaration's text, where it has one. */
export function valueTypeOf({ type }: Pick<ElementDeclaration, 'type'>): SimpleType | undefined {
  return type.kind === 'simple' ? type : type.content.kind === 'simple' ? type.content.type : undefined;
}

function presetFault(declaration: ElementDeclaration | AttributeDeclaration, preset: Preset): string | undefined {
  const { type, name } = declaration;
  const what = preset.isFixed ? 'fixed value' : 'default';
  const simple = valueTypeOf(declaration);
  const value = simple && evaluate(simple, preset);
  if (value instanceof Fault)
    return `Found "${preset.text}" as the ${what} of "${name.local}", expected ${value.expected}`;
  if (
    type.kind === 'simple' ||
    type.content.kind === 'simple' ||
    (type.content.isMixed && isEmptiable(type.content.particle))
  )
    return undefined;
  return `The element "${name.local}" cannot hold just text, so it cannot have a ${what}`;
}

/** Takes off each default or fixed value that is no value of its type. The uses of an attribute share its preset. */
export function checkPresets(
  declarations: (ElementDeclaration | AttributeDeclaration)[],
  diagnostics: Diagnostics,
): void {
  const verdicts = new Map<Preset, boolean>();
  for (const declaration of declarations) {
    const { preset } = declaration;
    if (preset === undefined) continue;
    const isValue = remember(verdicts, preset, () => {
      const fault = presetFault(declaration, preset);
      if (fault !== undefined) diagnostics.warning(preset.at, `${fault}; it is left out`, 'Correct or remove it.');
      return fault === undefined;
    });
    if (!isValue) declaration.preset = undefined;
  }
}
