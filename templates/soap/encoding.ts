/** SOAP encoding, as a step between the wire and the compiled functions, which know only the schema's XML. */
import type { XmlAttribute, XmlElement } from '../data.js';
import type { Limits } from '../limits.js';
import { readNil } from '../read/nil.js';
import { parseMarkup } from '../read/parse.js';
import type { Reader } from '../read/reader.js';
import { peek } from '../read/renames.js';
import { writeNil } from '../write/nil.js';
import type { Writer } from '../write/writer.js';
import { XSI_NAMESPACE, XSI_NIL } from '../xml/tag.js';
import { treeToString } from '../xml/tree-writer.js';
import { declaredTypeOf, Decoder, renamedTo } from './decoding.js';
import { ANY_TYPE_KEY, EncodedTypes, isNilElement, nameInValue, type EncodedType } from './encoded-types.js';
import type { Described, Entries, Operation } from './operation.js';
import { resolveReferences } from './references.js';
import { attributeIn, childElements } from './trees.js';
import { ENCODING_NAMESPACES, ENVELOPE_NAMESPACES, isSoapName, type SoapVersion } from './versions.js';

function mapChildren(parent: XmlElement, map: (child: XmlElement, index: number) => XmlElement): XmlElement {
  let index = 0;
  return {
    ...parent,
    children: parent.children.map((child) => (typeof child === 'string' ? child : map(child, index++))),
  };
}

/** What an encoded request is made of. */
export interface EncodedRequest {
  version: SoapVersion;
  body: Described | undefined;
  headers: Described[];
  /** The references to `mime:content` parts, by their names. */
  attached: [name: string, href: string][];
}

export class Encoding {
  private readonly types: EncodedTypes;

  constructor(prefixes: Record<string, string>, types: Record<string, EncodedType>) {
    this.types = new EncodedTypes(prefixes, types);
  }

  /** Any accessor may be nil, whatever the schema says. */
  serveReader(reader: Reader): void {
    const [child, textChild] = [reader.child.bind(reader), reader.textChild.bind(reader)] as const;
    const isNil = (): boolean => peek(reader, XSI_NIL) === 'true';
    const readNull = (): never => child(() => readNil(reader) && null) as never;
    reader.child = (read) => (isNil() ? readNull() : child(read));
    reader.textChild = (type) => (isNil() ? readNull() : textChild(type));
  }

  /** So may the members of an array that is sent. */
  serveWriter(writer: Writer): void {
    const elements: Writer['elements'] = writer.elements.bind(writer);
    writer.elements = (tag, values, write, min, max) =>
      elements<(typeof values)[number]>(
        tag,
        values,
        (_, value) => (value === null ? writeNil(writer) : write(writer, value)),
        min,
        max,
      );
    writer.texts = (tag, values, type, min, max) =>
      writer.elements<(typeof values)[number]>(tag, values, (_, value) => writer.simple(value, type), min, max);
  }

  /** The envelope with the types that an encoded message names. */
  encode(
    text: string,
    { version, body, headers, attached }: EncodedRequest,
    limits: Partial<Limits> | undefined,
  ): string {
    const envelope = parseMarkup(text, { limits });
    const { prefix = 'soap' } = envelope;
    const style = {
      namespace: ENVELOPE_NAMESPACES[version],
      prefix,
      local: 'encodingStyle',
      value: ENCODING_NAMESPACES[version],
    };
    const styled = (element: XmlElement): XmlElement => ({ ...element, attributes: [style, ...element.attributes] });
    const prefixes = new Map<string, string>();
    const typed = (element: XmlElement, key = ''): XmlElement => this.withTypes(element, key, version, prefixes);
    const references = attached.map(([local, value]) => ({
      namespace: '',
      local,
      attributes: [{ namespace: '', local: 'href', value }],
      children: [],
    }));
    const encoded = mapChildren(envelope, (part) => {
      if (!isSoapName(part, 'Body'))
        return mapChildren(part, (child) => {
          const header = headers.find(({ tag }) => tag!.local === child.local && tag!.namespace === child.namespace);
          return header?.isEncoded ? styled(typed(child, header.type)) : child;
        });
      if (!body?.isEncoded) return part;
      if (body.tag === undefined) return mapChildren(typed(part, body.type), styled);
      return mapChildren(part, (child) => {
        const wrapper = styled(typed(child, body.type));
        return { ...wrapper, children: [...wrapper.children, ...references] };
      });
    });
    encoded.prefixes = { ...Object.fromEntries(prefixes), ...envelope.prefixes };
    return (/^<\?xml[^>]*>\s*/.exec(text)?.[0] ?? '') + treeToString(encoded);
  }

