import { describeValue } from '../errors.js';
import { optional } from './containers.js';
import { unknown } from './data.js';
import { convertProperties, hasProperties, type Properties, type PropertyRules } from './properties.js';
import { isRecord, lazy, symmetric, type Shape, type Walk } from './shape.js';

export interface ObjectType {
  /** None where values are plain objects. */
  readonly class?: new (init: never) => object;
  readonly base?: ObjectShape;
  readonly subtypes?: readonly ObjectShape[];
  readonly isAbstract?: boolean;
  /** Whether its values have a `$type`. */
  readonly hasType?: boolean;
  /** Those that it adds to its base's, or changes. */
  readonly properties: Properties;
}

interface Resolved extends ObjectType {
  readonly name: string;
  /** It and all that derive from it, by name. */
  readonly family: () => Map<unknown, Resolved>;
}

export interface ObjectShape extends Shape {
  readonly type: () => Resolved;
}

const FILLED: PropertyRules = { own: ['$type'] };
const NIL: PropertyRules = { own: ['$type', '$nil'], isPartial: true };

function resolve(name: string, own: ObjectType): Resolved {
  const inherited: Record<string, Shape> = { ...own.base?.type().properties };
  // It goes last.
  delete inherited['$unknown'];
  const type: Resolved = {
    ...own,
    name,
    properties: { ...inherited, ...own.properties, $unknown: optional(unknown) },
    family: lazy(() => new Map([[name, type], ...(own.subtypes ?? []).flatMap((sub) => [...sub.type().family()])])),
  };
  return type;
}

/** The type that `$type` names. Without one, it is the declared type. */
function typeOf({ $type }: Record<string, unknown>, declared: Resolved, walk: Walk): Resolved {
  const type = $type === undefined ? declared : declared.family().get($type);
  if (type !== undefined && !type.isAbstract) return type;
  const expected = declared.isAbstract
    ? `a type derived from ${declared.name}`
    : `${declared.name} or a type derived from it`;
  walk.report('invalid-type', `Found ${describeValue($type)}, expected the name of ${expected}`, '$type');
  return type ?? declared;
}

function shapeOf(declared: () => Resolved, canBeNil: boolean): Shape {
  const rulesFor = ({ $nil }: Record<string, unknown>): PropertyRules => (canBeNil && $nil === true ? NIL : FILLED);
  return symmetric(
    () => `an object of ${declared().name}`,
    (data, side) => {
      if (!isRecord(data)) return false;
      const type = declared();
      if (data['$type'] !== undefined) return type.family().has(data['$type']);
      if (type.class !== undefined && data instanceof type.class) return true;
      const isPlain = Object.getPrototypeOf(Object.getPrototypeOf(data) ?? data) === null;
      return isPlain && hasProperties(data, type.properties, side, rulesFor(data));
    },
    (data, walk, isTagged) => {
      if (!isRecord(data)) return walk.mismatch(data, `an object of ${declared().name}`);
      const [type, rules] = [typeOf(data, declared(), walk), rulesFor(data)];
      const isInstance = walk.side === 'json' && rules === FILLED && type.class !== undefined;
      const target = (isInstance ? new type.class({} as never) : {}) as Record<string, unknown>;
      if (rules === NIL) target['$nil'] = true;
      if (type.hasType || isTagged) target['$type'] = type.name;
      return convertProperties(data, target, type.properties, walk, rules);
    },
  );
}

/** A complex type, or one round of a repeated sequence. */
export function object(name: string, describe: () => ObjectType): ObjectShape {
  const type = lazy(() => resolve(name, describe()));
  return { ...shapeOf(type, false), type };
}

/** The same, or `{ $nil: true }` with its attributes. */
export function orNil({ type }: ObjectShape): Shape {
  return shapeOf(type, true);
}
