import { OPTIONS, type Target } from './options.js';
import { listOf, objectOf, TEXT, type Shape } from './shape.js';

/** The content of a config file. Without `targets`, the top level is the one target. */
export interface ConfigData extends Partial<Target> {
  $schema?: string;
  targets?: Target[];
}

export const CONFIG: Shape = objectOf<ConfigData>({
  $schema: { shape: TEXT, description: 'The JSON Schema of this file, for editors' },
  targets: {
    shape: listOf(objectOf<Target>(OPTIONS, 'inputs')),
    description: 'What to generate. Each target starts from the options at the top level',
  },
  ...OPTIONS,
});
