import { admits } from '../../templates/content/wildcard.js';
import { leavesOverlap } from '../schema/ambiguity.js';
import { canBeEmpty, isLeaf, leavesOf, sequenceOf } from '../schema/content-tree.js';
import type { ContentNode, ElementNode, GroupNode, Leaf, WildcardNode } from '../schema/content-tree.js';
import type { ComplexType, ElementDeclaration, OpenContent, QName } from '../schema/model.js';
import { without } from '../schema/wildcards.js';
import { fitSimple } from './attributes.js';
import type { BindContext } from './context.js';
import { describeOccurrence, describePreset, notesOn } from './docs.js';
import { roleOf, type FieldSet, type Holder, type Role } from './fields.js';
import { hasSubstitutes, isUnordered, type SetName } from './item-sets.js';
import type { Body, Compositor, ElementBinding, Field, Part, Site, Struct } from './model.js';
import { fieldsOf, sitesOf } from './parts.js';
import { isRegion, planFor, type Plan } from './regions.js';
import { isAssignable, STRING, unionOf, XML_ELEMENT } from './ts-types.js';

function isSameName(a: QName, b: QName): boolean {
  return a.local === b.local && a.namespace === b.namespace;
}

function holdsSeveral({ kind }: Role): boolean {
  return kind === 'items' || kind === 'content' || kind === 'group';
}

function holds(role: Role, leaf: Leaf): boolean {
  if (role.kind === 'element') return leaf.kind === 'element' && isSameName(leaf.element.name, role.element.name);
  if (role.kind === 'any') return leaf.kind === 'wildcard';
  if (!('leaves' in role)) return false;
  // A repeated sequence has a field for a wildcard, which a declared element could not go into.
  if (leaf.kind === 'wildcard' || role.kind === 'group')
    return role.leaves.some((other) => other.kind === leaf.kind && leavesOverlap(leaf, other));
  return role.leaves.some((other) =>
    other.kind === 'wildcard'
      ? admits(other.wildcard, leaf.element.name)
      : other.element === leaf.element || leavesOverlap(leaf, other),
  );
}

function takesOneAtMost(node: ContentNode): boolean {
  return node.max === 1 && isUnordered(node);
}

/** Binds one struct's element content to fields. A restriction fills the fields of its base wherever they fit. */
export class ContentBinder {
  private readonly context: BindContext;
  private readonly type: ComplexType;
  private readonly struct: Struct;
  private readonly fields: FieldSet;
  private plan: Plan;
  /** One site for each field so far, in document order. Those from `cursor` on belong to other branches of a choice. */
  private readonly order: Site[] = [];
  private cursor = 0;

