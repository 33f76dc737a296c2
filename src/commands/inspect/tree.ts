/** What an element holds, as a tree whose branches are worked out when they are asked for. */
import type { Binding, ElementBinding, ElementContent, ItemTerm, Part, Slot, Struct } from '../../bind/model.js';
import { isSlot, partsOfGroup } from '../../bind/parts.js';
import { remember } from '../../common/collections.js';
import { clarkName } from '../../load/xml-file.js';
import { contentTreeOf, leavesOf } from '../../schema/content-tree.js';
import type { ComplexType, ElementDeclaration, TypeDefinition } from '../../schema/model.js';
import { describeCount, Labels } from './labels.js';

export interface Branch {
  xml: string;
  count?: string;
  type?: string;
  typeScript?: string;
  /** Set for an element. Other branches only group, and add no level. */
  local?: string;
  /** Branches with the same subject hold the same. */
  subject?: unknown;
  children?: () => Branch[];
}

const GROUPS = { sequence: '(sequence)', choice: '(one of)', all: '(in any order)' };
const WILDCARD = '(any element)';

function structOf(content: ElementContent): Struct | undefined {
  if (content.kind === 'wrapper') return structOf(content.wrapper.content);
  return content.kind === 'struct' ? content.struct : undefined;
}

function declarationsIn({ content }: ComplexType): Map<string, ElementDeclaration> {
  const tree = content.kind === 'elements' ? contentTreeOf(content.particle) : undefined;
  const elements = (tree ? leavesOf(tree) : []).flatMap((leaf) =>
    leaf.kind === 'element' ? leaf.element.substitutes : [],
  );
  return new Map(elements.map((element) => [clarkName(element.name), element]));
}

export class Trees {
  readonly labels: Labels;
  private readonly types: Map<Struct, ComplexType>;
  private readonly declarations = new Map<ComplexType, Map<string, ElementDeclaration>>();

  constructor(binding: Binding) {
    this.labels = new Labels(binding);
    this.types = new Map([...binding.classes].map(([type, struct]) => [struct, type]));
  }

  element({ tag, content }: ElementBinding, type: TypeDefinition | undefined): Branch {
    const [name, struct] = [this.labels.nameOf(tag), structOf(content)];
    return {
      xml: this.labels.name(name),
      local: name.local,
      ...(type && { type: this.labels.xsdType(type) }),
      ...(struct && { subject: struct, children: () => this.content(struct) }),
    };
  }

  /** With `isAddition`, only what the type adds to its base. */
  private content(struct: Struct, isAddition = false): Branch[] {
    const { labels } = this;
    const { attributes, anyAttributes, body } = struct;
    const type = this.types.get(struct)!;
    const base = isAddition && struct.derivation === 'extension' ? struct.base : undefined;
    const branches = attributes.flatMap((attribute, i): Branch[] => {
      if (base?.attributes.includes(attribute)) return [];
      const { name, type: declared } = type.attributes[i]!;
      const count = describeCount(Number(attribute.isRequired), 1);
      return [
        {
          xml: `@${labels.name(name)}`,
          count,
          type: labels.xsdType(declared),
          typeScript: labels.property(attribute.field),
        },
      ];
    });
    if (anyAttributes && !base?.anyAttributes)
      branches.push({ xml: '(any attribute)', count: '0..*', typeScript: labels.property(anyAttributes.field) });

    if (body.kind === 'elements') {
      const inherited = base?.body.kind === 'elements' ? base.body.parts : [];
      branches.push(...body.parts.filter((part) => !inherited.includes(part)).map((part) => this.part(part, type)));
    } else if (body.field.owner === struct || base === undefined) {
      const set = body.kind === 'mixed' ? body.set : undefined;
      branches.push({
        xml: set ? '(text and elements)' : '(text)',
        typeScript: labels.property(body.field),
        ...(type.content.kind === 'simple' && { type: labels.xsdType(type.content.type) }),
        ...(set && { subject: set, children: () => this.terms(set.term, type) }),
      });
    }
    return [...branches, ...struct.subtypes.flatMap((subtype) => (subtype.tag ? [this.subtype(subtype)] : []))];
  }

  private subtype(struct: Struct): Branch {
    return {
      xml: `(xsi:type ${this.labels.name(this.labels.nameOf(struct.tag!))})`,
      type: struct.derivation,
      typeScript: `${struct.id.name} extends ${struct.base!.id.name}`,
      subject: struct.id,
      children: () => this.content(struct, true),
    };
  }

  private child(element: ElementBinding, owner: ComplexType): Branch {
    const declarations = remember(this.declarations, owner, () => declarationsIn(owner));
    return this.element(element, declarations.get(clarkName(this.labels.nameOf(element.tag)))?.type);
  }

  private part(part: Part, owner: ComplexType): Branch {
    if (isSlot(part)) {
      const count = part.kind === 'items' && part.isOrdered ? '' : describeCount(part.min, part.max);
      return { ...this.slot(part, owner), count, typeScript: this.labels.property(part.field) };
    }
    return {
      xml: GROUPS[part.kind],
      count: describeCount(Number(!part.isOptional), 1),
      children: () => part.parts.map((inner) => this.part(inner, owner)),
    };
  }

  private slot(slot: Slot, owner: ComplexType): Branch {
    switch (slot.kind) {
      case 'element':
        return this.child(slot.element, owner);
      case 'any':
        return { xml: WILDCARD };
      case 'group':
        return this.part(partsOfGroup(slot), owner);
      case 'items':
        return {
          xml: slot.isOrdered ? '(elements)' : GROUPS.choice,
          subject: slot.set,
          children: () => this.terms(slot.set.term, owner, slot.isOrdered ? 'sequence' : 'choice'),
        };
    }
  }

  /** A group of the kind that is `implied` by the branch above needs no branch of its own. */
  private terms(term: ItemTerm, owner: ComplexType, implied: keyof typeof GROUPS = 'sequence'): Branch[] {
    switch (term.kind) {
      case 'member': {
        const typeScript = `{ kind: '${term.itemKind}', value: ${this.labels.tsType(term.element.type)} }`;
        return [{ ...this.child(term.element, owner), count: '1', typeScript }];
      }
      case 'wildcard':
        return [{ xml: WILDCARD, count: '1', typeScript: "{ kind: '$any', value: XmlElement }" }];
      case 'set':
        return this.terms(term.set.term, owner, implied);
      case 'repeat': {
        const inner = this.terms(term.term, owner);
        const isSingle = inner.length === 1 && inner[0]!.count === '1';
        const branch = isSingle ? inner[0]! : { xml: GROUPS.sequence, children: () => inner };
        return [{ ...branch, count: describeCount(term.min, term.max) }];
      }
      default: {
        const children = (): Branch[] => term.terms.flatMap((inner) => this.terms(inner, owner, term.kind));
        return term.kind === implied ? children() : [{ xml: GROUPS[term.kind], count: '1', children }];
      }
    }
  }
}
