import { XML_NAMESPACE, XSI_NAMESPACE } from '../../../templates/xml/tag.js';
import { remember } from '../../common/collections.js';
import { printMarkup, XML_DECLARATION, type Markup } from '../../common/markup.js';
import { Scope } from '../../common/names.js';
import { evaluatorOf } from '../../schema/evaluate.js';
import type { QName, Schema } from '../../schema/model.js';
import { descendantsOf, slotsOf, type SampleElement, type Slot } from './tree.js';

type Bound = ReadonlyMap<string, string>;

function namesIn({ value }: Slot): QName[] {
  return value.atoms
    .filter(({ primitive }) => primitive === 'QName' || primitive === 'NOTATION')
    .map((atom) => atom.value as QName);
}

/** The root's namespace is the default, unless that would capture a name that has none. */
function defaultNamespaceOf(root: SampleElement): string {
  const names = descendantsOf(root).flatMap((element) => [
    element.name,
    ...(element.hasXsiType ? [element.type.name!] : []),
    ...slotsOf(element).flatMap(namesIn),
  ]);
  return names.some(({ namespace }) => namespace === '') ? '' : root.name.namespace;
}

export function printDocument(root: SampleElement, schema: Schema): string {
  const defaultNamespace = defaultNamespaceOf(root);
  const scope = new Scope();
  const prefixes = new Map<string, string>();

  /** `bound` has the prefixes that a value was spelled with in the schema. */
  function prefixed({ namespace, local }: QName, bound?: Bound): string {
    if (namespace === '') return local;
    if (namespace === XML_NAMESPACE) return `xml:${local}`;
    const own = namespace === XSI_NAMESPACE ? ['xsi'] : (schema.namespaces.get(namespace)?.prefixes ?? []);
    const wishes = [...own, ...[...(bound ?? [])].flatMap(([prefix, uri]) => (uri === namespace ? prefix : []))];
    const usable = wishes.filter((prefix) => !/^(?:xml|$)/i.test(prefix));
    return `${remember(prefixes, namespace, () => scope.claim(...usable, 'ns'))}:${local}`;
  }
  const spell = (name: QName, bound?: Bound): string =>
    name.namespace === defaultNamespace ? name.local : prefixed(name, bound);

  function textOf(slot: Slot): string {
    if (namesIn(slot).length === 0) return slot.value.text;
    const text = evaluatorOf(slot.type).format(slot.value.parsed, {
      qualify: (namespace, local) => spell({ namespace, local }, slot.value.prefixes),
    });
    return typeof text === 'string' ? text : slot.value.text;
  }

  function markupOf({ name, type, hasXsiType, isNil, attributes, text, children }: SampleElement): Markup {
    const instance = (local: string, value: string): [string, string] => [
      prefixed({ namespace: XSI_NAMESPACE, local }),
      value,
    ];
    return {
      name: spell(name),
      attributes: Object.fromEntries([
        ...(hasXsiType ? [instance('type', spell(type.name!))] : []),
        ...(isNil ? [instance('nil', 'true')] : []),
        ...attributes.map((slot): [string, string] => [prefixed(slot.name), textOf(slot)]),
      ]),
      content: text ? textOf(text) : children.map(markupOf),
    };
  }

  const markup = markupOf(root);
  const bindings = Object.fromEntries([...prefixes].map(([namespace, prefix]) => [`xmlns:${prefix}`, namespace]));
  const attributes = { xmlns: defaultNamespace || undefined, ...bindings, ...markup.attributes };
  return `${XML_DECLARATION}\n${printMarkup({ ...markup, attributes })}`;
}
