/** As XML Schema reads them, most restrictions of `soapenc:Array` hold nothing: only `wsdl:arrayType` tells their items. */
import { ENCODING_NAMESPACES } from '../../../templates/soap/versions.js';
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import type { Position } from '../../common/diagnostics.js';
import { WSDL_NAMESPACE } from '../../load/inputs.js';
import { resolveName, type XmlNode } from '../../load/xml-file.js';
import type { ComplexType, QName } from '../../schema/model.js';
import { childOf, childrenOf } from '../../schema/nodes.js';
import type { DeclaredNames } from './declared-names.js';
import { attributeOf } from './nodes.js';
import { schemaNode } from './schema-nodes.js';

interface Shape {
  restriction: XmlNode;
  namespace: string;
  particle: XmlNode | undefined;
  item: QName | undefined;
  /** 2 for `T[][]`. */
  depth: number;
}

function isArrayName(name: QName | undefined): name is QName {
  return name?.local === 'Array' && Object.values(ENCODING_NAMESPACES).includes(name.namespace);
}

function shapeOf(node: XmlNode | undefined): Shape | undefined {
  if (node?.local !== 'complexType' || node.namespace !== XSD_NAMESPACE) return undefined;
  const restriction = childOf(childOf(node, 'complexContent') ?? node, 'restriction');
  const base = restriction && resolveName(attributeOf(restriction, 'base') ?? '', restriction.prefixes);
  if (restriction === undefined || !isArrayName(base)) return undefined;
  const hintIn = (attribute: XmlNode | undefined): string | undefined =>
    attributeOf(attribute, `{${WSDL_NAMESPACE}}arrayType`) ?? attributeOf(attribute, `{${WSDL_NAMESPACE}}itemType`);
  const hint = childrenOf(restriction, 'attribute').find(hintIn);
  const [item, ...ranks] = hintIn(hint)?.split('[') ?? [];
  const particle = childOf(restriction, 'sequence', 'choice', 'all');
  return {
    restriction,
    namespace: base.namespace,
    particle: particle?.children.length ? particle : undefined,
    item: item === undefined ? undefined : resolveName(item, hint!.prefixes),
    depth: Math.max(ranks.length, 1),
  };
}

export class EncodedArrays {
  private readonly lists = new WeakSet<Position>();
  private readonly declared: DeclaredNames;
  /** Whether some message is encoded. Only then are arrays of arrays spelled out where they are used. */
  private readonly isEncoded: boolean;

  constructor(declared: DeclaredNames, isEncoded: boolean) {
    this.declared = declared;
    this.isEncoded = isEncoded;
  }

  has(type: ComplexType): boolean {
    const { at, name, base } = type;
    return (
      (at !== undefined && this.lists.has(at)) || isArrayName(name) || (base?.kind === 'complex' && this.has(base))
    );
  }

  /** Gives each array in a schema its `item`. Those in the WSDL itself become plain lists, with no base. */
  mend(node: XmlNode, isInline: boolean): void {
    for (const child of node.children) this.mend(child, isInline);
    if (node.local === 'element' && node.namespace === XSD_NAMESPACE) {
      const nested = this.nestedType(resolveName(attributeOf(node, 'type') ?? '', node.prefixes), node);
      if (nested !== undefined && node.attributes.delete('type'))
        node.children = [...childrenOf(node, 'annotation'), nested];
    }
    const shape = shapeOf(node);
    if (shape === undefined) return;
    const { restriction, item, depth } = shape;
    const particle = shape.particle ?? this.items(restriction, depth === 1 ? item : undefined, 1, []);
    if (isInline && shape.namespace === ENCODING_NAMESPACES['1.1']) {
      const others = schemaNode(restriction, 'anyAttribute', { processContents: 'skip' });
      node.children = [...childrenOf(node, 'annotation'), particle, others];
      this.lists.add(node);
    } else if (shape.particle === undefined && item !== undefined)
      restriction.children = [particle, ...childrenOf(restriction, 'attribute', 'attributeGroup', 'anyAttribute')];
  }

  /** For a `T[][]`, a type with typed rows. The named one holds its rows as trees, and programs may rely on that. */
  nestedType(name: QName | undefined, origin: XmlNode, open: XmlNode[] = []): XmlNode | undefined {
    const node = this.isEncoded && name !== undefined ? this.declared.find('type', name)?.node : undefined;
    const { item, depth = 0, particle } = shapeOf(node) ?? {};
    if (depth < 2 || particle !== undefined || open.includes(node!)) return undefined;
    // Axis writes Java's own name for a list of binary values.
    const isBinary = item?.local === 'byte' && item.namespace === XSD_NAMESPACE;
    if (isBinary) return this.list(origin, { ...item, local: 'base64Binary' }, depth - 1, open);
    return this.list(origin, item, depth, [...open, node!]);
  }

  private list(origin: XmlNode, item: QName | undefined, depth: number, open: XmlNode[]): XmlNode {
    const type = schemaNode(origin, 'complexType', {}, [this.items(origin, item, depth, open)]);
    this.lists.add(type);
    return type;
  }

  private items(origin: XmlNode, item: QName | undefined, depth: number, open: XmlNode[]): XmlNode {
    const inner = depth > 1 ? this.list(origin, item, depth - 1, open) : this.nestedType(item, origin, open);
    const type = inner === undefined && item !== undefined ? this.declared.find('type', item)?.name : undefined;
    const attributes = { name: 'item', form: 'unqualified', type, minOccurs: '0', maxOccurs: 'unbounded' };
    return schemaNode(origin, 'sequence', {}, [schemaNode(origin, 'element', attributes, inner ? [inner] : [])]);
  }
}
