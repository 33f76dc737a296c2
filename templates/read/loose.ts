/** For code that was inferred loosely: keeps the order of the children, and the white space that is data. */
import type { TypeInfo } from '../content/complex-type.js';
import { isBlank } from '../xml/characters.js';
import type { Step } from '../xml/element-path.js';
import { clarkName } from '../xml/tag.js';
import type { Layout, PlannedChild } from './layout.js';
import type { Reader } from './reader.js';

/** The names of the children, where writing would put them in another order. Items and wildcards keep their own. */
function orderToKeep(children: readonly PlannedChild[], { slots, openSlots }: Layout): string[] | undefined {
  const places = children.map(({ tag }) => slots.indexOf(tag));
  const isKept = openSlots.length > 0 || places.every((place, i) => place >= (places[i - 1] ?? 0));
  return isKept ? undefined : children.map(({ tag }) => clarkName(tag));
}

/** Ends the attributes, and moves to the first child. */
export function looseChildren(reader: Reader, type: TypeInfo): void {
  if (reader.options.loose !== true || reader.isEmpty) return reader.children(type);
  const texts: [previous: Step | undefined, text: string, start: number][] = [];
  reader.enter(type);
  reader.planChildren({
    advance(previous) {
      const start = reader.position;
      const text = reader.readText();
      if (text !== '') texts.push([previous, text, start]);
      reader.readTag(reader.position);
    },
    finish(children, layout, last) {
      // Beside other text, or with no children, white space is not just indentation.
      if (last === undefined || texts.some(([, text]) => !isBlank(text)))
        for (const stray of texts) reader.setAsideText(...stray);
      reader.notesAt(reader.depth).leftovers.order = orderToKeep(children, layout);
    },
  });
  reader.next();
}
