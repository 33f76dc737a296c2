/** Names what chooses among an element's type alternatives, and what passes inheritable attributes down to it. */
import { unique } from '../common/collections.js';
import { camelCase } from '../common/names.js';
import type { BindContext } from './context.js';

/** Runs when all classes have their fields. */
export function bindAlternatives({ elements, structs, scope, modules }: BindContext): void {
  for (const [wrapper, { name }] of elements.withAlternatives) {
    const contents = [wrapper, ...wrapper.alternatives].map(({ content }) => content);
    wrapper.chooser = {
      name: scope.claim(camelCase(`${name.local} alternatives`)),
      tag: modules.tag(name),
      attributes: unique(contents.flatMap((content) => (content.kind === 'struct' ? content.struct.attributes : []))),
    };
  }
  for (const [struct, type] of elements.withAlternatives.size > 0 ? structs.types : []) {
    const indexes = [...type.attributes.keys()].filter((i) => type.attributes[i]!.isInheritable);
    if (indexes.length === 0 || type.content.kind === 'simple') continue;
    struct.inheritance = {
      name: scope.claim(camelCase(`${struct.id.name} inheritance`)),
      attributes: indexes.map((i) => [struct.attributes[i]!, type.attributes[i]!.preset?.text]),
    };
  }
}
