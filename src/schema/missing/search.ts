import type { NearbyFile, NearbyFiles } from '../../load/nearby.js';
import { locationOf, type Directive } from '../directives.js';
import { keysIn, type NameIndex } from './names.js';

const baseName = (location: string): string => location.replace(/.*[\\/]/, '').toLowerCase();

/** The files nearby that a directive could mean: by their name, or else by the missing names that they declare. */
export function candidatesFor(directive: Directive, names: NameIndex, nearby: NearbyFiles): string[] {
  const { node, namespace, location, isImport } = directive;
  const missing = new Set(names.missingFrom(namespace).map(({ key }) => key));
  if (missing.size === 0 && (location === undefined || (isImport && names.has(namespace)))) return [];
  const keysOf = (file: string): string[] => {
    const root = nearby.rootOf(file);
    return root ? keysIn(root) : [];
  };
  // Another version of a file that is there already would declare its names again.
  const isNew = (file: string): boolean => !keysOf(file).some((key) => names.declares(namespace, key));

  /** Where one file includes all the others of a namespace, it stands for them. */
  function topOf(files: NearbyFile[]): NearbyFile[] {
    const locations = files.flatMap(
      ({ path }) =>
        nearby.rootOf(path)?.children.flatMap((child) => (child.local === 'import' ? [] : (locationOf(child) ?? []))) ??
        [],
    );
    const included = new Set(locations.map(baseName));
    return files.filter(({ path }) => !included.has(baseName(path)));
  }

  function choose(ring: NearbyFile[]): NearbyFile[] {
    const files = missing.size === 0 ? [] : ring.filter(({ path }) => isNew(path));
    const offers = files.map((file) => ({ file, keys: keysOf(file.path).filter((key) => missing.has(key)) }));
    const wanted = offers.find(({ keys }) => keys.length > 0)?.keys[0];
    if (wanted === undefined) return [];
    const top = isImport && !names.has(namespace) ? topOf(files) : [];
    if (top.length === 1) return top;
    const rivals = offers.filter(({ keys }) => keys.includes(wanted));
    const most = Math.max(...rivals.map(({ keys }) => keys.length));
    return rivals.filter(({ keys }) => keys.length === most).map(({ file }) => file);
  }

  const namespaces = isImport ? [namespace] : [namespace, ''];
  const found = nearby.find({ from: node.file.path, kind: 'schema', namespaces, location, choose });
  return missing.size > 0 ? found : found.filter(isNew);
}
