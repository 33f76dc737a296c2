/** Resolves the parts of messages, and declares the elements that a WSDL implies but no schema has. */
import { isNcName } from '../../../templates/xml/characters.js';
import { describeNamespace, XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { remember } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { attributePosition, clarkName, type XmlNode } from '../../load/xml-file.js';
import type { QName } from '../../schema/model.js';
import type { Declared, DeclaredNames } from './declared-names.js';
import { Flaw } from './flaws.js';
import { withFinalNamespace } from './inline-schemas.js';
import type { NamedPayload, Payload } from './model.js';
import { attributeOf, danglingReference, documentationOf, nameOf, referenceOf } from './nodes.js';
import { annotation, schemaNode } from './schema-nodes.js';

const ANY_TYPE: Declared = { space: 'type', name: { namespace: XSD_NAMESPACE, local: 'anyType' }, isAbstract: false };

function checkedName(local: string, at: XmlNode): string {
  if (isNcName(local)) return local;
  throw new Flaw(attributePosition(at, 'name'), `"${local}" cannot be the name of an element`, 'Correct the name.');
}

export class Messages {
  /** One for each element that was declared here. */
  readonly schemas: XmlNode[] = [];
  private readonly implied = new Map<string, QName>();
  private readonly declared: DeclaredNames;
  private readonly diagnostics: Diagnostics;

  constructor(declared: DeclaredNames, diagnostics: Diagnostics) {
    this.declared = declared;
    this.diagnostics = diagnostics;
  }

  /** One part as an element. A part that has a type goes by its own name, in `namespace`. */
  single(part: XmlNode, namespace = ''): NamedPayload {
    const { space, name: target, isAbstract } = this.resolve(part);
    if (space === 'element') {
      if (!isAbstract) return { element: target, name: target, isRpc: false };
      throw new Flaw(part, `The element "${target.local}" is abstract`, 'Name an element that can stand in a message.');
    }
    const name = { namespace, local: checkedName(nameOf(part), part) };
    const element = this.declare(name, clarkName(target), part, (local) =>
      schemaNode(part, 'element', { name: local, type: target }, annotation(part, documentationOf(part))),
    );
    return { element, name, isRpc: false };
  }

  /** A Body in document style. Several parts become the fields of one type, as does a choice of substitutes. */
  document(parts: XmlNode[], message: XmlNode, namespace: string): Payload | undefined {
    if (parts.length === 0) return undefined;
    const { space, isAbstract } = this.resolve(parts[0]!);
    if (parts.length === 1 && !(space === 'element' && isAbstract)) return this.single(parts[0]!);
    return { element: this.wrap(parts, { namespace, local: nameOf(message) }, message), name: undefined, isRpc: false };
  }

  /** A Body in rpc style: one wrapper around an unqualified element for each part. */
  rpc(parts: XmlNode[], message: XmlNode, name: QName): Payload {
    return { element: this.wrap(parts, name, message), name, isRpc: true };
  }

  private wrap(parts: XmlNode[], name: QName, message: XmlNode): QName {
    checkedName(name.local, message);
    const fields = parts.map((part) => {
      const { space, name: target } = this.resolve(part);
      const attributes =
        space === 'element' ? { ref: target } : { name: checkedName(nameOf(part), part), type: target };
      return { part, attributes };
    });
    return this.declare(name, JSON.stringify(fields.map(({ attributes }) => attributes)), message, (local) => {
      const elements = fields.map(({ part, attributes }) =>
        schemaNode(part, 'element', attributes, annotation(part, documentationOf(part))),
      );
      const type = schemaNode(message, 'complexType', {}, [schemaNode(message, 'sequence', {}, elements)]);
      return schemaNode(message, 'element', { name: local }, [...annotation(message, documentationOf(message)), type]);
    });
  }

  /** Where `wish` is taken by an element with other content, a number tells the two apart. Messages never show it. */
  private declare(wish: QName, content: string, origin: XmlNode, make: (local: string) => XmlNode): QName {
    return remember(this.implied, `${clarkName(wish)} ${content}`, () => {
      let name = wish;
      for (let count = 2; this.declared.find('element', name); count++) name = { ...wish, local: wish.local + count };
      this.declared.add('element', name, false);
      const targetNamespace = name.namespace || undefined;
      this.schemas.push(schemaNode(origin, 'schema', { targetNamespace }, [make(name.local)]));
      return name;
    });
  }

  private resolve(part: XmlNode): Declared {
    const space = attributeOf(part, 'element') === undefined ? 'type' : 'element';
    const written = referenceOf(part, space);
    const name = { ...written, namespace: withFinalNamespace(written.namespace) };
    const exact = this.declared.find(space, name);
    if (exact !== undefined) return exact;
    // Toolkits of dynamic languages make up types such as xsd:array.
    const isMadeUp = space === 'type' && name.namespace === XSD_NAMESPACE;
    const guess = this.declared.guess(space, name) ?? (isMadeUp ? ANY_TYPE : undefined);
    const flaw = danglingReference(part, space, space);
    if (guess === undefined) throw flaw;
    const taken = `the ${guess.space} "${guess.name.local}" in ${describeNamespace(guess.name.namespace)}`;
    this.diagnostics.warning(flaw.at, `${flaw.message}; it is taken to mean ${taken}`, 'Correct the WSDL.');
    return guess;
  }
}
