import { alternatives } from '../errors.js';
import { describeNamespace, type QName } from '../xml/tag.js';

/** Which names an `xs:any` or `xs:anyAttribute` takes. */
export interface Wildcard {
  /** Whether `validateDocument` needs a declaration for the content, uses one if there is one, or looks for none. */
  readonly process: 'strict' | 'lax' | 'skip';
  readonly only?: readonly string[];
  readonly except?: readonly string[];
  readonly exceptNames?: readonly QName[];
  /** Open content, which takes only what nothing else does. */
  readonly isOpen?: boolean;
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
