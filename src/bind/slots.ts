import { canBeEmpty, isLeaf, leavesOf } from '../schema/content-tree.js';
import type { ContentNode, ElementNode, WildcardNode } from '../schema/content-tree.js';
import type { ComplexType, ElementDeclaration, OpenContent } from '../schema/model.js';
import { without } from '../schema/wildcards.js';
import { fitSimple } from './attributes.js';
import type { Plan } from './content-plan.js';
import type { BindContext } from './context.js';
import { describeOccurrence, describePreset, notesOn } from './docs.js';
import { roleOf, type FieldSet, type Holder, type Role } from './fields.js';
import { holds } from './holders.js';
import { isUnordered, type SetName } from './item-sets.js';
import type { Body, ElementBinding, Field, Literal, Part, Slot, Struct } from './model.js';
import { SlotOrder } from './slot-order.js';
import { isAssignable, STRING, unionOf, XML_ELEMENT } from './ts-types.js';

type RoundBinder = (round: ContentNode[], group: Struct, fields: FieldSet) => Part[];

/** Gives one particle its field: a name, a type and docs. A restriction fills its base's fields wherever they fit. */
export class SlotBinder {
  readonly order = new SlotOrder();
  private readonly context: BindContext;
  private readonly type: ComplexType;
  private readonly struct: Struct;
  private readonly fields: FieldSet;

  constructor(context: BindContext, type: ComplexType, struct: Struct, fields: FieldSet) {
    this.context = context;
    this.type = type;
    this.struct = struct;
    this.fields = fields;
  }

  mixed(tree: ContentNode | undefined, open: OpenContent | undefined): Body {
    const set =
      tree || open ? this.context.sets.ordered(tree, open, this.setName('An element in the content')) : undefined;
    const shape = {
      type: unionOf([STRING, ...(set ? [{ kind: 'items', set } as const] : [])]),
      isArray: true,
      docs: { text: undefined, notes: ['Text and elements, in document order.'] },
    };
    const role: Role = { kind: 'content', leaves: tree ? leavesOf(tree) : [] };
    return {
      kind: 'mixed',
      set,
      field: this.fields.fill(
        this.fields.available(({ kind }) => kind === 'content'),
        'content',
        role,
        shape,
      ),
    };
  }

  element(node: ElementNode, isCertain: boolean): Slot {
    const { context } = this;
    const { element, min, max } = node;
    const twin = this.order.reuse(node, (slot) => {
      const role = roleOf(slot.field);
      return role.kind === 'element' && holds(role, node) && isSameDeclaration(role.element, element);
    });
    if (twin) return twin;

    let inherited = this.fields.available(
      (role, field) => role.kind === 'element' && holds(role, node) && (field.isArray || max === 1),
    );
    const inheritedRole = inherited && (roleOf(inherited) as Extract<Role, { kind: 'element' }>);
    const override = { ...inheritedRole?.override, ...context.overrides.ofField(this.type, element.name) };
    let { binding, holder } = this.bindElement(element, inherited);
    if (override.flatten) binding = context.elements.flatten(element);
    if (inherited && !isAssignable(binding.type, inherited.type)) {
      inherited = undefined;
      ({ binding, holder } = this.bindElement(element, undefined));
    }
    const notes = notesOn(
      `Element \`${element.name.local}\``,
      element.type.kind === 'simple' ? element.type : undefined,
      [...describeOccurrence(min, max), ...describePreset(element.preset)],
    );
    const shape = {
      type: binding.type,
      isArray: max > 1,
      isOptional: min === 0 || !isCertain,
      fallback: min === 1 && max === 1 && isCertain && !inherited?.isArray ? presetOf(binding) : undefined,
      docs: { text: node.documentation, notes },
    };
    const field = this.fields.fill(
      inherited,
      { ...element.name, override },
      { kind: 'element', element, holder, override },
      shape,
    );
    const formerTags = (override.formerNames ?? []).map((local) =>
      context.modules.tag({ namespace: element.name.namespace, local }),
    );
    return this.order.place({ kind: 'element', field, element: binding, formerTags, min, max });
  }

  private bindElement(
    element: ElementDeclaration,
    inherited: Field | undefined,
  ): { binding: ElementBinding; holder: Holder | undefined } {
    const { elements } = this.context;
    if (element.type.kind !== 'simple') return { binding: elements.bind(element), holder: undefined };
    const { binding, holder } = fitSimple(
      this.context,
      element.type,
      inherited,
      this.struct.read.module,
      element.name.local,
    );
    return {
      holder,
      binding:
        holder.type === element.type ? elements.bind(element) : elements.bindHeldAs(element, binding, holder.type),
    };
  }

