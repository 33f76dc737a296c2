/** Writes merged shapes down as XML Schema. Every complex type is named, which keeps the schema flat and easy to edit. */
import { XML_NAMESPACE, XSD_NAMESPACE, type QName } from '../../../templates/xml/tag.js';
import { remember } from '../../common/collections.js';
import type { Markup } from '../../common/markup.js';
import { pascalCase, Scope } from '../../common/names.js';
import { SchemaFiles, xs } from '../schema-files.js';
import { contentModelOf, looseModelOf, type Occurrence, type Particle } from './content-model.js';
import type { Hierarchy } from './hierarchies.js';
import type { InferOptions } from './index.js';
import { mergedOf } from './merge.js';
import { isReserved } from './observer.js';
import { byName, type Name, type Observations, type Shape } from './shapes.js';
import type { Values } from './values.js';

interface TypePlan {
  name: QName;
  shape: Shape;
  /** Those of the shape's that this type declares itself. */
  children: Name[];
  attributes: Name[];
  reservedNamespaces: string[];
  content: 'text' | 'mixed' | 'elements';
  base?: QName;
  isAbstract?: boolean;
}

const builtin = (local: string): QName => ({ namespace: XSD_NAMESPACE, local });

function occurs({ isOptional, isRepeated }: Occurrence): Markup['attributes'] {
  return { minOccurs: isOptional ? '0' : undefined, maxOccurs: isRepeated ? 'unbounded' : undefined };
}

/** A type with no content does not even take white space. */
function contentOf({ children, hasText, hasBlank }: Shape): TypePlan['content'] {
  if (children.size > 0) return hasText ? 'mixed' : 'elements';
  return hasText || hasBlank ? 'text' : 'elements';
}

function planOf(name: QName, shape: Shape): TypePlan {
  const [children, attributes] = [[...shape.children.keys()], byName(shape.attributes).map(([key]) => key)];
  return {
    name,
    shape,
    children,
    attributes,
    reservedNamespaces: [...shape.reservedNamespaces].sort(),
    content: contentOf(shape),
  };
}

export function declare(observations: Observations, hierarchies: Hierarchy[], options: InferOptions): SchemaFiles {
  return new Declarer(observations, hierarchies, options).declareAll();
}

class Declarer {
  private readonly observations: Observations;
  private readonly listsValues: boolean;
  private readonly isLoose: boolean;
  private readonly files: SchemaFiles;
  private readonly hierarchies: Map<Shape, Hierarchy>;
  private readonly scopes = new Map<string, Scope>();
  private readonly typeNames = new Map<Shape | Hierarchy | string, QName>();
  /** Grows while it is worked off, so that outer types get the plain names. */
  private readonly plans: TypePlan[] = [];

  constructor(observations: Observations, hierarchies: Hierarchy[], options: InferOptions) {
    this.observations = observations;
    this.listsValues = options.inferEnums === true;
    this.isLoose = options.inferLoose === true;
    this.files = new SchemaFiles(observations.roots[0]!.name.namespace, observations.prefixes);
    this.hierarchies = new Map(
      hierarchies.flatMap((hierarchy) =>
        [...hierarchy.elements, ...hierarchy.derived].map((shape) => [shape, hierarchy]),
      ),
    );
  }

  declareAll(): SchemaFiles {
    const { roots, elements, types, qualifiedAttributes } = this.observations;
    for (const { name } of types) this.claim(name.namespace, name.local);
    for (const shape of mergedOf([...roots, ...elements]).filter(({ isGlobal }) => isGlobal)) {
      const { namespace } = shape.name;
      this.files.add(namespace, xs('element', this.describeElement(shape, { namespace, local: '' })));
    }
    for (const [{ namespace, local }, values] of byName(qualifiedAttributes)) {
      const type =
        namespace === XML_NAMESPACE ? builtin('string') : this.simpleTypeOf(values, local, { namespace, local: '' });
      this.files.add(namespace, xs('attribute', { name: local, type: this.files.refer(type, namespace) }));
    }
    const undeclared = new Set(types);
    for (let next = 0; next < this.plans.length || undeclared.size > 0; next++) {
      if (next === this.plans.length) this.planDerived(undeclared.values().next().value!);
      const plan = this.plans[next]!;
      undeclared.delete(plan.shape);
      this.files.add(plan.name.namespace, this.complexType(plan));
    }
    return this.files;
  }

  private claim(namespace: string, ...wishes: string[]): QName {
    return { namespace, local: remember(this.scopes, namespace, () => new Scope()).claim(...wishes) };
  }

  /** The name for the type of something called `local` in the type `owner`. */
  private nameType(namespace: string, local: string, owner: QName): QName {
    return this.claim(namespace, pascalCase(local), owner.local + pascalCase(local));
  }

  private simpleTypeOf(values: Values, local: string, owner: QName): QName {
    if (this.isLoose) return builtin('string');
    const listed = this.listsValues ? values.enumeration : undefined;
    if (listed === undefined) return builtin(values.type);
    return remember(this.typeNames, JSON.stringify([local, listed]), () => {
      const name = this.nameType(owner.namespace, local, owner);
      const facets = listed.map((value) => xs('enumeration', { value }));
      this.files.add(
        name.namespace,
        xs('simpleType', { name: name.local }, [xs('restriction', { base: 'xs:string' }, facets)]),
      );
      return name;
    });
  }

