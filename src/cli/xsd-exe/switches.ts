/** xsd.exe's switches, and how one is told from a path. */
import { existsSync } from 'node:fs';
import { UsageError } from '../report.js';

/** For each switch, its other spellings and what follows its colon. */
const SWITCHES = {
  classes: { also: ['c'] },
  dataset: { also: ['d'] },
  element: { also: ['e'], value: 'element' },
  enabledatabinding: { also: ['edb'] },
  enablelinqdataset: { also: ['eld'] },
  fields: { also: ['f'] },
  help: { also: ['h', '?'] },
  language: { also: ['l'], value: 'language' },
  namespace: { also: ['n'], value: 'name' },
  nologo: { also: [] },
  order: { also: [] },
  outputdir: { also: ['o', 'out'], value: 'folder' },
  parameters: { also: ['p'], value: 'file' },
  type: { also: ['t'], value: 'type' },
  uri: { also: ['u'], value: 'uri' },
} satisfies Record<string, { also: string[]; value?: string }>;

export type SwitchName = keyof typeof SWITCHES;

export interface Switch {
  name: SwitchName;
  value: string;
  /** What messages call it. */
  shown: string;
}

/** Undefined for any other argument. xsd.exe takes `-` for `/`, but `-o` with no colon is a flag of ours. */
export function parseSwitch(argument: string): Switch | undefined {
  const [, mark, word = '', value] = /^([/-])([a-z]+|\?)(?::(.*))?$/is.exec(argument) ?? [];
  const lower = word.toLowerCase();
  const found = Object.entries<{ also: string[]; value?: string }>(SWITCHES).find(
    ([name, { also }]) => name === lower || also.includes(lower),
  );
  if (found === undefined) return undefined;
  const [name, { value: wanted }] = found;
  if (wanted === undefined && value !== undefined) return undefined;
  if (mark === '-' && wanted !== undefined && value === undefined) return undefined;
  if (wanted !== undefined && !value && !(name === 'uri' && value === '')) {
    // A switch with no value does nothing, so a folder such as /out is what is meant.
    if (existsSync(argument)) return undefined;
    throw new UsageError(`${mark}${word} needs a value, as in ${mark}${word}:${wanted}`);
  }
  return { name: name as SwitchName, value: value ?? '', shown: `${mark}${word}` };
}