  wildcard(node: WildcardNode, isCertain: boolean, plan: Plan): Slot {
    const { min, max } = node;
    const wildcard = this.context.sets.wildcard(
      without(node.wildcard, plan.yields.get(node) ?? []),
      this.struct.read.module,
    );
    const twin = this.order.reuse(node, (slot) => slot.kind === 'any' && slot.wildcard === wildcard);
    if (twin) return twin;
    const inherited = this.fields.available((role, field) => role.kind === 'any' && (field.isArray || max === 1));
    const docs = { text: undefined, notes: notesOn('What a wildcard takes', undefined, describeOccurrence(min, max)) };
    const field = this.fields.fill(
      inherited,
      'any',
      { kind: 'any', leaves: [node] },
      { type: XML_ELEMENT, isArray: max > 1, isOptional: min === 0 || !isCertain, docs },
    );
    return this.order.place({ kind: 'any', field, wildcard, min, max });
  }

  /** Binds a node as items: a substitution group, a repeated choice, or a model that fits no fields. */
  items(node: ContentNode, isCertain: boolean, holder?: Field, open?: OpenContent): Slot {
    const { sets, overrides } = this.context;
    const leaves = leavesOf(node);
    const isOrdered = open !== undefined || !isUnordered(node);
    const name = this.setName('One of the items');
    const set = isOrdered ? sets.ordered(node, open, name) : sets.unordered(node, name);
    const twin = isOrdered ? undefined : this.order.reuse(node, (slot) => slot.kind === 'items' && slot.set === set);
    if (twin) return twin;

    const min = canBeEmpty(node) ? 0 : isOrdered ? 1 : node.min;
    const max = isOrdered ? Infinity : node.max;
    const inherited =
      holder ??
      this.fields.available(
        (role, field) =>
          (role.kind === 'items' || role.kind === 'content') &&
          field.isArray &&
          leaves.some((leaf) => holds(role, leaf)),
      );
    const head = node.kind === 'element' && !isOrdered ? node : undefined;
    const subject = head
      ? `Element \`${head.element.name.local}\`, or one that stands for it`
      : 'Elements in document order';
    const docs = {
      text: head?.documentation,
      notes: notesOn(subject, undefined, isOrdered ? [] : describeOccurrence(min, max)),
    };
    const wish = head ? { ...head.element.name, override: overrides.ofField(this.type, head.element.name) } : 'items';
    const role: Role = {
      kind: inherited && roleOf(inherited).kind === 'content' ? 'content' : 'items',
      leaves,
      head: head?.element.name,
    };
    const field = this.fields.fill(inherited, wish, role, {
      type: { kind: 'items', set },
      isArray: max > 1,
      isOptional: min === 0 || !isCertain,
      docs,
    });
    return this.order.place({ kind: 'items', field, set, isOrdered, min, max });
  }

  /** Binds a repeated sequence as an array of objects. Under a restriction, the node may be less than one. */
  group(node: ContentNode, inherited: Field | undefined, plan: Plan, bindRound: RoundBinder): Slot {
    const { naming, structs } = this.context;
    const leaves = leavesOf(node);
    const source = isLeaf(node) ? undefined : node.source;
    const first = leaves.find((leaf) => leaf.kind === 'element')?.element.name.local ?? 'any';
    const local = source?.name?.local ?? `${first}Group`;
    const base = inherited && (roleOf(inherited) as Extract<Role, { kind: 'group' }>).struct;
    const round = node.kind === 'sequence' ? node.children : [{ ...node, min: 1, max: 1 }];
    const isShareable = source !== undefined && base === undefined && !leaves.some((leaf) => plan.yields.has(leaf));
    const struct = structs.group(
      isShareable ? source : undefined,
      { parent: this.struct, local, source, base },
      (group, fields) => bindRound(round, group, fields),
    );
    const min = canBeEmpty(node) ? 0 : node.min;
    const docs = {
      text: source?.documentation,
      notes: notesOn('The rounds of a repeated sequence', undefined, describeOccurrence(min, node.max)),
    };
    const field = this.fields.fill(
      inherited,
      naming.property(local),
      { kind: 'group', leaves, struct },
      { type: { kind: 'struct', struct }, isArray: true, docs },
    );
    return this.order.place({ kind: 'group', field, struct, min, max: node.max });
  }

  private setName(subject: string): SetName {
    const { id, read } = this.struct;
    return {
      wish: `${id.name}Item`,
      module: read.module,
      docs: { text: undefined, notes: [`${subject} of {@link ${id.name}}.`] },
    };
  }
}

/** The default or fixed value of an element whose value is just that. */
function presetOf({ content }: ElementBinding): Literal | undefined {
  const isSimple = content.kind === 'wrapper' && content.wrapper.content.kind === 'simple';
  return isSimple && content.wrapper.alternatives.length === 0 ? content.wrapper.preset?.value : undefined;
}

function isSameDeclaration(a: ElementDeclaration, b: ElementDeclaration): boolean {
  const isPlain = ({ preset, constraints, alternatives }: ElementDeclaration): boolean =>
    !preset && constraints.length + alternatives.length === 0;
  return (
    a === b ||
    (a.type === b.type &&
      a.isNillable === b.isNillable &&
      a.block.join() === b.block.join() &&
      isPlain(a) &&
      isPlain(b))
  );
}