  private typeOf(shape: Shape, owner: QName): QName {
    const { namespace, local } = shape.name;
    const hierarchy = this.hierarchies.get(shape);
    if (hierarchy !== undefined) return this.baseOf(hierarchy);
    if (shape.hasBuiltinType) return builtin('anyType');
    if (!shape.isComplex) return this.simpleTypeOf(shape.values, local, owner);
    return remember(this.typeNames, shape, () => {
      const name = this.nameType(namespace || owner.namespace, local, owner);
      this.plans.push(planOf(name, shape));
      return name;
    });
  }

  private baseOf(hierarchy: Hierarchy): QName {
    return remember(this.typeNames, hierarchy, () => {
      const { total, namespace, isAbstract } = hierarchy;
      const wish = pascalCase(total.name.local);
      const whole = planOf(this.claim(namespace, wish, `${wish}Base`), total);
      const children = whole.children.filter((name) => hierarchy.children.has(name));
      const attributes = whole.attributes.filter((name) => hierarchy.attributes.has(name));
      const content = baseContentOf(hierarchy);
      this.plans.push({ ...whole, children, attributes, content, isAbstract });
      return whole.name;
    });
  }

  private planDerived(shape: Shape): void {
    const whole = planOf(shape.name, shape);
    const hierarchy = this.hierarchies.get(shape);
    if (hierarchy === undefined) return void this.plans.push(whole);
    const baseContent = baseContentOf(hierarchy);
    const isBaseEmpty = baseContent === 'elements' && hierarchy.children.size === 0;
    this.plans.push({
      ...whole,
      base: this.baseOf(hierarchy),
      children: whole.children.filter((name) => !hierarchy.children.has(name)),
      attributes: whole.attributes.filter((name) => !hierarchy.attributes.has(name)),
      // Only a base with no content leaves the choice open, and then not for simple content.
      content: !isBaseEmpty ? baseContent : whole.content === 'elements' ? 'elements' : 'mixed',
    });
  }

  private describeElement(shape: Shape, owner: QName): Markup['attributes'] {
    return {
      name: shape.name.local,
      type: this.files.refer(this.typeOf(shape, owner), owner.namespace),
      nillable: shape.isNillable ? 'true' : undefined,
    };
  }

  private particle(particle: Particle, plan: TypePlan): Markup {
    const counts = occurs(particle);
    if (particle.kind !== 'element')
      return xs(
        particle.kind,
        counts,
        particle.parts.map((part) => this.particle(part, plan)),
      );
    const { name } = particle;
    const home = plan.name.namespace;
    if (isReserved(name.namespace)) return xs('any', { namespace: name.namespace, processContents: 'skip', ...counts });
    const shape = plan.shape.children.get(name)!.shape.merged;
    const isUnqualified = name.namespace === '' && home !== '';
    if (shape.isGlobal && !isUnqualified) return xs('element', { ref: this.files.refer(name, home), ...counts });
    return xs('element', {
      ...this.describeElement(shape, plan.name),
      form: isUnqualified ? 'unqualified' : undefined,
      ...counts,
    });
  }

  private attribute(name: Name, { shape, name: owner }: TypePlan): Markup {
    const { count, values } = shape.attributes.get(name)!;
    const use = count === shape.count && !this.isLoose ? 'required' : undefined;
    if (name.namespace !== '') return xs('attribute', { ref: this.files.refer(name, owner.namespace), use });
    const type = this.files.refer(this.simpleTypeOf(values, name.local, owner), owner.namespace);
    return xs('attribute', { name: name.local, type, use });
  }

  private complexType(plan: TypePlan): Markup {
    const { name, shape, content, reservedNamespaces } = plan;
    const model = (this.isLoose ? looseModelOf : contentModelOf)(shape, plan.children, content === 'mixed');
    const members = [
      ...(model ? [this.particle(model, plan)] : []),
      ...plan.attributes.map((attribute) => this.attribute(attribute, plan)),
      ...(reservedNamespaces.length > 0
        ? [xs('anyAttribute', { namespace: reservedNamespaces.join(' '), processContents: 'skip' })]
        : []),
    ];
    const base =
      plan.base ?? (content === 'text' ? this.simpleTypeOf(shape.values, `${name.local}Value`, name) : undefined);
    const extension = base && xs('extension', { base: this.files.refer(base, name.namespace) }, members);
    return xs(
      'complexType',
      {
        name: name.local,
        abstract: plan.isAbstract && !this.isLoose ? 'true' : undefined,
        mixed: content === 'mixed' ? 'true' : undefined,
      },
      extension ? [xs(content === 'text' ? 'simpleContent' : 'complexContent', {}, [extension])] : members,
    );
  }
}

/** An extension cannot change the kind of content, unless its base has none. */
function baseContentOf({ total, children, elements }: Hierarchy): TypePlan['content'] {
  if (total.children.size === 0 || children.size > 0) return contentOf(total);
  return elements.some(({ hasText, hasBlank }) => hasText || hasBlank) ? 'mixed' : 'elements';
}