  constructor(context: BindContext, type: ComplexType, struct: Struct, fields: FieldSet, plan?: Plan) {
    this.context = context;
    this.type = type;
    this.struct = struct;
    this.fields = fields;
    this.plan = plan ?? { isOneRegion: false, yields: new Map() };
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

  elements(tree: ContentNode | undefined, open: OpenContent | undefined): Part[] {
    if (open?.mode === 'interleave' && tree !== undefined) return [this.region(tree, true, undefined, open)];
    const rest: ContentNode[] = open
      ? [{ kind: 'wildcard', wildcard: open.wildcard, min: 0, max: Infinity, at: undefined }]
      : [];
    const whole = open ? sequenceOf([...(tree ? [tree] : []), ...rest]) : tree;
    if (whole === undefined) return [];
    this.plan = planFor(whole);
    return this.plan.isOneRegion ? [this.region(whole, true)] : this.sequence([whole], true);
  }

  /** Neighbours that belong in one inherited field of items go into it together. */
  sequence(nodes: ContentNode[], isCertain: boolean): Part[] {
    const parts: Part[] = [];
    for (let at = 0; at < nodes.length;) {
      const holder = this.sharedHolderOf(nodes[at]!);
      const start = at++;
      while (holder?.isArray && at < nodes.length && this.sharedHolderOf(nodes[at]!) === holder) at++;
      const part = this.part(at - start > 1 ? sequenceOf(nodes.slice(start, at)) : nodes[start]!, isCertain);
      parts.push(...(part.kind === 'sequence' && !part.isOptional ? part.parts : [part]));
    }
    return parts;
  }

  private part(node: ContentNode, isCertain: boolean): Part {
    const holder = this.sharedHolderOf(node);
    const role = holder && roleOf(holder);
    if (role?.kind === 'group' && (node.max === 1 || !isRegion(node)) && !(isLeaf(node) && node.max > 1))
      return this.group(node, holder);
    if (holder && role?.kind !== 'group' && (holder.isArray || takesOneAtMost(node)))
      return this.region(node, isCertain, holder);
    if (node.kind === 'wildcard') return this.wildcard(node, isCertain);
    if (node.kind === 'element')
      return hasSubstitutes(node.element) ? this.region(node, isCertain) : this.element(node, isCertain);
    if (isRegion(node)) return this.region(node, isCertain);
    if (node.max > 1) return this.group(node, undefined);
    if (node.kind === 'choice') return this.choice(node);
    const isOptional = node.min === 0;
    const parts =
      node.kind === 'all'
        ? node.children.map((child) => this.part(child, isCertain && !isOptional))
        : this.sequence(node.children, isCertain && !isOptional);
    return { kind: node.kind, parts, isOptional };
  }

  /** The inherited field of items or of groups that holds all of the node's elements, if one does. */
  private sharedHolderOf(node: ContentNode): Field | undefined {
    if (this.fields.available(holdsSeveral) === undefined) return undefined;
    const holders = leavesOf(node).map((leaf) => this.fields.available((role) => holds(role, leaf)));
    const [holder] = holders;
    const isShared = holder !== undefined && holders.every((other) => other === holder);
    return isShared && holdsSeveral(roleOf(holder)) ? holder : undefined;
  }

  private choice(node: GroupNode): Compositor {
    const start = this.cursor;
    const parts: Part[] = [];
    const end = (): number =>
      Math.max(
        start,
        ...parts.flatMap(fieldsOf).map((field) => this.order.findIndex((site) => site.field === field) + 1),
      );
    for (const branch of node.children) {
      const mayShare = leavesOf(branch).some((leaf) =>
        this.order.slice(start).some(({ field }) => holds(roleOf(field), leaf)),
      );
      this.cursor = mayShare ? start : end();
      parts.push(this.part(branch, false));
    }
    this.cursor = end();
    const choice: Compositor = { kind: 'choice', parts, isOptional: node.min === 0 };
    const fields = fieldsOf(choice);
    if (fields.length < sitesOf(choice).length)
      choice.merged = this.order.filter(({ field }) => fields.includes(field));
    return choice;
  }

  /** A field from an earlier branch of a choice, which this branch can fill without changing the order. */
  private reuse(node: ContentNode, isAlike: (site: Site) => boolean): Site | undefined {
    const index = this.order.findIndex(
      (site, i) =>
        i >= this.cursor && site.max === node.max && Math.max(site.min, 1) === Math.max(node.min, 1) && isAlike(site),
    );
    if (index < 0) return undefined;
    this.cursor = index + 1;
    return { ...this.order[index]!, min: node.min };
  }

  private place(site: Site): Site {
    this.order.splice(this.cursor++, 0, site);
    return site;
  }

  private element(node: ElementNode, isCertain: boolean): Site {
    const { context } = this;
    const { element, min, max } = node;
    const twin = this.reuse(node, (site) => {
      const role = roleOf(site.field);
      return role.kind === 'element' && holds(role, node) && isSameDeclaration(role.element, element);
    });
    if (twin) return twin;

    let inherited = this.fields.available(
      (role, field) => role.kind === 'element' && holds(role, node) && (field.isArray || max === 1),
    );
    const inheritedRole = inherited && (roleOf(inherited) as Extract<Role, { kind: 'element' }>);
    const override = { ...inheritedRole?.override, ...context.overrides.ofField(this.type, element.name.local) };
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
    return this.place({ kind: 'element', field, element: binding, formerTags, min, max });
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

  private wildcard(node: WildcardNode, isCertain: boolean): Site {
    const { min, max } = node;
    const wildcard = this.context.sets.wildcard(
      without(node.wildcard, this.plan.yields.get(node) ?? []),
      this.struct.read.module,
    );
    const twin = this.reuse(node, (site) => site.kind === 'any' && site.wildcard === wildcard);
    if (twin) return twin;
    const inherited = this.fields.available((role, field) => role.kind === 'any' && (field.isArray || max === 1));
    const docs = { text: undefined, notes: notesOn('What a wildcard takes', undefined, describeOccurrence(min, max)) };
    const field = this.fields.fill(
      inherited,
      'any',
      { kind: 'any', leaves: [node] },
      { type: XML_ELEMENT, isArray: max > 1, isOptional: min === 0 || !isCertain, docs },
    );
    return this.place({ kind: 'any', field, wildcard, min, max });
  }

  /** Binds a node as items: a substitution group, a repeated choice, or a model that fits no fields. */
  private region(node: ContentNode, isCertain: boolean, holder?: Field, open?: OpenContent): Site {
    const { sets, overrides } = this.context;
    const leaves = leavesOf(node);
    const isOrdered = open !== undefined || !isUnordered(node);
    const name = this.setName('One of the items');
    const set = isOrdered ? sets.ordered(node, open, name) : sets.unordered(node, name);
    const twin = isOrdered ? undefined : this.reuse(node, (site) => site.kind === 'items' && site.set === set);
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
    const wish = head
      ? { ...head.element.name, override: overrides.ofField(this.type, head.element.name.local) }
      : 'items';
    const role: Role = { kind: inherited && roleOf(inherited).kind === 'content' ? 'content' : 'items', leaves };
    const field = this.fields.fill(inherited, wish, role, {
      type: { kind: 'items', set },
      isArray: max > 1,
      isOptional: min === 0 || !isCertain,
      docs,
    });
    return this.place({ kind: 'items', field, set, isOrdered, min, max });
  }

  /** Binds a repeated sequence as an array of objects. Under a restriction, the node may be less than one. */
  private group(node: ContentNode, inherited: Field | undefined): Site {
    const { naming, structs } = this.context;
    const leaves = leavesOf(node);
    const source = isLeaf(node) ? undefined : node.source;
    const first = leaves.find((leaf) => leaf.kind === 'element')?.element.name.local ?? 'any';
    const local = source?.name?.local ?? `${first}Group`;
    const base = inherited && (roleOf(inherited) as Extract<Role, { kind: 'group' }>).struct;
    const round = node.kind === 'sequence' ? node.children : [{ ...node, min: 1, max: 1 }];
    const isShareable =
      source !== undefined && base === undefined && !leaves.some((leaf) => this.plan.yields.has(leaf));
    const struct = structs.group(
      isShareable ? source : undefined,
      { parent: this.struct, local, source, base },
      (group, fields) => new ContentBinder(this.context, this.type, group, fields, this.plan).sequence(round, true),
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
    return this.place({ kind: 'group', field, struct, min, max: node.max });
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
