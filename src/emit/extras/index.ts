import type { Binding } from '../../bind/model.js';
import type { Addition } from '../../front-end.js';
import type { EmitOptions } from '../options.js';

export function extras(_binding: Binding, _options: EmitOptions): Addition[] {
  return [];
}
