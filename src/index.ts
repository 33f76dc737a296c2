export type {
  Conversion,
  ElementOverride,
  FieldOverride,
  NamespaceOverride,
  OperationOverride,
  Overrides,
  TypeOverride,
} from './bind/options.js';
export { GenerateError, type Diagnostic } from './common/diagnostics.js';
export { generate, type GenerateOptions, type GenerateResult } from './generate.js';
