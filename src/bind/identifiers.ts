import { remember } from '../common/collections.js';
import { camelCase, pascalCase, preserved } from '../common/names.js';
import type { BindOptions } from './options.js';

const KEYWORDS =
  'arguments await break case catch class const continue debugger default delete do else enum eval export extends false finally for function if implements import in instanceof interface let new null package private protected public return static super switch this throw true try typeof undefined var void while with yield';
const TYPE_KEYWORDS =
  'any as bigint boolean infer intrinsic keyof never number object readonly string symbol unique unknown';

export const RESERVED_WORDS = KEYWORDS.split(' ');

/** Names that generated modules use for themselves, or that a bundler or CommonJS does. */
export const RESERVED_NAMES = [
  ...RESERVED_WORDS,
  ...TYPE_KEYWORDS.split(' '),
  ...'xs reader writer value values init xml options document json fallback globalThis Infinity NaN Object XmlError exports module require'.split(
    ' ',
  ),
  ...'documents namespaces declarations parseDocument serializeDocument validateDocument rootOf parseMarkup parseContent'.split(
    ' ',
  ),
  ...'parseAs serializeAs parseListAs serializeListAs streamElements streamDocument toXmlElement updateDocument'.split(
    ' ',
  ),
];

/** A plain object has these, so an absent field of such a name would look present. */
export const RESERVED_PROPERTIES = [...Object.getOwnPropertyNames(Object.prototype), '$type', '$nil', '$unknown'];

export interface Naming {
  type(name: string): string;
  property(name: string): string;
}

export function namingFor({ naming }: BindOptions): Naming {
  const properties = new Map<string, string>();
  return naming === 'preserve'
    ? { type: preserved, property: preserved }
    : { type: (name) => pascalCase(name), property: (name) => remember(properties, name, () => camelCase(name)) };
}
