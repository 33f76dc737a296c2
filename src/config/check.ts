import { shapeFitting, type Fields, type Shape } from './shape.js';
import { nearestWord } from '../../templates/nearest-word.js';

export type KeyPath = (string | number)[];

export interface Problem {
  path: KeyPath;
  /** The fault is in the last key of the path, not in its value. */
  isInKey?: true;
  message: string;
  hint?: string;
}

function describeShape(shape: Shape): string {
  switch (shape.kind) {
    case 'boolean':
      return 'true or false';
    case 'text':
      return 'a string that is not empty';
    case 'choice':
      return shape.values.map((value) => `"${value}"`).join(' or ');
    case 'list':
      return 'an array';
    case 'record':
    case 'object':
      return 'an object';
    case 'either':
      return shape.of.map(describeShape).join(', or ');
  }
}

function describeValue(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'an array' : 'an object';
}

function describePath(path: KeyPath): string {
  const steps = path.map((key) => (/^[a-z$][\w$]*$/i.test(String(key)) ? `.${key}` : `[${JSON.stringify(key)}]`));
  return steps.join('').replace(/^\./, '') || 'the options';
}

function unknownKey(key: string, fields: Fields, path: KeyPath): Problem {
  const known = Object.keys(fields);
  const meant = nearestWord(key, known);
  return {
    path: [...path, key],
    isInKey: true,
    message: `Unknown key ${JSON.stringify(key)} in ${describePath(path)}`,
    hint: meant ? `Did you mean "${meant}"?` : `The keys here are ${known.join(', ')}.`,
  };
}

/** Every way in which a value departs from its shape. A key that is `undefined` counts as absent. */
export function findProblems(value: unknown, expected: Shape, path: KeyPath = []): Problem[] {
  const shape = shapeFitting(expected, value);
  if (shape === undefined) {
    const message = `Found ${describeValue(value)} for ${describePath(path)}, expected ${describeShape(expected)}`;
    return [{ path, message }];
  }
  if (shape.kind === 'list')
    return (value as unknown[]).flatMap((item, i) => findProblems(item, shape.of, [...path, i]));
  if (shape.kind !== 'record' && shape.kind !== 'object') return [];

  const members = Object.entries(value as Record<string, unknown>);
  if (shape.kind === 'record')
    return members.flatMap(([key, member]) => findProblems(member, shape.of, [...path, key]));
  const given = members.filter(([, member]) => member !== undefined);
  const missing = (shape.required ?? []).filter((key) => !given.some(([other]) => other === key));
  return [
    ...given.flatMap(([key, member]) =>
      Object.hasOwn(shape.fields, key)
        ? findProblems(member, shape.fields[key]!.shape, [...path, key])
        : unknownKey(key, shape.fields, path),
    ),
    ...missing.map((key) => ({ path, message: `The key "${key}" is missing from ${describePath(path)}` })),
  ];
}
