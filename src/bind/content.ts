import { isLeaf, sequenceOf, type ContentNode } from '../schema/content-tree.js';
import type { ComplexType, OpenContent } from '../schema/model.js';
import { needsItems, planFor, type Plan } from './content-plan.js';
import type { BindContext } from './context.js';
import { roleOf, type FieldSet } from './fields.js';
import { sharedHolderOf } from './holders.js';
import { hasSubstitutes, isUnordered } from './item-sets.js';
import type { Body, Field, Part, Slot, Struct } from './model.js';
import { SlotBinder } from './slots.js';

function takesOneAtMost(node: ContentNode): boolean {
  return node.max === 1 && isUnordered(node);
}

/** Walks one struct's content model, and decides which kind of slot each particle becomes. */
export class ContentBinder {
  private readonly context: BindContext;
  private readonly type: ComplexType;
  private readonly slots: SlotBinder;
  private readonly fields: FieldSet;
  private plan: Plan;

  constructor(context: BindContext, type: ComplexType, struct: Struct, fields: FieldSet, plan?: Plan) {
    this.context = context;
    this.type = type;
    this.slots = new SlotBinder(context, type, struct, fields);
    this.fields = fields;
    this.plan = plan ?? { isAllItems: false, yields: new Map() };
  }

  mixed(tree: ContentNode | undefined, open: OpenContent | undefined): Body {
    return this.slots.mixed(tree, open);
  }

  elements(tree: ContentNode | undefined, open: OpenContent | undefined): Part[] {
    if (open?.mode === 'interleave' && tree !== undefined) return [this.slots.items(tree, true, undefined, open)];
    const rest: ContentNode[] = open
      ? [{ kind: 'wildcard', wildcard: open.wildcard, min: 0, max: Infinity, at: undefined }]
      : [];
    const whole = open ? sequenceOf([...(tree ? [tree] : []), ...rest]) : tree;
    if (whole === undefined) return [];
    this.plan = planFor(whole);
    return this.plan.isAllItems ? [this.slots.items(whole, true)] : this.sequence([whole], true);
  }

  /** Neighbours that belong in one inherited field of items go into it together. */
  sequence(nodes: ContentNode[], isCertain: boolean): Part[] {
    const parts: Part[] = [];
    for (let at = 0; at < nodes.length;) {
      const holder = sharedHolderOf(this.fields, nodes[at]!);
      const start = at++;
      while (holder?.isArray && at < nodes.length && sharedHolderOf(this.fields, nodes[at]!) === holder) at++;
      const part = this.part(at - start > 1 ? sequenceOf(nodes.slice(start, at)) : nodes[start]!, isCertain);
      parts.push(...(part.kind === 'sequence' && !part.isOptional ? part.parts : [part]));
    }
    return parts;
  }

  private part(node: ContentNode, isCertain: boolean): Part {
    const holder = sharedHolderOf(this.fields, node);
    const role = holder && roleOf(holder);
    if (role?.kind === 'group' && (node.max === 1 || !needsItems(node)) && !(isLeaf(node) && node.max > 1))
      return this.group(node, holder);
    if (holder && role?.kind !== 'group' && (holder.isArray || takesOneAtMost(node)))
      return this.slots.items(node, isCertain, holder);
    if (node.kind === 'wildcard') return this.slots.wildcard(node, isCertain, this.plan);
    if (node.kind === 'element')
      return hasSubstitutes(node.element) ? this.slots.items(node, isCertain) : this.slots.element(node, isCertain);
    if (needsItems(node)) return this.slots.items(node, isCertain);
    if (node.max > 1) return this.group(node, undefined);
    if (node.kind === 'choice') return this.slots.order.choice(node, (branch) => this.part(branch, false));
    const isOptional = node.min === 0;
    const parts =
      node.kind === 'all'
        ? node.children.map((child) => this.part(child, isCertain && !isOptional))
        : this.sequence(node.children, isCertain && !isOptional);
    return { kind: node.kind, parts, isOptional };
  }

  private group(node: ContentNode, inherited: Field | undefined): Slot {
    return this.slots.group(node, inherited, this.plan, (round, group, fields) =>
      new ContentBinder(this.context, this.type, group, fields, this.plan).sequence(round, true),
    );
  }
}
