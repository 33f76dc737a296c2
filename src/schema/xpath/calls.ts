/** Resolves a call to a function, and works out what must be known of its arguments when generating. */
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { XPathError } from '../../../templates/xpath/errors.js';
import { translateRegex } from '../../../templates/xpath/regex.js';
import { clarkName } from '../../load/xml-file.js';
import { blockRanges } from '../regex/blocks.js';
import { constantText } from './constants.js';
import { LIBRARY } from './library.js';
import {
  callOf,
  CONTEXT,
  EMPTY,
  ROOT,
  StaticError,
  stringLiteral,
  type Expression,
  type StaticContext,
} from './model.js';
import { atomicTypeNamed, expandName } from './types.js';

export const FUNCTION_NAMESPACE = 'http://www.w3.org/2005/xpath-functions';
const CODEPOINT_COLLATION = `${FUNCTION_NAMESPACE}/collation/codepoint`;
const EXSLT_NAMESPACE = 'http://exslt.org/common';

function fail(message: string): never {
  throw new StaticError(message);
}

export function castOf(
  kind: 'cast' | 'castable',
  operand: Expression,
  type: string,
  isOptional: boolean,
  context: StaticContext,
): Expression {
  if (type === 'NOTATION' || type === 'anyAtomicType') fail(`Nothing can be cast to xs:${type}`);
  const prefixes = type === 'QName' && {
    prefixes: { ...Object.fromEntries(context.prefixes), '': context.defaultNamespace ?? '' },
  };
  return { kind, operands: [operand], type, isOptional, ...prefixes };
}

function blockClass(name: string): string | undefined {
  return blockRanges(name)
    ?.map((range) => range.map((code) => `\\u{${code.toString(16)}}`).join('-'))
    .join('');
}

function regexOf(pattern: Expression, flags = stringLiteral('')): Expression {
  const [text, letters] = [constantText(pattern), constantText(flags)];
  if (text === undefined || letters === undefined) return callOf('#regex', pattern, flags);
  try {
    const { source, flags } = translateRegex(text, letters, blockClass);
    return { kind: 'regex', source, flags };
  } catch (error) {
    throw error instanceof XPathError ? new StaticError(error.message) : error;
  }
}

function constantArgument(name: string, operand: Expression): string {
  return (
    constantText(operand) ??
    fail(`The first argument of ${name}() must be a constant, as it is resolved when generating`)
  );
}

/** The functions that are resolved here, by name and number of arguments. */
function resolveSpecial(name: string, operands: Expression[], context: StaticContext): Expression | undefined {
  const [first, second, third] = operands as [Expression, Expression, Expression?];
  switch (`${name}#${operands.length}`) {
    case 'doc#1':
    case 'document#1':
    case 'doc-available#1': {
      const content = context.document?.(constantArgument(name, first));
      if (name === 'doc-available') return callOf(String(typeof content === 'object'));
      // XSD makes no documents available to an assertion.
      if (content === undefined)
        return callOf('error', stringLiteral('FODC0002'), stringLiteral('No document is available'));
      return typeof content === 'string' ? fail(content) : { kind: 'embedded', content };
    }
    case 'key#2':
    case 'key#3': {
      const keyName = constantArgument(name, first);
      const key =
        context.key?.(clarkName(expandName(keyName, context))) ?? fail(`The key "${keyName}" is not declared`);
      return { kind: 'key', key, operands: [second, third ?? ROOT] };
    }
    case 'function-available#1': {
      const { namespace, local } = expandName(constantArgument(name, first), context, FUNCTION_NAMESPACE);
      const isOwn = Array.from({ length: 20 }).some((_, arity) =>
        context.userFunction?.(clarkName({ namespace, local }), arity),
      );
      return callOf(
        String(
          isOwn || (namespace === FUNCTION_NAMESPACE && (LIBRARY.has(local) || /^(?:key|doc|document)$/.test(local))),
        ),
      );
    }
    case 'matches#2':
    case 'matches#3':
    case 'tokenize#2':
    case 'tokenize#3':
      return callOf(name, first, regexOf(second, third));
    case 'tokenize#1':
      return callOf(name, callOf('normalize-space', first), regexOf(stringLiteral(' ')));
    case 'replace#3':
    case 'replace#4':
      return callOf(name, first, regexOf(second, operands[3]), third!);
    case 'error#3':
      return callOf(name, first, second);
    case 'trace#2':
      return first;
    case 'default-collation#0':
      return stringLiteral(CODEPOINT_COLLATION);
    case 'static-base-uri#0':
      return EMPTY;
    default:
      return undefined;
  }
}

function resolveLibrary(name: string, given: Expression[]): Expression | undefined {
  const definition = LIBRARY.get(name);
  if (definition === undefined) return undefined;
  const { parameters, context } = definition;
  const operands =
    context && given.length === parameters.length - 1
      ? [...given, context === 'item' ? CONTEXT : callOf('string', CONTEXT)]
      : given;
  if (
    operands.length < parameters.replace(/[A-Z]/g, '').length ||
    (operands.length > parameters.length && name !== 'concat')
  )
    fail(`The function ${name}() does not take ${given.length} argument${given.length === 1 ? '' : 's'}`);
  const collation = operands[parameters.indexOf('C')];
  if (collation && constantText(collation) !== CODEPOINT_COLLATION) fail('Only the codepoint collation is supported');
  return { kind: 'call', name, operands: collation ? operands.slice(0, -1) : operands };
}

export function resolveCall(written: string, operands: Expression[], context: StaticContext): Expression {
  const name = expandName(written, context, FUNCTION_NAMESPACE);
  const target = context.userFunction?.(clarkName(name), operands.length);
  if (target) return { kind: 'invoke', target, operands };
  if (operands.length === 1 && name.namespace === XSD_NAMESPACE)
    return castOf('cast', operands[0]!, atomicTypeNamed(name, written), true, context);
  if (operands.length === 1 && name.namespace === EXSLT_NAMESPACE && name.local === 'node-set') return operands[0]!;
  const call =
    name.namespace === FUNCTION_NAMESPACE &&
    (resolveSpecial(name.local, operands, context) ?? resolveLibrary(name.local, operands));
  return (
    call ||
    fail(
      `The function ${written}() with ${operands.length} argument${operands.length === 1 ? '' : 's'} is not declared, or not supported`,
    )
  );
}
