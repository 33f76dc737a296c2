import type { Diagnostics } from '../common/diagnostics.js';
import type { Scope } from '../common/names.js';
import type { Schema, TypeDefinition } from '../schema/model.js';
import type { AssertionBinder } from './assertions.js';
import type { ElementBinder } from './elements.js';
import type { Naming } from './identifiers.js';
import type { ItemSetBinder } from './item-sets.js';
import type { Identifier, Module } from './model.js';
import type { Modules } from './modules.js';
import type { BindOptions } from './options.js';
import type { OverrideTable } from './overrides.js';
import type { SimpleBinder } from './simple-types.js';
import type { StructBinder } from './structs.js';

/** What the binders share. Each binds on demand, so only what is reached gets generated. */
export interface BindContext {
  schema: Schema;
  options: BindOptions;
  diagnostics: Diagnostics;
  naming: Naming;
  /** All top-level names of all modules, so that index.ts can export any of them. */
  scope: Scope;
  modules: Modules;
  overrides: OverrideTable;
  typeNames: Map<TypeDefinition, string>;
  simples: SimpleBinder;
  structs: StructBinder;
  elements: ElementBinder;
  sets: ItemSetBinder;
  assertions: AssertionBinder;
}

export function codecId({ scope }: BindContext, module: Module, ...wishes: string[]): Identifier {
  return { name: scope.claim(...wishes), module, file: 'codecs' };
}

export function typeId({ scope }: BindContext, module: Module, ...wishes: string[]): Identifier {
  return { name: scope.claim(...wishes), module, file: 'types' };
}
