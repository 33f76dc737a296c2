/** What the type alternatives of code from release 0.1 call. */
import type { QName, XmlAttribute } from '../data.js';

/** The text of an attribute of a value that is to be written. `property` is its field, where it has one. */
export function attributeText(owner: unknown, { namespace, local }: QName, property?: string): string | undefined {
  const fields = (owner ?? {}) as Record<string, string | unknown[] | undefined>;
  const value = property === undefined ? undefined : fields[property];
  if (value !== undefined) return Array.isArray(value) ? value.join(' ') : String(value);
  const untyped = (fields['anyAttributes'] ?? fields['attributes']) as XmlAttribute[] | undefined;
  return Array.isArray(untyped)
    ? untyped.find((other) => other.local === local && other.namespace === namespace)?.value
    : undefined;
}

type Kind = 'string' | 'number' | 'boolean';

function comparable(kind: Kind, text: string): string | number {
  if (kind === 'string') return text;
  const word = text.trim();
  return kind === 'boolean' && /^(?:true|false)$/.test(word)
    ? Number(word === 'true')
    : word === ''
      ? NaN
      : Number(word);
}

/** False where an attribute is absent, or its text is not of that kind. */
export function compareAs(kind: Kind, left: string | undefined, operator: string, right: string | undefined): boolean {
  if (left === undefined || right === undefined) return false;
  const [a, b] = [comparable(kind, left), comparable(kind, right)];
  if (operator === '!=') return a < b || a > b;
  return (operator.includes('<') && a < b) || (operator.includes('>') && a > b) || (operator.includes('=') && a === b);
}
