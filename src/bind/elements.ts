import { remember } from '../common/collections.js';
import { pascalCase } from '../common/names.js';
import { clarkName } from '../load/xml-file.js';
import { ANY_TYPE } from '../schema/builtins.js';
import { valueTypeOf } from '../schema/check-values.js';
import type {
  Derivation,
  ElementDeclaration,
  IdentityConstraint,
  SimpleType,
  TypeDefinition,
} from '../schema/model.js';
import { codecId, type BindContext } from './context.js';
import type { ElementBinding, ElementContent, ElementWrapper, Module, SimpleBinding, TsType } from './model.js';
import { literalOf } from './representation.js';
import { NULL, unionOf, XML_ELEMENT } from './ts-types.js';

interface Bound {
  content: ElementContent;
  type: TsType;
}

type WrapperRules = Omit<ElementWrapper, 'read' | 'write'>;

const NO_RULES = {
  isNillable: false,
  preset: undefined,
  blocks: [],
  constraints: [],
  alternatives: [],
  flattened: undefined,
};

export class ElementBinder {
  readonly wrappers: ElementWrapper[] = [];
  /** Those of the wrappers that have a test to run. */
  readonly withAlternatives = new Map<ElementWrapper, ElementDeclaration>();
  /** What each constraint is called at run time: its local name, where that is enough. */
  readonly constraintNames = new Map<IdentityConstraint, string>();
  private readonly context: BindContext;
  private readonly bindings = new Map<ElementDeclaration, ElementBinding>();
  private readonly sharedWrappers = new Map<unknown, Map<string, ElementWrapper>>();

  constructor(context: BindContext) {
    this.context = context;
  }

  bind(element: ElementDeclaration): ElementBinding {
    return remember(this.bindings, element, () =>
      this.create(element, this.bindType(this.valuesOf(element)), element.type),
    );
  }

  isBound(element: ElementDeclaration): boolean {
    return this.bindings.has(element);
  }

  /** Binds an element of a simple type so that its values are held as those of `holder`. */
  bindHeldAs(element: ElementDeclaration, simple: SimpleBinding, holder: SimpleType): ElementBinding {
    return this.create(element, { content: { kind: 'simple', codec: simple.codec }, type: simple.type }, holder);
  }

  bindType(type: TypeDefinition): Bound {
    if (type === ANY_TYPE) return { content: { kind: 'anyType' }, type: XML_ELEMENT };
    if (type.kind === 'simple') {
      const simple = this.context.simples.bind(type);
      return { content: { kind: 'simple', codec: simple.codec }, type: simple.type };
    }
    const struct = this.context.structs.bindWithSubtypes(type);
    return { content: { kind: 'struct', struct }, type: { kind: 'struct', struct } };
  }

  /** An element that only wraps a list, as that list. */
  flatten(element: ElementDeclaration): ElementBinding {
    const binding = this.bind(element);
    const { content } = this.bindType(element.type);
    const struct = content.kind === 'struct' ? this.context.structs.filled(content.struct) : undefined;
    const [list, ...others] = struct?.fields ?? [];
    if (!list?.isArray || others.length > 0 || struct!.subtypes.length > 0 || element.alternatives.length > 0) {
      const hint = 'Only an element whose type has one repeated child, no attributes and no derived types can be.';
      this.context.diagnostics.error(
        element.at,
        `The overrides flatten "${element.name.local}", which is no list wrapper`,
        hint,
      );
      return binding;
    }
    const type = unionOf([{ kind: 'array', item: list.type }, ...(element.isNillable ? [NULL] : [])]);
    const rules = { ...NO_RULES, type, content: binding.content, isNillable: element.isNillable, flattened: list };
    return {
      ...binding,
      type,
      content: this.wrap(rules, struct!.read.module, `${pascalCase(element.name.local)}List`),
    };
  }

  /** Under `exact`, an element with a fixed value has a type with just that value. */
  private valuesOf({ type, preset, name, alternatives }: ElementDeclaration): TypeDefinition {
    const { options, simples } = this.context;
    const isLiteral = options.exact && type.kind === 'simple' && preset?.isFixed && alternatives.length === 0;
    return isLiteral ? simples.fixed(type, preset, name.local, name.namespace) : type;
  }

