/** Words for content that does not fit its type. */
import { describeSlots, tagsOf, takes, type Slot } from '../content/complex-type.js';
import { alternatives, quote, type IssueCode } from '../errors.js';
import type { RawName } from '../xml/raw-name.js';
import type { Scanner } from '../xml/scanner.js';
import { describeNamespace, END, TEXT, type QName, type Tag } from '../xml/tag.js';

export interface Mismatch {
  code: IssueCode;
  message: string;
}

/** Names both namespaces where they are all that differs. */
export function namespaceMismatch(found: QName, candidates: readonly QName[]): string | undefined {
  const twin = candidates.find(({ local, namespace }) => local === found.local && namespace !== found.namespace);
  if (twin === undefined) return undefined;
  const [actual, wanted] = [found, twin].map(({ namespace }) => describeNamespace(namespace));
  return `Found <${found.local}> in ${actual}, expected it in ${wanted}; the option ignoreNamespaces reads it anyway`;
}

export function describeUnknown(found: Tag, known: readonly Tag[], expected: string): string {
  return namespaceMismatch(found, known) ?? `Found <${found.local}>, expected ${expected}`;
}

/** The scanner stands at something that is not one of `wanted`, or, with none wanted, that is not the end tag. */
export function describeMismatch(scanner: Scanner, slots: readonly Slot[], wanted: readonly Slot[]): Mismatch {
  const { tag: found, path, depth } = scanner;
  const isElement = found !== END && found !== TEXT;
  const parent = path.countedAt(isElement ? depth - 1 : depth);
  const previous = (isElement ? parent.beforeLast : parent.last)?.name as RawName | undefined;
  const end = `</${parent.name.text}>`;
  if (found === END)
    return { code: 'missing-element', message: `Found ${end}, expected ${alternatives(describeSlots(wanted))}` };

  const from = previous === undefined ? 0 : slots.findIndex((slot) => takes(slot, previous.elementTag)) + 1;
  const until = wanted[0] === undefined ? slots.length : slots.indexOf(wanted[0]);
  const skipped = slots.slice(from, Math.max(until, 0)).filter((slot) => !takes(slot, found));
  const expected = wanted.length > 0 ? describeSlots([...wanted, ...skipped]) : [end, ...describeSlots(skipped)];
  if (found === TEXT) {
    return {
      code: 'unexpected-text',
      message: `Found the text ${quote(scanner.strayText.trim())}, expected ${alternatives(expected)}`,
    };
  }
  if (!slots.some((slot) => takes(slot, found)))
    return { code: 'unknown-element', message: describeUnknown(found, slots.flatMap(tagsOf), alternatives(expected)) };
  if (wanted.length > 0 && slots.slice(until + 1).some((slot) => takes(slot, found))) {
    return {
      code: 'missing-element',
      message: `Found <${found.local}>, expected ${alternatives(describeSlots(wanted))} before it`,
    };
  }
  return {
    code: 'unexpected-element',
    message: `Found <${found.local}> out of place, expected ${alternatives(expected)}`,
  };
}