  /** The envelope as its schema describes it. Its `<Fault>` keeps the names and types that it came with. */
  decode(
    text: string,
    { response, faults = {} }: Operation,
    headers: Entries,
    limits: Readonly<Limits>,
  ): { text: string; fault: XmlElement | undefined } {
    const parsed = parseMarkup(text, { limits });
    const isEncoded = [response, ...Object.values(faults), ...Object.values(headers)].some((it) => it?.isEncoded);
    const envelope = isEncoded ? resolveReferences(parsed, text.length, limits) : parsed;
    let fault: XmlElement | undefined;
    const decoded = mapChildren(envelope, (part) => {
      if (isSoapName(part, 'Header')) return mapChildren(part, (child) => this.entry(child, headers));
      if (!isSoapName(part, 'Body')) return part;
      fault = childElements(part).find((child) => isSoapName(child, 'Fault'));
      const inDetail = (it: XmlElement): XmlElement =>
        it.local.toLowerCase() === 'detail' ? mapChildren(it, (entry) => this.entry(entry, faults)) : it;
      if (fault !== undefined) return mapChildren(part, (child) => mapChildren(child, inDetail));
      if (response?.type === undefined) return part;
      const { tag, type, isRpc } = response;
      const decoder = new Decoder(this.types, response.isEncoded === true);
      if (tag === undefined) return decoder.value(part, type);
      return mapChildren(part, (child, index) =>
        index > 0 ? child : isRpc ? decoder.result(child, type) : decoder.value(child, type),
      );
    });
    return { text: treeToString(decoded), fault };
  }

  /** A header or a fault's detail. Axis names a detail after its Java class, so the type is asked first. */
  private entry(element: XmlElement, entries: Entries): XmlElement {
    const candidates = Object.values(entries).filter(({ type }) => type !== undefined);
    const written = declaredTypeOf(element);
    const fits = written
      ? candidates.filter((it) => it.isEncoded && this.types.subtype(nameInValue(written), it.type!))
      : [];
    const byPart = candidates.filter(({ part }) => part === element.local);
    const found =
      fits.find(({ tag }) => tag.local === element.local) ??
      fits.find(({ type }) => this.types.subtype(nameInValue(written!), type!) === type) ??
      fits[0] ??
      candidates.find(({ tag }) => tag.local === element.local) ??
      (byPart.length === 1 ? byPart[0] : undefined);
    if (found === undefined) return element;
    return new Decoder(this.types, found.isEncoded === true).value(
      found.isEncoded ? renamedTo(found.tag, element) : element,
      found.type!,
    );
  }

  /** `used` gathers the prefixes, so that the envelope can declare each once. */
  private withTypes(element: XmlElement, key: string, version: SoapVersion, used: Map<string, string>): XmlElement {
    const { types } = this;
    if (isNilElement(element)) return element;
    const written = declaredTypeOf(element);
    const actual = (written && types.subtype(nameInValue(written), key)) ?? key;
    const fields = types.fieldsOf(actual);
    const isArray = types.get(actual)?.isArray === true;
    const isText = key === ANY_TYPE_KEY && childElements(element).length === 0;
    const added: XmlAttribute[] = isArray ? this.arrayAttributes(element, actual, version) : [];
    if (!isArray && (isText || (key !== ANY_TYPE_KEY && actual.includes(':'))))
      added.push(types.attribute(XSI_NAMESPACE, 'xsi', 'type', isText ? 'xsd:string' : actual));
    const missing = added.filter(({ local, namespace }) => !attributeIn(element, local, namespace));
    for (const { prefix, namespace, prefixes = {} } of missing)
      for (const [name, uri] of [[prefix!, namespace] as const, ...Object.entries(prefixes)]) used.set(name, uri);
    return mapChildren({ ...element, attributes: [...missing, ...element.attributes] }, (child) =>
      this.withTypes(child, fields.get(child.local)?.type ?? (isArray ? ANY_TYPE_KEY : ''), version, used),
    );
  }

  private arrayAttributes(array: XmlElement, key: string, version: SoapVersion): XmlAttribute[] {
    const { types } = this;
    const namespace = ENCODING_NAMESPACES[version];
    const memberOf = (of: string): string => [...types.fieldsOf(of).values()][0]?.type ?? ANY_TYPE_KEY;
    // An array with no name is spelled by its own members, as in `xsd:int[][2]`.
    let member = memberOf(key);
    let ranks = '';
    for (; !member.includes(':') && types.get(member)?.isArray; ranks += '[]') member = memberOf(member);
    if (!member.includes(':') || (version === '1.2' && ranks !== '')) member = ANY_TYPE_KEY;
    const size = String(childElements(array).length);
    const type = {
      namespace: XSI_NAMESPACE,
      prefix: 'xsi',
      local: 'type',
      value: 'soapenc:Array',
      prefixes: { soapenc: namespace },
    };
    if (version === '1.1')
      return [type, types.attribute(namespace, 'soapenc', 'arrayType', `${member}${ranks}[${size}]`)];
    return [
      type,
      types.attribute(namespace, 'soapenc', 'itemType', member),
      { namespace, prefix: 'soapenc', local: 'arraySize', value: size },
    ];
  }
}
