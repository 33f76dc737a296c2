/** Resolves the parts of messages, and declares the elements that a WSDL implies but no schema has. */
import { isNcName } from '../../../templates/xml/characters.js';
import { describeNamespace, XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { remember } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { attributePosition, clarkName, type XmlNode } from '../../load/xml-file.js';
import type { QName } from '../../schema/model.js';
import type { Declared, DeclaredNames } from './declared-names.js';
import type { EncodedArrays } from './encoded-arrays.js';
import { Flaw } from './flaws.js';
import { withFinalNamespace } from './inline-schemas.js';
import type { Attachment, NamedPayload, Payload } from './model.js';
import { attributeOf, danglingReference, documentationOf, nameOf, referenceOf } from './nodes.js';
import { annotation, schemaNode } from './schema-nodes.js';

const ANY_TYPE: Declared = { space: 'type', name: { namespace: XSD_NAMESPACE, local: 'anyType' }, isAbstract: false };

function checkedName(local: string, at: XmlNode): string {
  if (isNcName(local)) return local;
  throw new Flaw(attributePosition(at, 'name'), `"${local}" cannot be the name of an element`, 'Correct the name.');
}

/** How a binding puts a message on the wire. */
export interface Use {
  isEncoded: boolean;
  attachments?: Attachment[];
}

export class Messages {
  /** One for each element that was declared here. */
  readonly schemas: XmlNode[] = [];
  private readonly implied = new Map<string, QName>();
  private readonly declared: DeclaredNames;
  private readonly arrays: EncodedArrays;
  private readonly diagnostics: Diagnostics;

  constructor(declared: DeclaredNames, arrays: EncodedArrays, diagnostics: Diagnostics) {
    this.arrays = arrays;
    this.declared = declared;
    this.diagnostics = diagnostics;
  }

  /** One part as an element. A part that has a type goes by its own name, or else by `local`, in `namespace`. */
  single(part: XmlNode, { isEncoded }: Use, namespace = '', local = nameOf(part)): NamedPayload {
    const { space, name: target, isAbstract } = this.resolve(part);
    if (space === 'element') {
      if (!isAbstract) return { element: target, name: target, isRpc: false, isEncoded };
      throw new Flaw(part, `The element "${target.local}" is abstract`, 'Name an element that can stand in a message.');
    }
    const name = { namespace, local: checkedName(local, part) };
    const element = this.declare(name, clarkName(target), part, (free) => this.accessor(part, { name: free }, target));
    return { element, name, isRpc: false, isEncoded, type: target };
  }

  /** A Body in document style. Several parts become the fields of one type, as does a choice of substitutes. */
  document(parts: XmlNode[], message: XmlNode, namespace: string, use: Use): Payload | undefined {
    if (use.attachments === undefined) {
      if (parts.length === 0) return undefined;
      const { space, isAbstract } = this.resolve(parts[0]!);
      if (parts.length === 1 && !(space === 'element' && isAbstract)) return this.single(parts[0]!, use);
    }
    const element = this.wrap(parts, { namespace, local: nameOf(message) }, message, use);
    return { element, name: undefined, isRpc: false, ...use };
  }

  /** A Body in rpc style: one wrapper around an unqualified element for each part. */
  rpc(parts: XmlNode[], message: XmlNode, name: QName, use: Use): Payload {
    return { element: this.wrap(parts, name, message, use), name, isRpc: true, ...use };
  }

  private accessor(part: XmlNode, attributes: Record<string, string | QName | undefined>, type?: QName): XmlNode {
    const nested = this.arrays.nestedType(type, part);
    const content = [...annotation(part, documentationOf(part)), ...(nested ? [nested] : [])];
    return schemaNode(part, 'element', { ...attributes, type: nested ? undefined : type }, content);
  }

  private wrap(parts: XmlNode[], name: QName, message: XmlNode, { isEncoded, attachments = [] }: Use): QName {
    checkedName(name.local, message);
    const nillable = isEncoded ? 'true' : undefined;
    const fields = [
      ...parts.map((part) => {
        const { space, name: target } = this.resolve(part);
        if (space === 'element') return { part, attributes: { ref: target }, type: undefined };
        return { part, attributes: { name: checkedName(nameOf(part), part), nillable }, type: target };
      }),
      ...attachments.map((attachment) => ({
        part: message,
        attributes: { name: checkedName(attachment.name, message), minOccurs: '0' },
        type: { namespace: XSD_NAMESPACE, local: 'base64Binary' },
      })),
    ];
    return this.declare(
      name,
      JSON.stringify(fields.map(({ attributes, type }) => [attributes, type])),
      message,
      (local) => {
        const elements = fields.map(({ part, attributes, type }) => this.accessor(part, attributes, type));
        const type = schemaNode(message, 'complexType', {}, [schemaNode(message, 'sequence', {}, elements)]);
        return schemaNode(message, 'element', { name: local }, [
          ...annotation(message, documentationOf(message)),
          type,
        ]);
      },
    );
  }

  /** Where `wish` is taken by an element with other content, a number tells the two apart. Messages never show it. */
  private declare(wish: QName, content: string, origin: XmlNode, make: (local: string) => XmlNode): QName {
    return remember(this.implied, `${clarkName(wish)} ${content}`, () => {
      let name = wish;
      for (let count = 2; this.declared.find('element', name); count++) name = { ...wish, local: wish.local + count };
      this.declared.add('element', name);
      const targetNamespace = name.namespace || undefined;
      this.schemas.push(schemaNode(origin, 'schema', { targetNamespace }, [make(name.local)]));
      return name;
    });
  }

  private resolve(part: XmlNode): Declared {
    const space = attributeOf(part, 'element') === undefined ? 'type' : 'element';
    const written = referenceOf(part, space);
    const name = { ...written, namespace: withFinalNamespace(written.namespace) };
    const exact = this.declared.find(space, name) ?? this.declared.findNearby(space, name, part);
    if (exact !== undefined) return exact;
    // Toolkits of dynamic languages make up types such as xsd:array.
    const isMadeUp = space === 'type' && name.namespace === XSD_NAMESPACE;
    const guess = this.declared.guess(space, name) ?? (isMadeUp ? ANY_TYPE : undefined);
    const flaw = danglingReference(part, space, space);
    if (guess === undefined) throw this.declared.missingFileOf(name.namespace) ?? flaw;
    const taken = `the ${guess.space} "${guess.name.local}" in ${describeNamespace(guess.name.namespace)}`;
    this.diagnostics.warning(flaw.at, `${flaw.message}; it is taken to mean ${taken}`, 'Correct the WSDL.');
    return guess;
  }
}
