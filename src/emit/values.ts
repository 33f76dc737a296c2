/** Prints types, literals and the codecs of simple types. */
import type { Codec, Field, Literal, Primitive, TsType } from '../bind/model.js';
import { unionOf } from '../bind/ts-types.js';
import { describeCheck, type Check } from '../schema/facets.js';
import { array, call, code, id, indent, join, object, regex, Code } from './code.js';
import type { GeneratedFile } from './generated-file.js';

export function printUnion(members: Code[]): Code {
  const flat = join(members, ' | ');
  return members.length === 0
    ? code`never`
    : flat.text.length <= 80
      ? flat
      : code`\n${indent(members.map((member) => code`| ${member}`))}`;
}

export function printLiteralType(value: Primitive): Code {
  return typeof value === 'bigint' ? new Code(`${value}n`) : code`${value === 0 ? 0 : value}`;
}

/** A call, since a target below ES2020 has no literals for these. */
function printBigint(file: GeneratedFile, value: bigint): Code {
  return code`${file.global('BigInt')}(${Number.isSafeInteger(Number(value)) ? Number(value) : String(value)})`;
}

export function printPrimitive(file: GeneratedFile, value: Primitive): Code {
  return typeof value === 'bigint' ? code`${printBigint(file, value)} as ${printLiteralType(value)}` : code`${value}`;
}

export function printType(file: GeneratedFile, type: TsType): Code {
  switch (type.kind) {
    case 'keyword':
      return id(type.name);
    case 'global':
      return file.global(type.name);
    case 'runtime':
      return file.runtimeType(type.name);
    case 'literal':
      return printLiteralType(type.value);
    case 'alias':
      return file.type(type.id);
    case 'struct':
      return file.type(type.struct.id);
    case 'nil':
      return code`${file.runtimeType('Nil')}<${file.type(type.struct.id)}>`;
    case 'items':
      return file.type(type.set.id);
    case 'array':
      return type.item.kind === 'union'
        ? code`(${printType(file, type.item)})[]`
        : code`${printType(file, type.item)}[]`;
    case 'union':
      return join(
        type.members.map((member) => printType(file, member)),
        ' | ',
      );
    case 'external':
      return file.external(type.conversion, type.conversion.type, false);
  }
}

export function declaredTypeOf({ type, widenings, isArray }: Field): TsType {
  const item = widenings.length === 0 ? type : unionOf([type, ...widenings]);
  return isArray ? { kind: 'array', item } : item;
}

export function printLiteral(file: GeneratedFile, literal: Literal): Code {
  switch (literal.kind) {
    case 'primitive':
      return printPrimitive(file, literal.value);
    case 'bytes':
      return code`new ${file.global('Uint8Array')}([${join([...literal.value])}])`;
    case 'qname':
      return object({ namespace: literal.value.namespace, local: literal.value.local });
    case 'list':
      return array(literal.items.map((item) => printLiteral(file, item)));
    case 'date':
      return code`new ${file.global('Date')}(${Number.isNaN(literal.time) ? NaN : new Date(literal.time).toISOString()})`;
    case 'external':
      return code`${file.external(literal.conversion, literal.conversion.parse, true)}(${literal.text})`;
  }
}

const OPPOSITES = { '>=': code`<`, '>': code`<=`, '<=': code`>`, '<': code`>=`, '=': code`!==` };
const COMPARERS = { decimal: 'compareDecimals', date: 'compareDates', duration: 'compareDurations' };

/** The condition under which `value` fails the check. */
function printFailure(file: GeneratedFile, check: Check, holdsBigint: boolean): Code {
  switch (check.measure) {
    case 'length':
      return code`value.length ${OPPOSITES[check.relation]} ${check.limit}`;
    case 'value': {
      const { order, relation, limit } = check;
      // Negated, since NaN and values of no order must fail too.
      const holds = new Code(relation);
      if (order !== 'number' && order !== 'float')
        return code`!(${file.runtime(COMPARERS[order])}(value, ${limit}) ${holds} 0)`;
      const bound = Number(limit.replace('INF', 'Infinity'));
      if (/^[+-]?\d+$/.test(limit) && holdsBigint)
        return code`value ${OPPOSITES[relation]} ${Number.isSafeInteger(bound) ? bound : printBigint(file, BigInt(limit))}`;
      return order === 'float'
        ? code`!(${file.global('Math')}.fround(value) ${holds} ${Math.fround(bound)})`
        : code`!(value ${holds} ${bound})`;
    }
    case 'digits':
      return code`${file.runtime('hasMoreDigits')}(value, ${check.limit})`;
    case 'fractionDigits':
      return code`${file.runtime('hasMoreFractionDigits')}(value, ${check.limit})`;
    case 'timezone':
      return code`${check.isRequired ? code`!` : code``}${file.runtime('hasTimezone')}(value)`;
  }
}

/**
 * Engines check every literal as a file loads, and are slow over Unicode categories, except the small one of digits.
 * A string is not looked at until its type is used.
 */
function printPattern(file: GeneratedFile, source: string): Code {
  return /\\[pP]\{(?!Nd)/.test(source) ? code`new ${file.global('RegExp')}(${source}, 'u')` : regex(source);
}

export function printCodec(file: GeneratedFile, codec: Codec): Code {
  if (codec.kind === 'builtin') return file.runtime(codec.name);
  if (codec.kind === 'declared') return file.value(codec.id);
  if (codec.kind === 'call')
    return call(file.runtime(codec.name), ...codec.parts.map((part) => printCodec(file, part)));
  const base = printCodec(file, codec.base);
  switch (codec.kind) {
    case 'checked': {
      const tests = codec.checks.map(
        (check) => code`if (${printFailure(file, check, codec.holds === 'bigint')}) return ${describeCheck(check)};`,
      );
      return code`${file.runtime('restrict')}(${base}, (value) => {\n${indent(tests, code`return undefined;`)}\n})`;
    }
    case 'asserted':
      return call(file.runtime(codec.kind), base, codec.name);
    case 'withLength':
      return call(file.runtime(codec.kind), base, codec.least, ...(codec.most < Infinity ? [codec.most] : []));
    case 'matching':
    case 'patterned': {
      const matchers = codec.patterns.map(({ source, safeLength, remembersRounds }) => {
        const pattern = printPattern(file, source);
        if (codec.kind === 'patterned' || (safeLength === Infinity && !remembersRounds)) return pattern;
        if (safeLength === Infinity) return call(file.runtime('anyLength'), pattern);
        return code`new ${file.runtime('LinearPattern')}(${join([pattern, ...(safeLength > 0 ? [safeLength] : [])])})`;
      });
      return call(file.runtime(codec.kind), base, codec.patterns.map(({ shown }) => shown).join(' and '), ...matchers);
    }
    case 'converted':
      return call(
        file.runtime('convert'),
        base,
        ...[codec.conversion.parse, codec.conversion.format].map((name) => file.external(codec.conversion, name, true)),
      );
    default: {
      const { values } = codec;
      return call(
        file.runtime(codec.kind),
        base,
        Array.isArray(values) ? array(values.map((value) => printLiteral(file, value))) : file.value(values),
      );
    }
  }
}
