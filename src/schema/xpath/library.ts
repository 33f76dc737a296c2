/** The functions of XPath 2.0 and XSLT, and what stands for each in the runtime. */

/** What is known of a value before there is a document. A `count` is an xs:integer held as a number. */
export type Shape = 'boolean' | 'string' | 'double' | 'count' | 'node' | 'nodes' | 'strings' | 'any';

export interface LibraryFunction {
  /**
   * A letter for each parameter, in capitals where it is optional: (s)tring, (d)ouble, (i)nteger, (b)oolean,
   * any (v)alue, any value as (t)ext, one (n)ode, an (o)ptional node, (r)egular expression, (c)ollation.
   */
  parameters: string;
  result: Shape;
  /** The runtime's function, where that is not the name in camel case. */
  runtime?: string;
  /** Constant arguments of that function, around the given ones. */
  before?: string[];
  after?: string[];
  /** Whether the context item stands in for a last argument that is left out, and if as its string. */
  context?: 'item' | 'string';
}

type Entry = [name: string, definition: LibraryFunction];

function group(names: string, parameters: string, result: Shape, more: Partial<LibraryFunction> = {}): Entry[] {
  return names.split(' ').map((entry) => {
    const [name, runtime] = entry.split('=') as [string, string?];
    return [name, { parameters, result, ...(runtime && { runtime }), ...more }];
  });
}

function momentFunctions(type: string, parts: string): Entry[] {
  const fields: Record<string, string> = { hours: 'hour', minutes: 'minute', seconds: 'second', timezone: 'zone' };
  return [
    ...parts
      .split(' ')
      .flatMap((part) => group(`${part}-from-${type}=momentPart`, 'v', 'any', { after: [type, fields[part] ?? part] })),
    ...group(`current-${type}=currentMoment`, '', 'any', { before: [type] }),
    ...group(`adjust-${type}-to-timezone=adjustToTimezone`, 'vV', 'any', { before: [type] }),
    ...group(`format-${type}=formatMoment`, 'vs', 'any', { before: [type] }),
  ];
}

/** A name that starts with `#` cannot be written in an expression. */
export const LIBRARY = new Map<string, LibraryFunction>([
  ...group('true false', '', 'boolean'),
  ...group('not boolean', 'b', 'boolean'),
  ...group('position last', '', 'count'),
  ...group('current', '', 'node'),
  ...group('error=raiseError', 'VS', 'any'),

  ...group('number=numberOf', 'v', 'double', { context: 'item' }),
  ...group('abs floor ceiling avg', 'v', 'any'),
  ...group('round round-half-to-even', 'vI', 'any'),
  ...group('sum', 'vV', 'any'),
  ...group('min max distinct-values', 'vC', 'any'),
  ...group('format-number', 'vs', 'string'),

  ...group('string=stringOf', 'v', 'string', { context: 'item' }),
  ...group('string-length', 's', 'count', { context: 'string' }),
  ...group('normalize-space', 's', 'string', { context: 'string' }),
  ...group('upper-case lower-case encode-for-uri iri-to-uri escape-html-uri', 's', 'string'),
  ...group('concat', 'tt', 'string'),
  ...group('string-join', 'vS', 'string'),
  ...group('substring', 'sdD', 'string'),
  ...group('substring-before substring-after', 'ssC', 'string'),
  ...group('contains starts-with ends-with', 'ssC', 'boolean'),
  ...group('normalize-unicode', 'sS', 'string'),
  ...group('translate', 'sss', 'string'),
  ...group('compare=compareTexts', 'vvC', 'any'),
  ...group('codepoint-equal', 'vv', 'any'),
  ...group('string-to-codepoints', 's', 'any'),
  ...group('codepoints-to-string', 'v', 'string'),
  ...group('resolve-uri', 'vS', 'any'),
  ...group('matches', 'sr', 'boolean'),
  ...group('replace', 'srs', 'string'),
  ...group('tokenize', 'sr', 'strings'),

  ...group('count', 'v', 'count'),
  ...group('exists empty', 'v', 'boolean'),
  ...group('data', 'v', 'any', { context: 'item' }),
  ...group('head tail reverse unordered zero-or-one one-or-more exactly-one', 'v', 'any'),
  ...group('subsequence', 'vdD', 'any'),
  ...group('insert-before', 'viv', 'any'),
  ...group('remove', 'vi', 'any'),
  ...group('index-of', 'vvC', 'any'),
  ...group('deep-equal', 'vvC', 'boolean'),

  ...group('name=nameOf local-name generate-id', 'o', 'string', { context: 'item' }),
  ...group('namespace-uri node-name nilled base-uri document-uri', 'o', 'any', { context: 'item' }),
  ...group('root=rootNode', 'o', 'nodes', { context: 'item' }),
  ...group('lang', 'sn', 'boolean', { context: 'item' }),
  ...group('id=elementsById element-with-id=elementsById idref', 'vn', 'nodes', { context: 'item' }),
  ...group('in-scope-prefixes', 'n', 'strings'),
  ...group('namespace-uri-for-prefix', 'sn', 'any'),
  ...group('resolve-QName=resolveQName', 'vn', 'any'),
  ...group('QName=makeQName', 'ss', 'any'),
  ...group('prefix-from-QName=qNamePart', 'v', 'any', { after: ['prefix'] }),
  ...group('local-name-from-QName=qNamePart', 'v', 'any', { after: ['local'] }),
  ...group('namespace-uri-from-QName=qNamePart', 'v', 'any', { after: ['namespace'] }),

  ...group('dateTime=joinDateTime', 'vv', 'any'),
  ...group('implicit-timezone', '', 'any'),
  ...momentFunctions('dateTime', 'year month day hours minutes seconds timezone'),
  ...momentFunctions('date', 'year month day timezone'),
  ...momentFunctions('time', 'hours minutes seconds timezone'),
  ...'years months days hours minutes seconds'
    .split(' ')
    .flatMap((part) => group(`${part}-from-duration=durationPart`, 'v', 'any', { after: [part] })),

  ...group('#regex=regexOf', 'sS', 'any'),
  ...group('#value-of=valueOf', 'vS', 'string'),
  ...group('#text=textNode #document=textDocument', 's', 'node'),
  ...group('#is-phase=isPhase', 's', 'boolean'),
  ...group('#not-in-phase=notInPhase', 's', 'any'),
]);
