/** Keeps, in an output folder's manifest, what its names stand for, and stops a run that would hand one to something else. */
import { createHash } from 'node:crypto';
import type { Meaning, NameGroup } from '../bind/meanings.js';
import { groupBy, remember } from '../common/collections.js';
import type { Diagnostics } from '../common/diagnostics.js';

const MARK = '# names ';
const MOST_REPORTED = 10;

/** By name: its XML name, and a digest of its namespace, since those are long. */
type Recorded = Record<string, [local: string, namespace?: string]>;

const digests = new Map<string, string>();

function digestOf(namespace: string): string | undefined {
  if (namespace === '') return undefined;
  return remember(digests, namespace, () => createHash('sha256').update(namespace).digest('hex').slice(0, 6));
}

/** Lines for the manifest, which release 0.1 takes for comments. */
export function printNameRecord(groups: readonly NameGroup[]): string[] {
  return groups
    .map(({ label, meanings }) => {
      const entries = meanings.map(({ name, local, namespace }) => [name, [local, digestOf(namespace) ?? []].flat()]);
      return MARK + JSON.stringify([label, Object.fromEntries(entries)]);
    })
    .sort();
}

function parseNameRecord(manifest: string): Map<string, Recorded> {
  return new Map(
    manifest.split(/\r?\n/).flatMap((line): [string, Recorded][] => {
      try {
        return line.startsWith(MARK) ? [JSON.parse(line.slice(MARK.length)) as [string, Recorded]] : [];
      } catch {
        // A line that a merge has damaged only goes unchecked.
        return [];
      }
    }),
  );
}

/** For each meaning that the record has too, the name that it had. A new namespace alone makes nothing another thing. */
function formerNames(meanings: Meaning[], recorded: Recorded): Map<Meaning, string> {
  const before = groupBy(Object.entries(recorded), ([, [local]]) => local);
  const former = new Map<Meaning, string>();
  for (const [local, namesakes] of groupBy(meanings, ({ local }) => local)) {
    const candidates = before.get(local) ?? [];
    for (const meaning of namesakes) {
      const same = candidates.filter(([, [, digest]]) => digest === digestOf(meaning.namespace));
      const matches = namesakes.length === 1 && candidates.length === 1 ? candidates : same;
      // One element at several places of a type has several names, and no override tells those apart.
      const isAlone = namesakes.every((other) => other === meaning || other.namespace !== meaning.namespace);
      const match = matches.find(([name]) => name === meaning.name) ?? (isAlone ? matches[0] : undefined);
      if (match !== undefined) former.set(meaning, match[0]);
    }
  }
  return former;
}

function describe({ local, namespace }: Meaning): string {
  return namespace === '' ? `"${local}"` : `"${local}" in ${namespace}`;
}

interface Change {
  message: string;
  /** The names that would undo it, where overrides can. */
  pins: Map<Meaning, string> | undefined;
}

function changeIn(group: NameGroup, recorded: Recorded): Change | undefined {
  if (
    group.meanings.length === Object.keys(recorded).length &&
    group.meanings.every(
      ({ name, local, namespace }) =>
        Object.hasOwn(recorded, name) && recorded[name]![0] === local && recorded[name]![1] === digestOf(namespace),
    )
  )
    return undefined;
  const meanings = [...group.meanings, ...(group.inherited ?? [])];
  const former = formerNames(meanings, recorded);
  const formerHolders = new Map([...former].map(([meaning, name]) => [name, meaning]));
  // A name may pass from something that is gone to something that is new, as when a vendor renames an element.
  const takers = meanings.filter(
    (meaning) =>
      Object.hasOwn(recorded, meaning.name) &&
      former.get(meaning) !== meaning.name &&
      !meaning.isChosen &&
      (former.has(meaning) || formerHolders.has(meaning.name)),
  );
  if (takers.length === 0) return undefined;

  const pins = new Map<Meaning, string>();
  for (const taker of takers)
    for (const meaning of [taker, formerHolders.get(taker.name)])
      if (meaning && former.has(meaning)) pins.set(meaning, former.get(meaning)!);
  const taken = new Set([
    ...Object.keys(recorded),
    ...meanings.filter((meaning) => !pins.has(meaning)).map(({ name }) => name),
  ]);
  for (const newcomer of takers.filter((taker) => !pins.has(taker))) {
    let count = 2;
    while (taken.has(newcomer.name + count)) count++;
    taken.add(newcomer.name + count);
    pins.set(newcomer, newcomer.name + count);
  }
  const changes = takers.slice(0, MOST_REPORTED).map((taker) => {
    const holder = formerHolders.get(taker.name);
    const before = holder ? describe(holder) : `"${recorded[taker.name]![0]}"`;
    return `${group.label.replace('*', () => taker.name)} stood for ${before}, and would now stand for ${describe(taker)}`;
  });
  // Of two that want a name, it is enough that one can be named.
  const canBeUndone = takers.every((taker) => taker.override ?? formerHolders.get(taker.name)?.override);
  return { message: changes.join('; '), pins: canBeUndone ? pins : undefined };
}

function printOverrides(pins: [Meaning, string][]): string {
  const overrides = Object.create(null) as Record<string, unknown>;
  for (const [{ override }, name] of pins) {
    if (override === undefined) continue;
    let holder = overrides;
    for (const key of override.slice(0, -1)) holder = (holder[key] ??= Object.create(null)) as Record<string, unknown>;
    holder[override.at(-1)!] = name;
  }
  return JSON.stringify(overrides);
}

function remedyFor(changes: Change[]): string {
  const pins = changes.flatMap(({ pins = [] }) => [...pins]);
  const accept = 'check the code that uses these names, and run once with --accept-renames.';
  if (pins.length === 0) return `No override reaches these. To go on, ${accept}`;
  const kept = changes.every(({ pins }) => pins) ? 'the old meanings' : 'those old meanings that overrides reach';
  return `To keep ${kept}, add this to the target in your config: "overrides": ${printOverrides(pins)} To take the new ones, ${accept}`;
}

/** Reports each name that has another meaning than in the manifest. */
export function checkNames(
  groups: readonly NameGroup[],
  manifest: string,
  place: string,
  diagnostics: Diagnostics,
): void {
  const record = parseNameRecord(manifest);
  const changes = groups.flatMap((group) =>
    record.has(group.label) ? (changeIn(group, record.get(group.label)!) ?? []) : [],
  );
  if (changes.length === 0) return;
  const shown = changes.slice(0, MOST_REPORTED);
  for (const change of shown) {
    const message = `A name would change its meaning: ${change.message}`;
    diagnostics.error(place, message, change === shown.at(-1) ? remedyFor(changes) : undefined);
  }
}
