/** What an element holds, as a tree whose branches are worked out when they are asked for. */
import type { Binding, ElementBinding, ElementContent, Field, ItemTerm } from '../../bind/model.js';
import type { Part, Slot, Struct } from '../../bind/model.js';
import { isSlot, partsOfGroup } from '../../bind/parts.js';
import { roleOf } from '../../bind/fields.js';
import { groupBy, remember } from '../../common/collections.js';
import { clarkName } from '../../load/xml-file.js';
import { contentTreeOf, leavesOf } from '../../schema/content-tree.js';
import type { AttributeUse, ComplexType, ElementDeclaration, TypeDefinition } from '../../schema/model.js';
import { describeCount, Labels } from './labels.js';
import type { NodeKind } from './viewer/model.js';

export interface Branch {
  kind: NodeKind;
  xml: string;
  count?: string;
  type?: string;
  typeScript?: string;
  /** Set for an element. Other branches only group, and add no level. */
  local?: string;
  /** Branches with the same subject hold the same. */
  subject?: unknown;
  children?: () => Branch[];
  declaration?: ElementDeclaration | AttributeUse | undefined;
  definition?: TypeDefinition | undefined;
  /** The property that holds it. */
  field?: Field;
  /** Its `kind` among the items of the branch above. */
  itemKind?: string;
  element?: ElementBinding;
  /** The class whose fields its children fill. */
  struct?: Struct;
}

const GROUPS = { sequence: '(sequence)', choice: '(one of)', all: '(in any order)' };
const WILDCARD = { kind: 'anyElement', xml: '(any element)' } as const;

export function groupBranch(kind: keyof typeof GROUPS): Branch {
  return { kind, xml: GROUPS[kind] };
}

function structOf(content: ElementContent): Struct | undefined {
  if (content.kind === 'wrapper') return structOf(content.wrapper.content);
  return content.kind === 'struct' ? content.struct : undefined;
}

function declarationsIn({ content }: ComplexType): Map<string, ElementDeclaration[]> {
  const tree = content.kind === 'elements' ? contentTreeOf(content.particle) : undefined;
  const elements = (tree ? leavesOf(tree) : []).flatMap((leaf) =>
    leaf.kind === 'element' ? leaf.element.substitutes : [],
  );
  return groupBy(elements, ({ name }) => clarkName(name));
}

export class Trees {
  readonly labels: Labels;
  private readonly binding: Binding;
  private readonly parsers: Map<string, string>;
  private readonly types: Map<Struct, ComplexType>;
  private readonly declarations = new Map<ComplexType, Map<string, ElementDeclaration[]>>();

  constructor(binding: Binding) {
    this.binding = binding;
    this.labels = new Labels(binding);
    this.parsers = new Map(binding.roots.map(({ name, parse }) => [clarkName(name), parse]));
    this.types = new Map([...binding.classes].map(([type, struct]) => [struct, type]));
  }

  root(declaration: ElementDeclaration): Branch {
    const name = clarkName(declaration.name);
    const element = this.binding.elements.get(name)!;
    const parse = this.parsers.get(name);
    const typeScript = (parse ? `${parse}(xml): ` : '') + this.labels.tsType(element.type);
    return { ...this.element(element, declaration), typeScript };
  }

  private element(element: ElementBinding, declaration: ElementDeclaration | undefined): Branch {
    const [name, struct] = [this.labels.nameOf(element.tag), structOf(element.content)];
    return {
      kind: 'element',
      xml: this.labels.name(name),
      local: name.local,
      element,
      ...(declaration && { declaration, ...this.typed(declaration.type) }),
      ...(struct && { struct, subject: struct, children: () => this.content(struct) }),
    };
  }

  private typed(definition: TypeDefinition): Pick<Branch, 'definition' | 'type'> {
    return { definition, type: this.labels.xsdType(definition) };
  }

  private held(field: Field): Pick<Branch, 'field' | 'typeScript'> {
    return { field, typeScript: this.labels.property(field) };
  }