  private create(element: ElementDeclaration, declared: Bound, holder: TypeDefinition): ElementBinding {
    const { context } = this;
    const { name, isNillable, type } = element;
    const tag = context.modules.tag(name);
    const alternatives = element.alternatives.map(({ condition, type }) => ({ condition, ...this.bindType(type) }));
    const untested = alternatives.findIndex(({ condition }) => condition === undefined);
    const rules: WrapperRules = {
      ...NO_RULES,
      content: declared.content,
      type: unionOf([declared, ...alternatives].map((bound) => (isNillable ? this.nillable(bound) : bound.type))),
      isNillable,
      preset: this.presetOf(element, holder),
      blocks: this.blocksOf(element),
      constraints: element.constraints.map((constraint) => this.nameOf(constraint)),
      alternatives: untested < 0 ? alternatives : alternatives.slice(0, untested + 1),
    };
    const isOwn = rules.constraints.length > 0 || alternatives.length > 0;
    if (!isOwn && !isNillable && rules.preset === undefined && rules.blocks.length === 0) return { tag, ...declared };

    const typeName = pascalCase(context.typeNames.get(type) ?? type.name?.local ?? name.local);
    const module = type.at ? context.modules.of(type.namespace) : tag.module;
    if (isOwn || rules.preset) {
      const content = this.wrap(rules, module, `${pascalCase(name.local)}Element`);
      if (alternatives[0]?.condition) this.withAlternatives.set(this.wrappers.at(-1)!, element);
      return { tag, type: rules.type, content };
    }
    return {
      tag,
      type: rules.type,
      content: this.wrap(rules, module, `${isNillable ? 'Nillable' : 'Exact'}${typeName}`, declared),
    };
  }

  /** Elements that add the same to the same type share their functions. */
  private wrap(rules: WrapperRules, module: Module, stem: string, shared?: Bound): ElementContent {
    const make = (): ElementWrapper => {
      const wrapper = {
        ...rules,
        read: codecId(this.context, module, `read${stem}`),
        write: codecId(this.context, module, `write${stem}`),
      };
      this.wrappers.push(wrapper);
      return wrapper;
    };
    if (shared === undefined) return { kind: 'wrapper', wrapper: make() };
    const { content } = shared;
    const target =
      content.kind === 'simple' ? content.codec : content.kind === 'struct' ? content.struct : content.kind;
    const siblings = remember(this.sharedWrappers, target, () => new Map());
    return { kind: 'wrapper', wrapper: remember(siblings, [rules.isNillable, ...rules.blocks].join(), make) };
  }

  private nillable({ content, type }: Bound): TsType {
    if (content.kind !== 'struct') return unionOf([type, NULL]);
    const { struct } = content;
    struct.canBeNil = true;
    return unionOf([
      type,
      ...(this.context.structs.mayHaveAttributes(struct) ? [{ kind: 'nil', struct } as const] : []),
      NULL,
    ]);
  }

  private presetOf({ preset }: ElementDeclaration, holder: TypeDefinition): WrapperRules['preset'] {
    if (preset === undefined) return undefined;
    const simple =
      holder.kind === 'complex' && holder !== ANY_TYPE
        ? this.context.structs.valueHolderOf(holder)
        : valueTypeOf({ type: holder });
    return {
      isFixed: preset.isFixed,
      value: simple ? literalOf(this.context, simple, preset) : { kind: 'primitive', value: preset.text },
    };
  }

  /** Only what can make a difference, since many schemas block everything by default. */
  private blocksOf({ block, type, hasOwnBlock, isGlobal }: ElementDeclaration): Derivation[] {
    const blocks = block.filter((word) => word !== 'substitution');
    if (type.kind === 'simple' || type === ANY_TYPE) return hasOwnBlock || isGlobal ? blocks : [];
    return this.context.structs.hasSubtypes(type) ? blocks.filter((word) => !type.block.includes(word)) : [];
  }

  private nameOf(constraint: IdentityConstraint): string {
    if (constraint.refer) this.nameOf(constraint.refer);
    return remember(this.constraintNames, constraint, () => {
      const isShared = this.context.schema.constraints.some(
        (other) => other !== constraint && other.name.local === constraint.name.local,
      );
      return isShared ? clarkName(constraint.name) : constraint.name.local;
    });
  }
}
