import { camelCase } from '../../common/names.js';
import { LIBRARY } from '../../schema/xpath/library.js';
import { code, id, type Code } from '../code.js';
import type { Compiler } from './compiler.js';
import { isNodes, xp, type Compiled, type Place } from './values.js';

/** `letter` is that of a parameter in the library. */
function printArgument(compiler: Compiler, letter: string, value: Compiled): Code {
  switch (letter.toLowerCase()) {
    case 's':
      return compiler.text(value);
    case 't':
      return compiler.text(value, 'atomText');
    case 'd':
      return compiler.number(value);
    case 'i':
      return compiler.number(value, 'asInteger');
    case 'n':
      return compiler.node(value);
    case 'o':
      return compiler.dialect.isXPath1 && value.shape !== 'node' ? xp('head', value.code) : compiler.sequence(value);
    default:
      return compiler.sequence(value);
  }
}

/** The functions that differ in XPath 1.0. */
function compileXPath1Call(compiler: Compiler, name: string, value: Compiled): Compiled | undefined {
  if (name === '#value-of') return { code: compiler.text(value), shape: 'string' };
  if (name === 'sum') return { code: xp('sumNumbers', value.code), shape: 'double' };
  const method = { floor: 'floor', ceiling: 'ceil', round: 'round' }[name];
  return method === undefined
    ? undefined
    : { code: code`Math.${id(method)}(${compiler.number(value)})`, shape: 'double' };
}

/** The functions that need no call, or none of their own. */
function printInline(compiler: Compiler, name: string, first: Compiled, place: Place): Code | undefined {
  switch (name) {
    case 'true':
    case 'false':
      return code`${name === 'true'}`;
    case 'boolean':
      return compiler.boolean(first);
    case 'not':
      return isNodes(first) ? xp('empty', first.code) : code`!${compiler.boolean(first)}`;
    case 'string':
      return compiler.text(first, 'stringOf');
    case 'number':
      return compiler.number(first, 'numberOf');
    case 'position':
    case 'last':
      return place.focus?.[name === 'last' ? 'size' : name] ?? xp('asInteger', xp('noContext'));
    case 'current':
      return place.current?.code ?? xp('asNode', xp('noContext'));
    default:
      return undefined;
  }
}

export function compileCall(compiler: Compiler, name: string, operands: Compiled[], place: Place): Compiled {
  const { parameters, result: shape, runtime = camelCase(name), before = [], after = [] } = LIBRARY.get(name)!;
  const [first] = operands as [Compiled];
  const inline =
    name === '#value-of' && first.shape === 'string' ? first.code : printInline(compiler, name, first, place);
  if (inline) return { code: inline, shape };
  const older = compiler.dialect.isXPath1 && operands.length === 1 && compileXPath1Call(compiler, name, first);
  if (older) return older;
  const list = operands.map((operand, i) =>
    name === 'format-number' && i === 0 && compiler.dialect.isXPath1
      ? compiler.number(operand)
      : printArgument(compiler, parameters[i] ?? parameters[0]!, operand),
  );
  return { code: xp(runtime, ...before, ...list, ...after), shape };
}
