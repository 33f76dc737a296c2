/** Tells which properties of an object type are data, and how they can be reached. */
import { ts } from 'ts-morph';
import type { Access } from '../model.js';
import type { Context } from './context.js';
import { hasModifier } from './program.js';
import { hasTags, readTags, type Tags } from './tags.js';

export function isClass(type: ts.Type): boolean {
  return ((type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
}

export function basesOf(type: ts.Type): ts.Type[] {
  if (type.isIntersection()) return type.types;
  return ((type as Partial<ts.TypeReference>).target ?? type).getBaseTypes() ?? [];
}

/** The bases of a type at any depth, nearest first. */
export function lineageOf(type: ts.Type): ts.Type[] {
  return basesOf(type).flatMap((base) => [base, ...lineageOf(base)]);
}

/** Inherited properties first, each where its furthest base has it. */
export function propertiesOf(type: ts.Type): ts.Symbol[] {
  const orderOf = (at: ts.Type): string[] => [
    ...basesOf(at).flatMap(orderOf),
    ...at.getProperties().map(({ name }) => name),
  ];
  const order = orderOf(type);
  return type.getProperties().toSorted((a, b) => order.indexOf(a.name) - order.indexOf(b.name));
}

/** A redeclared property with no tags of its own keeps those of the one that it overrides. */
export function tagsOf({ program }: Context, type: ts.Type, key: string): Tags {
  const found = [type, ...lineageOf(type)].map((at) =>
    readTags(program, at.getProperty(key)?.declarations ?? [], 'member'),
  );
  return found.find(hasTags) ?? {};
}

/** A method, or a field that holds one, as `save = () => {}` does. */
export function isMethod({ flags, valueDeclaration: node }: ts.Symbol): boolean {
  if (flags & ts.SymbolFlags.Method) return true;
  const value = node && ts.isPropertyDeclaration(node) && node.type === undefined ? node.initializer : undefined;
  return value !== undefined && (ts.isArrowFunction(value) || ts.isFunctionExpression(value));
}

/** Whether its name is a `#name` or a symbol, which no other module can use. */
export function isUnreachable({ escapedName }: ts.Symbol): boolean {
  return /^__[#@]/.test(escapedName as string);
}

export function hasGetter({ flags }: ts.Symbol): boolean {
  return (flags & (ts.SymbolFlags.Property | ts.SymbolFlags.GetAccessor)) !== 0;
}

export function accessOf({ flags, declarations = [] }: ts.Symbol, isPlainObject: boolean): Access {
  const has = (modifiers: ts.ModifierFlags): boolean => declarations.some((node) => hasModifier(node, modifiers));
  const isPrivate = has(ts.ModifierFlags.NonPublicAccessibilityModifier);
  const hasSetter = (flags & (ts.SymbolFlags.Property | ts.SymbolFlags.SetAccessor)) !== 0;
  // A mapped type, such as Readonly<T>, adds modifiers that its declarations do not show.
  const mayBeMapped = isPlainObject && (flags & ts.SymbolFlags.Transient) !== 0;
  const isGuarded = isPrivate || has(ts.ModifierFlags.Readonly) || !hasSetter || mayBeMapped;
  return {
    write: !hasSetter && !isPlainObject ? 'none' : isGuarded ? 'forced' : 'plain',
    isPrivate,
    isOmittable: (flags & ts.SymbolFlags.Optional) !== 0,
  };
}
