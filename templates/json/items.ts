import { alternatives, describeValue } from '../errors.js';
import { documentProperties } from './data.js';
import { convertProperties, type Properties } from './properties.js';
import { isRecord, lazy, symmetric, type Shape } from './shape.js';

/** A kind with the shape of its value, or all the kinds of another set. */
type Member = readonly [kind: string, value: Shape] | ItemsShape;

export interface ItemsShape extends Shape {
  readonly kinds: () => (readonly [string, Shape])[];
}

const EXPECTED = 'an object with a kind and a value';
const RULES = { own: ['kind'] };

function itemsWith(describe: () => Member[], others: () => Properties): ItemsShape {
  const kinds = lazy(() => describe().flatMap((member) => ('kinds' in member ? member.kinds() : [member])));
  const byKind = lazy(
    () => new Map<unknown, Properties>(kinds().map(([kind, value]) => [kind, { value, ...others() }])),
  );
  const shape = symmetric(
    () => EXPECTED,
    (data) => isRecord(data) && byKind().has(data['kind']),
    (data, walk) => {
      if (!isRecord(data)) return walk.mismatch(data, EXPECTED);
      const { kind } = data;
      const properties = byKind().get(kind);
      if (properties !== undefined) return convertProperties(data, { kind }, properties, walk, RULES);
      const expected = alternatives([...byKind().keys()].map(describeValue));
      return walk.report('unknown-element', `Found ${describeValue(kind)}, expected ${expected}`, 'kind');
    },
  );
  return { ...shape, kinds };
}

/** A union of `{ kind, value }`. */
export function items(describe: () => Member[]): ItemsShape {
  return itemsWith(describe, () => ({}));
}

/** The same, with what a document says of itself. */
export function documents(describe: () => Member[]): ItemsShape {
  return itemsWith(describe, lazy(documentProperties));
}
