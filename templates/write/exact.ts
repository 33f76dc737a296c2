/** What code that was generated with `exact` checks: that a value has no key but its fields. */
import { fieldsOf, isRuntimeKey, makesOwnClass, type Shape } from '../content/shape.js';
import { alternatives, placelessError, quote } from '../errors.js';
import { nearestWord } from '../nearest-word.js';
import { isObject } from './object-writer.js';
import type { Writer } from './writer.js';

function visitExtraKeys(value: object, shape: Shape, refuse: (message: string) => void): void {
  const { names, rules } = fieldsOf(shape);
  if (!isObject(value)) return;
  for (const key in value) {
    if (rules.has(key) || isRuntimeKey(key) || !Object.hasOwn(value, key)) continue;
    const fields = names.filter((name) => name !== '$type');
    const nearest = nearestWord(key, fields);
    const remedy = nearest ? `did you mean ${nearest}?` : `expected ${alternatives(fields)}`;
    refuse(`Found the key ${quote(key)}, which is no field here; ${remedy}`);
  }
}

export function checkExactKeys(writer: Writer, value: object, shape: Shape): void {
  visitExtraKeys(value, shape, (message) => writer.report('invalid-value', message));
}

/** The same for a constructor, which would drop the key before a writer could see it. */
export function checkExactInit(init: object, shape: Shape, made: object, base?: object): void {
  if (!makesOwnClass(made, base)) return;
  visitExtraKeys(init, shape, (message) => {
    throw placelessError('invalid-value', message);
  });
}
