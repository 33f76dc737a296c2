import { isBindable } from '../xml/prefixes.js';
import { clarkName } from '../xml/tag.js';
import type { Draft } from './draft.js';
import { leadOf, startsLine } from './layout.js';
import { joinName, needsNoDefault, TagScope } from './names.js';
import { declarationsIn, haveSameName, resolveIn, type ElementNode, type NodeScope } from './nodes.js';

/** Where an element goes. */
export interface Setting {
  readonly scope: NodeScope;
  /** The line end and indentation before it, and what each level adds to that. */
  readonly lead: string;
  readonly unit: string;
  /** An element of the original whose style it takes. */
  readonly model: ElementNode | undefined;
}

/** Writes elements where the original has none: new ones, and those that come from another parent. */
export class Adder {
  protected readonly draft: Draft;
  /** By id, the old elements that are still there, perhaps elsewhere. */
  protected readonly twins: (ElementNode | undefined)[];
  private readonly aliases: Map<string, string> | undefined;
  private readonly childrenByName = new Map<ElementNode, Map<string, ElementNode>>();

  constructor(draft: Draft, twins: (ElementNode | undefined)[], aliases: Map<string, string> | undefined) {
    this.draft = draft;
    this.twins = twins;
    this.aliases = aliases;
  }

  add(node: ElementNode, setting: Setting, isInNew = false): void {
    // A plain value that equals one which was removed elsewhere does so by chance.
    const isPlain = isInNew && node.children.length + node.attributes.length === 0;
    const twin = isPlain ? undefined : this.twins[node.id]?.source;
    if (twin !== undefined) return this.move(twin, setting.scope);
    const { draft } = this;
    const { model, unit } = setting;
    const names = new TagScope(setting.scope, node.scope);
    const name = joinName(this.prefixOf(node, names, model), node.local);
    const isLike = model?.local === node.local;
    const mark = /=\s*(["'])/.exec(draft.source.slice(model?.start, model?.contentStart ?? 0))?.[1] ?? '"';
    let attributes = '';
    for (const attribute of node.attributes) {
      const isUsual = isLike && model.attributes.some((other) => haveSameName(other, attribute));
      if (attribute.isDefault && !isUsual && !draft.isLiteral) continue;
      const prefix = names.choose(attribute.namespace, false, attribute.prefix);
      const value = names.spell(attribute.value, node.needs);
      attributes += this.attribute(joinName(prefix, attribute.local), value, ' ', mark);
    }
    const text = draft.escape(names.spell(node.text));
    draft.add(`<${name}${this.declarations(names, ' ', mark)}${attributes}`);
    if (text === '' && node.children.length === 0)
      return draft.add(model !== undefined && draft.source.endsWith(' />', model.end) ? ' />' : '/>');

    const first = isLike ? model.children[0] : undefined;
    const isCompact = first !== undefined && !startsLine(leadOf(draft.source, first.start));
    const holdsText = node.isMixed || text !== '' || node.children.some(({ tail }) => tail !== '');
    const lead = startsLine(setting.lead) && !isCompact && !holdsText ? setting.lead : '';
    const inner = lead && lead + unit;
    draft.add(`>${text}`);
    for (const child of node.children) {
      draft.add(inner);
      this.add(child, { scope: names.scope, lead: inner, unit, model: this.childLike(model, child) ?? model }, true);
      draft.add(draft.escape(child.tail));
    }
    draft.add(`${lead}</${name}>`);
  }

  protected attribute(name: string, value: string, space: string, mark: string): string {
    return `${space}${name}=${mark}${this.draft.escape(value, mark)}${mark}`;
  }

  protected declarations({ added }: TagScope, space: string, mark: string): string {
    const print = ([prefix, namespace]: [string, string]): string =>
      this.attribute(prefix === '' ? 'xmlns' : `xmlns:${prefix}`, namespace, space, mark);
    return [...added].map(print).join('');
  }

  /** A child of an element of the original with the name of `node`. */
  protected childLike(parent: ElementNode | undefined, node: ElementNode): ElementNode | undefined {
    if (parent === undefined) return undefined;
    if (!this.childrenByName.has(parent))
      this.childrenByName.set(parent, new Map(parent.children.map((child) => [clarkName(child), child])));
    return this.childrenByName.get(parent)!.get(clarkName({ namespace: this.namespaceOf(node), local: node.local }));
  }

  /** Copies an element, and declares on it the prefixes that its old place gave it. */
  private move({ start, end, prefix, local, scope, outerScope }: ElementNode, target: NodeScope): void {
    const { draft } = this;
    const names = new TagScope(target, target);
    const own = declarationsIn(scope, outerScope).map((declaration) => declaration.prefix);
    for (const other of ['', ...declarationsIn(outerScope).map((declaration) => declaration.prefix)]) {
      const namespace = resolveIn(outerScope, other)!;
      if (own.includes(other) || resolveIn(target, other) === namespace) continue;
      if (other === '' || draft.source.slice(start, end).includes(`${other}:`)) names.bind(other, namespace);
    }
    const nameEnd = start + 1 + joinName(prefix, local).length;
    const declare = (): void => draft.add(this.declarations(names, ' ', '"'));
    draft.apply(start, end, names.added.size > 0 ? [[nameEnd, nameEnd, declare]] : []);
  }

  private namespaceOf({ namespace, tree }: ElementNode): string {
    return (tree === undefined ? this.aliases?.get(namespace) : undefined) ?? namespace;
  }

  /** A tree keeps its own prefix. Any other element does as its model does. */
  private prefixOf(node: ElementNode, names: TagScope, model: ElementNode | undefined): string {
    const namespace = this.namespaceOf(node);
    const allowsDefault = !needsNoDefault(node);
    for (const [prefix, other] of Object.entries(node.needs ?? {}))
      if (isBindable(prefix, other)) names.bind(prefix, other);
    if (namespace === '' || !allowsDefault) names.bind('', '');
    const own = node.tree?.prefix;
    if (own !== undefined && (own !== '' || allowsDefault) && !names.added.has(own) && isBindable(own, namespace))
      return names.bind(own, namespace);
    const wish = model?.namespace === namespace ? model.prefix : undefined;
    const takesDefault = allowsDefault && (wish ?? node.prefix) === '' && !names.added.has('');
    return (
      names.find(namespace, true, wish) ??
      (takesDefault ? names.bind('', namespace) : names.choose(namespace, true, wish))
    );
  }
}