  /** With `isAddition`, only what the type adds to its base. */
  private content(struct: Struct, isAddition = false): Branch[] {
    const { labels } = this;
    const { attributes, anyAttributes, body } = struct;
    const type = this.types.get(struct)!;
    const base = isAddition && struct.derivation === 'extension' ? struct.base : undefined;
    const branches = attributes.flatMap((attribute, i): Branch[] => {
      if (base?.attributes.includes(attribute)) return [];
      const declaration = type.attributes[i]!;
      const count = describeCount(Number(attribute.isRequired), 1);
      return [
        {
          kind: 'attribute',
          xml: `@${labels.name(declaration.name)}`,
          count,
          declaration,
          ...this.typed(declaration.type),
          ...this.held(attribute.field),
        },
      ];
    });
    if (anyAttributes && !base?.anyAttributes)
      branches.push({ kind: 'anyAttribute', xml: '(any attribute)', count: '0..*', ...this.held(anyAttributes.field) });

    if (body.kind === 'elements') {
      const inherited = base?.body.kind === 'elements' ? base.body.parts : [];
      branches.push(...body.parts.filter((part) => !inherited.includes(part)).map((part) => this.part(part, type)));
    } else if (body.field.owner === struct || base === undefined) {
      const set = body.kind === 'mixed' ? body.set : undefined;
      branches.push({
        kind: set ? 'mixed' : 'text',
        xml: set ? '(text and elements)' : '(text)',
        ...this.held(body.field),
        ...(type.content.kind === 'simple' && this.typed(type.content.type)),
        ...(set && { subject: set, children: () => this.terms(set.term, type) }),
      });
    }
    return [...branches, ...struct.subtypes.flatMap((subtype) => (subtype.tag ? [this.subtype(subtype)] : []))];
  }

  private subtype(struct: Struct): Branch {
    return {
      kind: 'subtype',
      xml: `(xsi:type ${this.labels.name(this.labels.nameOf(struct.tag!))})`,
      type: struct.derivation,
      typeScript: `${struct.id.name} extends ${struct.base!.id.name}`,
      definition: this.types.get(struct),
      struct,
      subject: struct.id,
      children: () => this.content(struct, true),
    };
  }

  private child(element: ElementBinding, owner: ComplexType, field?: Field): Branch {
    const declarations = remember(this.declarations, owner, () => declarationsIn(owner));
    // A type may declare one name twice, each with its own default and documentation.
    const namesakes = declarations.get(clarkName(this.labels.nameOf(element.tag))) ?? [];
    const role = field && roleOf(field);
    const own = namesakes.find((declaration) => role?.kind === 'element' && role.element === declaration);
    return this.element(element, own ?? namesakes[0]);
  }

  private part(part: Part, owner: ComplexType): Branch {
    if (isSlot(part)) {
      const count = part.kind === 'items' && part.isOrdered ? '' : describeCount(part.min, part.max);
      return { ...this.slot(part, owner), count, ...this.held(part.field) };
    }
    return {
      ...groupBranch(part.kind),
      count: describeCount(Number(!part.isOptional), 1),
      children: () => part.parts.map((inner) => this.part(inner, owner)),
    };
  }

  private slot(slot: Slot, owner: ComplexType): Branch {
    switch (slot.kind) {
      case 'element':
        return this.child(slot.element, owner, slot.field);
      case 'any':
        return WILDCARD;
      case 'group':
        return this.part(partsOfGroup(slot), owner);
      case 'items':
        return {
          ...(slot.isOrdered ? { kind: 'sequence', xml: '(elements)' } : groupBranch('choice')),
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
        return [{ ...this.child(term.element, owner), count: '1', typeScript, itemKind: term.itemKind }];
      }
      case 'wildcard':
        return [{ ...WILDCARD, count: '1', typeScript: "{ kind: '$any', value: XmlElement }", itemKind: '$any' }];
      case 'set':
        return this.terms(term.set.term, owner, implied);
      case 'repeat': {
        const inner = this.terms(term.term, owner);
        const isSingle = inner.length === 1 && inner[0]!.count === '1';
        const branch = isSingle ? inner[0]! : { ...groupBranch('sequence'), children: () => inner };
        return [{ ...branch, count: describeCount(term.min, term.max) }];
      }
      default: {
        const children = (): Branch[] => term.terms.flatMap((inner) => this.terms(inner, owner, term.kind));
        return term.kind === implied ? children() : [{ ...groupBranch(term.kind), count: '1', children }];
      }
    }
  }
}
