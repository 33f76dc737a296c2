/** Fills in elements so that each is valid taken alone. Keys and IDs, which tie them together, are settled later. */
import { admits } from '../../../templates/content/wildcard.js';
import { clarkName } from '../../load/xml-file.js';
import { ANY_TYPE, builtin } from '../../schema/builtins.js';
import { derivesFrom } from '../../schema/facets.js';
import type {
  AttributeDeclaration,
  AttributeUse,
  ComplexType,
  ElementDeclaration,
  Schema,
  QName,
  TypeDefinition,
} from '../../schema/model.js';
import { attributesFor, selectedType, type AttributeTexts } from './alternatives.js';
import { ContentChooser, madeUpName } from './content.js';
import type { Sizes } from './sizes.js';
import type { Need, SampleElement, Slot } from './tree.js';
import { spelled, valueOf, type ValueFinder } from './values.js';

/** Optional parts multiply, so past this many elements only types that have not been shown in full get theirs. */
const GENEROUS_ELEMENTS = 5000;

const STRING = builtin('string');

function isInside(type: TypeDefinition, element: SampleElement | undefined): boolean {
  for (let outer = element; outer !== undefined; outer = outer.parent) if (outer.type === type) return true;
  return false;
}

export class Builder {
  private readonly schema: Schema;
  private readonly sizes: Sizes;
  private readonly values: ValueFinder;
  private readonly isFull: boolean;
  private readonly content: ContentChooser;
  private readonly shownInFull = new Map<TypeDefinition, SampleElement>();
  private count = 0;

  constructor(schema: Schema, sizes: Sizes, values: ValueFinder, isFull: boolean) {
    this.schema = schema;
    this.sizes = sizes;
    this.values = values;
    this.isFull = isFull;
    this.content = new ContentChooser(sizes);
  }

  build(root: ElementDeclaration): SampleElement {
    const element = this.content.open(root, undefined, this.isFull);
    this.fillAll(element);
    return element;
  }

  /** Fills the element anew, with something more. False where that has been tried already. */
  require(element: SampleElement, need: Need): boolean {
    const isSame = ({ path, attribute }: Need): boolean =>
      attribute === need.attribute &&
      path.length === need.path.length &&
      path.every((step, i) => step === need.path[i]);
    if (element.needs.some(isSame)) return false;
    element.needs.push(need);
    this.fillAll(element);
    return true;
  }

  /** Level by level, so that it is the deepest elements that go without their optional parts. */
  private fillAll(top: SampleElement): void {
    const queue = [top];
    for (const element of queue) {
      this.fill(element);
      for (const child of element.children) queue.push(child);
      this.count += element.children.length;
    }
  }

  private showsInFull(element: SampleElement): boolean {
    const { type, parent } = element;
    if (!this.isFull || isInside(type, parent)) return false;
    if (!this.shownInFull.has(type)) this.shownInFull.set(type, element);
    return this.count < GENEROUS_ELEMENTS || this.shownInFull.get(type) === element;
  }

  private fill(element: SampleElement): void {
    const { declaration, name } = element;
    if (declaration === undefined) return;
    const texts = this.chooseAlternative(element, declaration);
    const { type } = element;
    const isFull = this.showsInFull(element);
    const [filled, nil] = [this.sizes.ofFilled(declaration, type), this.sizes.ofNil(declaration, type)];
    element.isNil = isFull || element.needs.length > 0 ? filled === Infinity : nil < filled;
    element.attributes = this.attributesOf(element, type, texts, isFull && declaration.alternatives.length === 0);
    if (element.isNil) return;

    const { preset } = declaration;
    const content = type.kind === 'simple' ? ({ kind: 'simple', type } as const) : type.content;
    // A fixed value rules out children, and text says more in xs:anyType than a made-up element does.
    const showsChildren = isFull && type !== ANY_TYPE && !preset?.isFixed;
    element.children = this.content.childrenOf(element, showsChildren);
    if (content.kind === 'simple') element.text = this.slot(element, { name, type: content.type, preset }, false);
    else if (content.isMixed && isFull && element.children.length === 0)
      element.text = this.slot(element, { name, type: STRING, preset }, false);
  }

  /** Takes a type whose attributes select that very type, and returns the texts that they need for it. */
  private chooseAlternative(element: SampleElement, declaration: ElementDeclaration): AttributeTexts {
    if (declaration.alternatives.length === 0) return new Map();
    const options = [...declaration.alternatives, { condition: undefined, type: declaration.type }];
    const isRecursive =
      isInside(element.type, element.parent) || options.some(({ type }) => isInside(type, element.parent));
    if (isRecursive) options.sort((a, b) => this.sizes.ofType(a.type) - this.sizes.ofType(b.type) || 0);
    for (const { condition, type } of options) {
      if (this.sizes.ofType(type) === Infinity || (type.kind === 'complex' && type.isAbstract)) continue;
      const texts = new Map(attributesFor(condition?.expression));
      const given = this.attributesOf(element, type, texts, false).map(({ name, value }): [QName, string] => [
        name,
        value.text,
      ]);
      if (selectedType(declaration, given) !== type) continue;
      Object.assign(element, { type, hasXsiType: false });
      return texts;
    }
    return new Map();
  }

  private attributesOf(element: SampleElement, type: TypeDefinition, texts: AttributeTexts, isFull: boolean): Slot[] {
    if (type.kind === 'simple') return [];
    const isWanted = ({ name, isRequired }: AttributeUse): boolean =>
      isRequired ||
      texts.has(clarkName(name)) ||
      element.needs.some(({ path, attribute }) => path.length === 0 && attribute === name);
    const uses = type.attributes.filter((use) => isFull || isWanted(use));
    const extra = isFull && type !== ANY_TYPE ? this.wildAttributeOf(type) : undefined;
    return [...uses, ...(extra ? [{ ...extra, isRequired: false }] : [])].flatMap((use) => {
      const slot = this.slot(element, use, !use.isRequired);
      const text = texts.get(clarkName(use.name));
      if (slot && !slot.isFixed && text !== undefined) slot.value = valueOf(slot.type, spelled(text)) ?? slot.value;
      return slot ?? [];
    });
  }

  private wildAttributeOf({ anyAttribute, attributes }: ComplexType): Declared | undefined {
    if (anyAttribute === undefined) return undefined;
    if (anyAttribute.process !== 'strict') {
      const name = madeUpName(anyAttribute);
      return name && { name, type: STRING, preset: undefined };
    }
    const declared = new Set(attributes.map(({ name }) => clarkName(name)));
    // Validators differ on which attributes of the W3C's namespaces they know unasked.
    return this.schema.attributes.find(
      ({ name, type }) =>
        admits(anyAttribute, name) &&
        !declared.has(clarkName(name)) &&
        this.schema.namespaces.get(name.namespace)?.distance !== Infinity &&
        !derivesFrom(type, 'ID'),
    );
  }

  private slot(owner: SampleElement, { name, type, preset }: Declared, isOptional: boolean): Slot | undefined {
    const value = this.values.first(type, name.local, preset) ?? this.values.first(type, 'text', preset);
    return value && { name, owner, type, value, isFixed: preset?.isFixed === true, isOptional };
  }
}

type Declared = Pick<AttributeDeclaration, 'name' | 'type' | 'preset'>;
