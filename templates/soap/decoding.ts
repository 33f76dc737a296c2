/** Turns SOAP-encoded values into the XML that their schema describes, for the compiled read functions. */
import type { QName, XmlAttribute, XmlElement } from '../data.js';
import { placelessError, quote } from '../errors.js';
import { XSI_NAMESPACE } from '../xml/tag.js';
import {
  ANY_TYPE_KEY,
  INSTANCE_NAMESPACES,
  isNilElement,
  nameInValue,
  type EncodedField,
  type EncodedTypes,
} from './encoded-types.js';
import { attributeIn, childElements, ownText } from './trees.js';
import { ENCODING_NAMESPACES, isEnvelopeNamespace, RPC_NAMESPACE } from './versions.js';

const NIL_ATTRIBUTE: XmlAttribute = { namespace: XSI_NAMESPACE, prefix: 'xsi', local: 'nil', value: 'true' };

function isEncodingNamespace(namespace: string): boolean {
  return namespace === ENCODING_NAMESPACES['1.1'] || namespace === ENCODING_NAMESPACES['1.2'];
}

/** Whether an attribute says nothing that the value will not. The sizes of a grid and the places of members do. */
function isRedundant({ namespace, local, value }: XmlAttribute): boolean {
  if (INSTANCE_NAMESPACES.includes(namespace)) return local === 'type' || local === 'nil' || local === 'null';
  if (!isEncodingNamespace(namespace)) return isEnvelopeNamespace(namespace) && local === 'encodingStyle';
  if (local === 'arrayType') return !/,[^[]*$/.test(value);
  if (local === 'arraySize') return !/\S\s+\S/.test(value);
  return local !== 'position' && (local !== 'offset' || value === '[0]');
}

export function renamedTo({ namespace, local }: QName, element: XmlElement): XmlElement {
  const { prefix, ...rest } = element;
  return { ...rest, namespace, local, ...(namespace === element.namespace && prefix !== undefined && { prefix }) };
}

export function declaredTypeOf(element: XmlElement): XmlAttribute | undefined {
  return attributeIn(element, 'type', ...INSTANCE_NAMESPACES);
}

export class Decoder {
  private readonly types: EncodedTypes;
  /** In a literal message, only the members of arrays are renamed. */
  private readonly isEncoded: boolean;

  constructor(types: EncodedTypes, isEncoded: boolean) {
    this.types = types;
    this.isEncoded = isEncoded;
  }

  /** An rpc response. The name of its return value is not significant (SOAP 1.1, 7.1). */
  result(wrapper: XmlElement, key: string): XmlElement {
    const fields = this.types.fieldsOf(key);
    const children = childElements(wrapper).filter(({ namespace }) => namespace !== RPC_NAMESPACE);
    const marker = childElements(wrapper).find(({ namespace }) => namespace === RPC_NAMESPACE);
    const at = marker ? children.findIndex(({ local }) => local === ownText(marker).replace(/.*:/, '')) : 0;
    const unfilled = [...fields.values()].find(({ name }) => !children.some(({ local }) => local === name.local));
    const returned = children[at];
    if (this.isEncoded && returned && unfilled && !fields.has(returned.local))
      children[at] = renamedTo(unfilled.name, returned);
    return this.value({ ...wrapper, children }, key);
  }

  /** `implied` is the type that an array gives to members that name none. */
  value(element: XmlElement, key: string, implied?: XmlAttribute): XmlElement {
    const { types, isEncoded } = this;
    const written = declaredTypeOf(element) ?? implied;
    const actual = (written && types.subtype(nameInValue(written), key)) ?? key;
    const type = types.get(actual);
    if (!isEncoded) return type ? { ...element, children: this.content(element, actual) } : element;

    const attributes = element.attributes.filter((it) => !isRedundant(it));
    if (isNilElement(element)) return { ...element, attributes: [NIL_ATTRIBUTE], children: [] };
    if (key === ANY_TYPE_KEY) {
      const kept = element.attributes.filter(
        (it) => !isRedundant(it) || /^(?:array|item)(?:Type|Size)$/.test(it.local),
      );
      return {
        ...element,
        attributes: written ? [{ ...written, ...NIL_ATTRIBUTE, local: 'type', value: written.value }, ...kept] : kept,
      };
    }
    const href = attributeIn(element, 'href', '');
    if (href !== undefined && ownText(element) === '' && childElements(element).length === 0) {
      // Axis refers to attachments in this way.
      if (/^cid:/i.test(href.value)) return { ...element, attributes: [], children: [href.value] };
      throw placelessError(
        'dangling-reference',
        `<${element.local}> refers to ${quote(href.value)}, which is not in the message`,
      );
    }
    if (actual !== key) attributes.push(types.attribute(XSI_NAMESPACE, 'xsi', 'type', actual));
    return { ...element, attributes, children: type ? this.content(element, actual) : element.children };
  }

  private content(element: XmlElement, key: string): XmlElement['children'] {
    const fields = this.types.fieldsOf(key);
    const fieldOf = (child: XmlElement | string): EncodedField | undefined =>
      typeof child === 'string' ? undefined : fields.get(child.local);
    if (this.types.get(key)!.isArray) return this.members(element, [...fields.values()][0]);
    const children = element.children.map((child) => {
      const field = fieldOf(child);
      if (typeof child === 'string' || field === undefined) return child;
      return this.value(this.isEncoded ? renamedTo(field.name, child) : child, field.type);
    });
    if (!this.isEncoded) return children;

    // A struct's accessors may come in any order, and one that is left out is nil (SOAP 1.1, 5.4.1 and 5.5).
    const known = children.map(fieldOf).filter(Boolean);
    const present = new Set(known);
    for (const field of fields.values())
      if (field.isNilByDefault && !present.has(field))
        children.push({ ...field.name, attributes: [NIL_ATTRIBUTE], children: [] });
    const rank = (child: XmlElement | string): number => fieldOf(child)?.index ?? fields.size;
    return present.size === known.length ? children.sort((a, b) => rank(a) - rank(b)) : children;
  }

  /** The names of an array's members are not significant (SOAP 1.1, 5.4.2). */
  private members(array: XmlElement, field: EncodedField | undefined): XmlElement['children'] {
    const hint =
      attributeIn(array, 'arrayType', ENCODING_NAMESPACES['1.1']) ??
      attributeIn(array, 'itemType', ENCODING_NAMESPACES['1.2']);
    const [, name, ranks] = /^([^[]*)(.*)/.exec(hint?.value ?? '')!;
    const isTelling = hint !== undefined && !ranks!.includes('][') && !/:(?:anyType|ur-type)$/.test(name!);
    const implied = isTelling ? { ...hint, value: name! } : undefined;
    return array.children.map((child) =>
      typeof child === 'string'
        ? child
        : this.value(field ? renamedTo(field.name, child) : child, field?.type ?? ANY_TYPE_KEY, implied),
    );
  }
}
