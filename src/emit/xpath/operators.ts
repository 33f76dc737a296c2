import { Code, code, join } from '../code.js';
import type { Compiler } from './compiler.js';
import { isNumber, xp, type Compiled } from './values.js';

const GENERAL = ['=', '!=', '<', '<=', '>', '>='];
const BY_VALUE: Record<string, string> = { eq: '=', ne: '!=', lt: '<', le: '<=', gt: '>', ge: '>=' };
const BY_ORDER: Record<string, string> = { is: '=', '<<': '<', '>>': '>' };
const NODE_SETS: Record<string, string> = { '|': 'unite', intersect: 'intersect', except: 'except' };
const NATIVE: Record<string, string> = { '=': '===', '!=': '!==', div: '/', mod: '%', and: '&&', or: '||' };

function infix(operator: string, operands: Code[]): Code {
  return code`(${join(operands, ` ${NATIVE[operator] ?? operator} `)})`;
}

function compileComparison(compiler: Compiler, operator: string, left: Compiled, right: Compiled): Compiled {
  const comparator = BY_VALUE[operator] ?? operator;
  const isEquality = comparator === '=' || comparator === '!=';
  const isAlike = isNumber(left) ? isNumber(right) : isEquality && left.shape === 'string' && right.shape === 'string';
  // TypeScript refuses `===` between literals, and between variables that it has narrowed, where it sees that they differ.
  const hasCall = [left, right].some(({ code: { text } }) => text.startsWith('xp.'));
  if (isAlike && (hasCall || !isEquality))
    return { code: infix(comparator, [left.code, right.code]), shape: 'boolean' };
  const [a, b] = isAlike ? [left.code, right.code] : [compiler.sequence(left), compiler.sequence(right)];
  if (operator in BY_VALUE) return { code: xp('compareValues', a, comparator, b), shape: 'any' };
  return { code: xp(compiler.dialect.isXPath1 ? 'compareLoosely' : 'compare', a, comparator, b), shape: 'boolean' };
}

function compileArithmetic(compiler: Compiler, operator: string, operands: Compiled[]): Compiled {
  const [left, right] = operands as [Compiled, Compiled?];
  const isDouble =
    operator !== 'idiv' &&
    (compiler.dialect.isXPath1 || (operands.every(isNumber) && operands.some(({ shape }) => shape === 'double')));
  if (isDouble || (operands.every(({ shape }) => shape === 'count') && (operator === '+' || operator === '-'))) {
    const numbers = operands.map((operand) => compiler.number(operand));
    // An integer has no negative zero.
    const own = right
      ? infix(operator, numbers)
      : code`(${new Code(isDouble ? operator : `0 ${operator} `)}${numbers[0]!})`;
    return { code: own, shape: isDouble ? 'double' : 'count' };
  }
  if (right)
    return { code: xp('calculate', compiler.sequence(left), operator, compiler.sequence(right)), shape: 'any' };
  return { code: xp(operator === '-' ? 'negate' : 'unaryPlus', compiler.sequence(left)), shape: 'any' };
}

export function compileOperator(compiler: Compiler, operator: string, operands: Compiled[]): Compiled {
  const [left, right] = operands as [Compiled, Compiled];
  if (operator === 'and' || operator === 'or')
    return {
      code: infix(
        operator,
        operands.map((operand) => compiler.boolean(operand)),
      ),
      shape: 'boolean',
    };
  if (operator in NODE_SETS)
    return { code: xp(NODE_SETS[operator]!, ...operands.map((operand) => compiler.nodes(operand))), shape: 'nodes' };
  if (operator in BY_ORDER)
    return {
      code: xp('compareNodes', compiler.sequence(left), BY_ORDER[operator]!, compiler.sequence(right)),
      shape: 'any',
    };
  if (operator === 'to') {
    const bounds = operands.map((bound) =>
      compiler.dialect.isXPath1 ? xp('cast', bound.code, 'integer') : compiler.sequence(bound),
    );
    return { code: xp('range', ...bounds), shape: 'any' };
  }
  return GENERAL.includes(operator) || operator in BY_VALUE
    ? compileComparison(compiler, operator, left, right)
    : compileArithmetic(compiler, operator, operands);
}
