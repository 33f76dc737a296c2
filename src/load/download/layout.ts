/** Where each file goes in the folder. Names are built from safe characters alone, so none can lead out of it. */
import path from 'node:path';
import { sortedBy } from '../../common/collections.js';
import { percentDecoded } from '../locations.js';
import type { Source } from './crawl.js';
import { isUrl } from './inputs.js';
import { checksumOf } from './manifest.js';
import { extensionOf } from './references.js';

const MAX_NAME_BYTES = 100;
const MAX_DEPTH = 12;
const EXTENSION = /\.(?:xsd|wsdl)$/i;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)/i;

/** One visible name that Windows, macOS and Linux all take. */
function safeName(text: string): string {
  const characters = [...text.normalize('NFC').replace(/[^\p{L}\p{Nd}._-]+/gu, '_')].slice(0, MAX_NAME_BYTES);
  while (Buffer.byteLength(characters.join('')) > MAX_NAME_BYTES) characters.pop();
  const name = characters.join('').replace(/^\.+|\.+$/g, '_');
  return name === '' || WINDOWS_DEVICE.test(name) ? `_${name}` : name;
}

function stepsOfUrl(address: string): string[] {
  const { host, pathname, search } = new URL(address);
  const steps = pathname.split('/').filter(Boolean).map(percentDecoded);
  const name = (steps.pop() ?? 'index').replace(EXTENSION, '');
  return [host, ...steps, /^(?:\?wsdl)?$/i.test(search) ? name : name + percentDecoded(search)];
}

/** The folder that an input is vendored into where none is named. */
export function defaultFolderFor(input: string): string {
  const file = isUrl(input) && URL.canParse(input) ? percentDecoded(new URL(input).pathname) : path.resolve(input);
  return path.join('vendor', safeName(path.parse(file).name || 'schemas'));
}

function sharedDepth(paths: string[][]): number {
  let depth = 0;
  while (paths.length > 0 && paths.every((steps) => depth < steps.length - 1 && steps[depth] === paths[0]![depth]))
    depth++;
  return depth;
}

/** A path for each file, with forward slashes: under its host's name, or under `local`. */
export function layOut(sources: Source[]): Map<Source, string> {
  const localSteps = (address: string): string[] => address.replace(EXTENSION, '').split(path.sep);
  const shared = sharedDepth(sources.flatMap(({ address }) => (isUrl(address) ? [] : [localSteps(address)])));
  const taken = new Set<string>();
  const entries = sortedBy(sources, ({ address }) => address).map((source) => {
    const { address, root } = source;
    const steps = isUrl(address) ? stepsOfUrl(address) : ['local', ...localSteps(address).slice(shared)];
    // With the extensions left to files, no folder can have a file's name.
    const folders = steps.slice(0, -1).map((step) => safeName(step).replace(/\.(xsd|wsdl|xml|json)$/i, '_$1'));
    const stem = [...folders.slice(0, MAX_DEPTH), safeName(steps.at(-1)!)].join('/');
    const extension = extensionOf(root)!;
    let name = stem + extension;
    for (let salt = isUrl(address) ? address : steps.join('/'); taken.has(name.toLowerCase()); salt += '+')
      name = `${stem}-${checksumOf(salt).slice(0, 8)}${extension}`;
    taken.add(name.toLowerCase());
    return [source, name] as const;
  });
  return new Map(entries);
}
