/** Parses names, node tests and sequence types. */
import { XSD_NAMESPACE, type QName } from '../../../templates/xml/tag.js';
import { ancestryOf, builtin, BUILTINS } from '../builtins.js';
import { StaticError, type NodeKind, type NodeTest, type SequenceType, type StaticContext } from './model.js';
import type { Tokens } from './tokens.js';

const KIND_TESTS = new Map<string, NodeKind | undefined>([
  ['node', undefined],
  ['document-node', 'document'],
  ['namespace-node', 'namespace'],
  ...(['element', 'attribute', 'text', 'comment', 'processing-instruction'] as const).map(
    (kind) => [kind, kind] as const,
  ),
]);
const OCCURRENCES: Record<string, [number, number]> = { '?': [0, 1], '*': [0, Infinity], '+': [1, Infinity] };

/** An atomic type and all that derive from it, itself first. */
export function subtypesOf(type: string): string[] {
  const derived = [...BUILTINS].filter(([, other]) => ancestryOf(other).includes(builtin(type))).map(([name]) => name);
  return type === 'untypedAtomic' ? [type] : type === 'anyAtomicType' ? [...derived, 'untypedAtomic'] : derived;
}

export function expandName(name: string, { prefixes }: StaticContext, unprefixed = ''): QName {
  const [local, prefix] = name.split(':').reverse() as [string, string?];
  const namespace = prefix === undefined ? unprefixed : prefixes.get(prefix);
  if (namespace === undefined) throw new StaticError(`The prefix "${prefix}" is not declared`);
  return { namespace, local };
}

export function atomicTypeNamed({ namespace, local }: QName, written: string): string {
  if (namespace === XSD_NAMESPACE && subtypesOf('anyAtomicType').includes(local)) return local;
  throw new StaticError(`"${written}" is no built-in atomic type`);
}

export function parseAtomicType(tokens: Tokens, context: StaticContext): string {
  const name = tokens.take('name', 'the name of a type');
  return atomicTypeNamed(expandName(name, context, context.defaultNamespace), name);
}

export function parseNameTest(tokens: Tokens, context: StaticContext, kind: NodeKind): NodeTest {
  if (tokens.accept('*')) return { kind };
  const name = tokens.take('name', 'an expression');
  if (name.startsWith('*:')) return { kind, local: name.slice(2) };
  const { namespace, local } = expandName(name, context, kind === 'element' ? context.defaultNamespace : '');
  return {
    kind,
    namespace,
    ...(local !== '*' && { local }),
    ...(name.includes(':') && { prefix: name.split(':')[0]! }),
  };
}

function parseAnnotation(tokens: Tokens, context: StaticContext): Pick<NodeTest, 'type'> {
  const { local } = expandName(tokens.peek().text, context);
  const isGeneral = ['anyType', 'anySimpleType', 'untyped'].includes(local);
  const type = isGeneral ? tokens.take('name', 'a type') : parseAtomicType(tokens, context);
  tokens.accept('?');
  return isGeneral ? (local === 'untyped' ? { type: 'untypedAtomic' } : {}) : { type };
}

/** Undefined where no kind test comes next. */
export function parseKindTest(tokens: Tokens, context: StaticContext): NodeTest | undefined {
  const name = tokens.peek().text;
  if (/^schema-(?:element|attribute)$/.test(name) && tokens.sees(name, '('))
    throw new StaticError(`${name}() needs a declaration, and none is in scope here`);
  if (!KIND_TESTS.has(name) || !tokens.accept(name, '(')) return undefined;
  const kind = KIND_TESTS.get(name);
  let test: NodeTest = kind ? { kind } : {};
  if (tokens.accept(')')) return test;
  if (kind === 'element' || kind === 'attribute') {
    test = parseNameTest(tokens, context, kind);
    if (tokens.accept(',')) test = { ...test, ...parseAnnotation(tokens, context) };
  } else if (kind === 'processing-instruction')
    test.local = tokens.take(tokens.peek().kind === 'string' ? 'string' : 'name', 'a name').trim();
  else if (kind === 'document') test.root = parseKindTest(tokens, context) ?? tokens.fail('element()');
  tokens.expect(')');
  return test;
}

export function parseSequenceType(tokens: Tokens, context: StaticContext): SequenceType {
  const { start } = tokens.peek();
  if (tokens.accept('empty-sequence', '(', ')')) return { name: 'empty-sequence()', min: 0, max: 0 };
  const isAny = tokens.accept('item', '(', ')');
  const node = isAny ? undefined : parseKindTest(tokens, context);
  const item = isAny ? {} : node ? { node } : { atomic: parseAtomicType(tokens, context) };
  const [min, max] = OCCURRENCES[tokens.acceptAny(['?', '*', '+']) ?? ''] ?? [1, 1];
  return { name: tokens.text.slice(start, tokens.peek().start).trim(), min, max, ...item };
}
