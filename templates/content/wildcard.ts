import { alternatives } from '../errors.js';
import { describeNamespace, type QName } from '../xml/tag.js';

/** Which names an `xs:any` or `xs:anyAttribute` takes. */
export interface Wildcard {
  /** Whether `validateDocument` needs a declaration for the content, uses one if there is one, or looks for none. */
  readonly process: 'strict' | 'lax' | 'skip';
  readonly only?: readonly string[];
  readonly except?: readonly string[];
  readonly exceptNames?: readonly QName[];
  readonly namesakes?: readonly Namesake[];
  /** Open content, which takes only what nothing else does. */
  readonly isOpen?: boolean;
}

/** An element that is declared beside a wildcard. In XSD 1.1, one of its name that the wildcard takes must fit its type. */
export interface Namesake {
  readonly name: QName;
  /** Whether the type of the global element of that name does, or there is none. */
  readonly fitsGlobal: boolean;
  /** The types that an `xsi:type` may derive from. */
  readonly types: readonly QName[];
}

export function admits({ only, except, exceptNames }: Wildcard, { namespace, local }: QName): boolean {
  return (
    local !== '' &&
    (only === undefined || only.includes(namespace)) &&
    !except?.includes(namespace) &&
    !exceptNames?.some((name) => name.local === local && name.namespace === namespace)
  );
}

export function describeWildcard({ only, except = [] }: Wildcard, noun: string): string {
  if (only !== undefined) return `an ${noun} in ${alternatives(only.map(describeNamespace))}`;
  const outside = except.filter(Boolean).map(describeNamespace);
  return outside.length > 0 ? `an ${noun} from outside ${outside.join(' and ')}` : `any other ${noun}`;
}
