/** Runs simple types while generating, on the runtime's own code, to judge defaults and facet values. */
import * as runtime from '../../templates/index.js';
import { Fault, NO_SCOPE } from '../../templates/values/simple-type.js';
import { remember } from '../common/collections.js';
import { builtinNameOf, checksOf, describeCheck, facetsOf, type Check } from './facets.js';
import type { Lexical, SimpleType } from './model.js';
import { translatePatterns } from './regex/translate.js';

export { Fault };
export type Evaluator = runtime.SimpleType<unknown>;

const WIDENED_IN_11 = ['float', 'double', 'dateTime', 'date', 'gYearMonth', 'gYear'];

/** What the runtime exports a built-in type as. */
export function runtimeNameOf(builtin: string, isVersion11: boolean): string {
  return builtin === 'QName' ? 'qName' : isVersion11 && WIDENED_IN_11.includes(builtin) ? `${builtin}11` : builtin;
}

function builtinEvaluator(name: string): Evaluator {
  return (runtime as unknown as Record<string, Evaluator>)[runtimeNameOf(name, true)]!;
}

/** Below, at or above zero, or NaN, as `value` is to the text `limit`. */
export function compareWith(
  order: Extract<Check, { measure: 'value' }>['order'],
  value: unknown,
  limit: string,
): number {
  if (order === 'date') return runtime.compareDates(value as string, limit);
  if (order === 'duration') return runtime.compareDurations(value as string, limit);
  if (typeof value !== 'number') return runtime.compareDecimals(String(value), limit);
  const round = order === 'float' ? Math.fround : Number;
  const [a, b] = [round(value), round(runtime.double11.parse(limit, NO_SCOPE) as number)];
  return a === b ? 0 : a - b;
}

function holds(relation: string, difference: number): boolean {
  return (
    (relation.includes('<') && difference < 0) ||
    (relation.includes('>') && difference > 0) ||
    (relation.includes('=') && difference === 0)
  );
}

function passes(check: Check, value: unknown): boolean {
  switch (check.measure) {
    case 'length':
      return holds(
        check.relation,
        (typeof value === 'string' ? runtime.lengthOf(value) : (value as unknown[]).length) - check.limit,
      );
    case 'value':
      return holds(check.relation, compareWith(check.order, value, check.limit));
    case 'digits':
      return !runtime.hasMoreDigits(String(value), check.limit);
    case 'fractionDigits':
      return !runtime.hasMoreFractionDigits(value as string, check.limit);
    case 'timezone':
      return runtime.hasTimezone(value as string) === check.isRequired;
  }
}

const unlisted = new WeakMap<SimpleType, Evaluator>();
const whole = new WeakMap<SimpleType, Evaluator>();

/** The type with all its facets but the enumeration. */
function unlistedEvaluatorOf(type: SimpleType): Evaluator {
  return remember(unlisted, type, () => {
    const { root, patterns } = facetsOf(type);
    const checks = checksOf(type);
    const base: Evaluator = root.isBuiltin
      ? builtinEvaluator(builtinNameOf(type))
      : root.item
        ? runtime.list(evaluatorOf(root.item))
        : runtime.union(...root.members!.map(evaluatorOf));
    const checked = runtime.restrict(
      base,
      (value) => checks.filter((check) => !passes(check, value)).map(describeCheck)[0],
    );
    if (patterns.length === 0) return checked;
    const translated = patterns.map((alternatives) => translatePatterns(alternatives.map(({ text }) => text)));
    return runtime.patterned(
      checked,
      translated.map(({ shown }) => shown).join(' and '),
      ...translated.map(({ source }) => new RegExp(source, 'u')),
    );
  });
}

export function evaluatorOf(type: SimpleType): Evaluator {
  return remember(whole, type, () => {
    const listed = enumerationOf(type)?.map(({ value }) => value);
    return listed ? runtime.oneOf(unlistedEvaluatorOf(type), listed) : unlistedEvaluatorOf(type);
  });
}

function parse(evaluator: Evaluator, { text, prefixes }: Pick<Lexical, 'text' | 'prefixes'>): unknown {
  return evaluator.parse(text, {
    ...NO_SCOPE,
    resolvePrefix: (prefix) => prefixes.get(prefix) ?? (prefix === '' ? '' : undefined),
  });
}

/** The value that a text stands for, or a Fault. */
export function evaluate(type: SimpleType, lexical: Pick<Lexical, 'text' | 'prefixes'>): unknown {
  return parse(evaluatorOf(type), lexical);
}

/** The value that a text stands for in the type's built-in base, list or union, whatever the facets say. */
export function evaluateLoosely(type: SimpleType, lexical: Pick<Lexical, 'text' | 'prefixes'>): unknown {
  const value = parse(unlistedEvaluatorOf(type), lexical);
  return value instanceof Fault && value.result !== undefined ? value.result : value;
}

/** The enumeration's values that a document can have: a later restriction may rule some out. */
export function enumerationOf(
  type: SimpleType,
): { facet: Lexical & { documentation: string | undefined }; value: unknown }[] | undefined {
  return facetsOf(type).enumeration?.flatMap((facet) => {
    const value = evaluateLoosely(type, facet);
    return value instanceof Fault || unlistedEvaluatorOf(type).format(value, NO_SCOPE) instanceof Fault
      ? []
      : [{ facet, value }];
  });
}
