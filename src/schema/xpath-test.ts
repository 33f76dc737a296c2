/** The part of XPath that XSD 1.1 requires in the test of a type alternative. */
import { resolveName } from '../load/xml-file.js';
import type { QName } from './model.js';

export type Operand =
  | { kind: 'attribute'; name: QName }
  | { kind: 'literal'; value: string | number | boolean }
  | { kind: 'cast'; to: 'string' | 'number' | 'boolean'; operand: Operand };

export type Comparison = '=' | '!=' | '<' | '<=' | '>' | '>=';

export type Condition =
  | { kind: 'and' | 'or'; parts: Condition[] }
  | { kind: 'not'; condition: Condition }
  | { kind: 'truth'; operand: Operand }
  | { kind: 'compare'; operator: Comparison; left: Operand; right: Operand };

const TOKEN = /"[^"]*"|'[^']*'|-?\d*\.?\d+(?:e[+-]?\d+)?|[<>!]=|[\p{L}_][\p{L}\d_.:-]*|\S/giu;
const OPERATORS = new Map<string, Comparison>([
  ...(['=', '!=', '<', '<=', '>', '>='] as const).map((operator) => [operator, operator] as const),
  ...Object.entries({ eq: '=', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=' } as const),
]);
const NUMERIC = /^(?:number|decimal|double|float|long|int|short|byte|\w*[iI]nteger|unsigned\w+)$/;

class Unsupported extends Error {}

/** Undefined where the test goes beyond that part. */
export function parseCondition(test: string, prefixes: ReadonlyMap<string, string>): Condition | undefined {
  const tokens = test.match(TOKEN) ?? [];
  let at = 0;
  const accept = (token: string): boolean => tokens[at] === token && ++at > 0;
  const localOf = (token = ''): string => token.slice(token.indexOf(':') + 1);
  const fail = (): never => {
    throw new Unsupported();
  };
  const closed = <T>(inner: T): T => (accept(')') ? inner : fail());

  function cast(type: string, inner: Operand): Operand {
    const to = NUMERIC.test(type)
      ? 'number'
      : type === 'boolean'
        ? 'boolean'
        : /^(?:string|token|date\w*|time)$/.test(type)
          ? 'string'
          : fail();
    return { kind: 'cast', to, operand: inner };
  }

  function primary(): Operand {
    const token = tokens[at++] ?? fail();
    if (token === '@') {
      const name = tokens[at++] ?? fail();
      if (!/^[\p{L}_]/u.test(name)) fail();
      return {
        kind: 'attribute',
        name: name.includes(':') ? (resolveName(name, prefixes) ?? fail()) : { namespace: '', local: name },
      };
    }
    if (/^["']./s.test(token)) return { kind: 'literal', value: token.slice(1, -1) };
    if (!Number.isNaN(Number(token))) return { kind: 'literal', value: Number(token) };
    if (!accept('(')) fail();
    const name = localOf(token);
    return closed(
      name === 'true' || name === 'false' ? { kind: 'literal', value: name === 'true' } : cast(name, operand()),
    );
  }

  function operand(): Operand {
    const value = primary();
    if (!accept('cast')) return value;
    const type = accept('as') ? localOf(tokens[at++]) : fail();
    accept('?');
    return cast(type, value);
  }

  function factor(): Condition {
    if (accept('(')) return closed(either());
    const call = tokens[at + 1] === '(' ? localOf(tokens[at]) : '';
    if (call === 'not' || call === 'empty' || call === 'exists') {
      at += 2;
      const condition = closed(either());
      return call === 'exists' ? condition : { kind: 'not', condition };
    }
    const left = operand();
    const operator = OPERATORS.get(tokens[at] ?? '');
    if (operator === undefined) return { kind: 'truth', operand: left };
    at++;
    const compare = (): Condition => ({ kind: 'compare', operator, left, right: operand() });
    return accept('(') ? closed(joined('or', compare, ',')) : compare();
  }

  function joined(kind: 'and' | 'or', part: () => Condition, separator: string = kind): Condition {
    const parts = [part()];
    while (accept(separator)) parts.push(part());
    return parts.length === 1 ? parts[0]! : { kind, parts };
  }

  function either(): Condition {
    return joined('or', () => joined('and', factor));
  }

  try {
    const condition = either();
    return at === tokens.length ? condition : undefined;
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}
