/** The size of the smallest instance of each part of a schema. Always taking the smallest ends any recursion. */
import { admits } from '../../../templates/content/wildcard.js';
import { remember } from '../../common/collections.js';
import { ANY_TYPE } from '../../schema/builtins.js';
import { contentTreeOf, type ContentNode } from '../../schema/content-tree.js';
import type {
  ComplexType,
  ElementDeclaration,
  Preset,
  Schema,
  SimpleType,
  TypeDefinition,
  Wildcard,
} from '../../schema/model.js';
import { derivationSteps } from '../../schema/substitution.js';
import { holds, type ValueFinder } from './values.js';

/** Added to what should be chosen only where little else can be: it says nothing, or needs more elsewhere. */
const PENALTY = 1000;

export function smallest<T>(items: readonly T[], sizeOf: (item: T) => number): T | undefined {
  return items.reduce<T | undefined>(
    (best, item) => (best === undefined || sizeOf(item) < sizeOf(best) ? item : best),
    undefined,
  );
}

function least<T>(items: readonly T[], sizeOf: (item: T) => number): number {
  return items.reduce((size, item) => Math.min(size, sizeOf(item)), Infinity);
}

/** Infinity stands for what has no instance. */
export class Sizes {
  private readonly schema: Schema;
  private readonly values: ValueFinder;
  private readonly sizes = new Map<ComplexType, number>([[ANY_TYPE, 0]]);
  private readonly trees = new Map<ComplexType, { tree: ContentNode | undefined }>();
  private readonly standIns = new Map<ElementDeclaration, TypeDefinition[]>();
  private readonly matches = new Map<Wildcard, ElementDeclaration[]>();

  constructor(schema: Schema, values: ValueFinder) {
    this.schema = schema;
    this.values = values;
    const types = schema.types.filter((type) => type.kind === 'complex');
    for (let hasShrunk = true; hasShrunk;) {
      hasShrunk = false;
      for (const type of types) {
        const size = this.ofAttributes(type) + this.ofContent(type);
        if (size >= this.ofType(type)) continue;
        this.sizes.set(type, size);
        hasShrunk = true;
      }
    }
  }

  treeOf(type: TypeDefinition): ContentNode | undefined {
    if (type.kind === 'simple' || type.content.kind === 'simple') return undefined;
    const { particle } = type.content;
    return remember(this.trees, type, () => ({ tree: contentTreeOf(particle) })).tree;
  }

  /** The declared type; for an abstract one, those that xsi:type may name in its place. */
  typesOf(element: ElementDeclaration): TypeDefinition[] {
    return remember(this.standIns, element, () => {
      const declared = element.type;
      if (declared.kind === 'simple' || !declared.isAbstract) return [declared];
      const blocked = [...element.block, ...declared.block];
      const isAllowed = (step: TypeDefinition): boolean =>
        step.kind === 'complex' && !blocked.includes(step.derivation);
      return this.schema.types.filter(
        (type) =>
          type.kind === 'complex' && type.name && !type.isAbstract && derivationSteps(type, declared)?.every(isAllowed),
      );
    });
  }

  /** The global elements that a strict wildcard takes. */
  matchesOf(wildcard: Wildcard): ElementDeclaration[] {
    return remember(this.matches, wildcard, () =>
      this.schema.elements.filter(({ name, isAbstract }) => !isAbstract && admits(wildcard, name)),
    );
  }

  ofType(type: TypeDefinition): number {
    return type.kind === 'simple' ? this.ofValue(type) : (this.sizes.get(type) ?? Infinity);
  }

  /** What the element holds where it has that type, and is not nil. */
  ofFilled({ preset }: ElementDeclaration, type: TypeDefinition): number {
    return type.kind === 'simple' ? this.ofValue(type, preset) : this.ofType(type);
  }

  ofNil({ isNillable, preset }: ElementDeclaration, type: TypeDefinition): number {
    if (!isNillable || preset?.isFixed) return Infinity;
    return 2 * PENALTY + (type.kind === 'complex' ? this.ofAttributes(type) : 0);
  }

  ofElementAs(element: ElementDeclaration, type: TypeDefinition): number {
    return 1 + Math.min(this.ofFilled(element, type), this.ofNil(element, type));
  }

  ofElement(element: ElementDeclaration): number {
    return least(this.typesOf(element), (type) => this.ofElementAs(element, type));
  }

  /** Undefined where the element has no instance. */
  smallestTypeOf(element: ElementDeclaration): TypeDefinition | undefined {
    const possible = this.typesOf(element).filter((type) => this.ofElementAs(element, type) < Infinity);
    return smallest(possible, (type) => this.ofElementAs(element, type));
  }

  /** One occurrence of a particle. */
  ofRound(node: ContentNode): number {
    switch (node.kind) {
      case 'element':
        return least(node.element.substitutes, (element) => this.ofElement(element));
      case 'wildcard':
        if (node.wildcard.process === 'strict')
          return least(this.matchesOf(node.wildcard), (element) => this.ofElement(element));
        return node.wildcard.only?.length === 0 ? Infinity : PENALTY;
      case 'choice':
        return least(node.children, (child) => this.ofNode(child));
      default:
        return node.children.reduce((sum, child) => sum + this.ofNode(child), 0);
    }
  }

  ofNode(node: ContentNode): number {
    return node.min && node.min * this.ofRound(node);
  }

  ofValue(type: SimpleType, preset?: Preset): number {
    const value = this.values.first(type, 'text', preset);
    return value === undefined ? Infinity : holds(value, 'IDREF') ? PENALTY : 0;
  }

  private ofAttributes({ attributes }: ComplexType): number {
    return attributes.reduce((sum, use) => sum + (use.isRequired ? 1 + this.ofValue(use.type, use.preset) : 0), 0);
  }

  private ofContent(type: ComplexType): number {
    const tree = this.treeOf(type);
    return type.content.kind === 'simple' ? this.ofValue(type.content.type) : tree ? this.ofNode(tree) : 0;
  }
}
