/** All that a generated json.ts imports. */
export { defaulted, list, nullable, optional, repeated, textOr, union } from './containers.js';
export { boxed, fromJson, toJson } from './convert.js';
export { qName, xmlAttribute, xmlElement } from './data.js';
export { documents, items, type ItemsShape } from './items.js';
export { object, orNil, type ObjectShape } from './objects.js';
export { bigint, boolean, bytes, converted, date, never, number, oneOf, string } from './scalars.js';
export type { JsonOptions, JsonValue } from './shape.js';
