import { groupBy, remember, unique } from '../common/collections.js';
import { camelCase, upperFirst } from '../common/names.js';
import { clarkName } from '../load/xml-file.js';
import { canBeEmpty, isLeaf, leavesOf, type ContentNode, type GroupNode } from '../schema/content-tree.js';
import type { ElementDeclaration, ModelGroup, OpenContent, QName, Wildcard } from '../schema/model.js';
import { codecId, typeId, type BindContext } from './context.js';
import type { Docs, ItemSet, ItemTerm, Module, WildcardBinding } from './model.js';

type KindOf = (name: QName) => string;

/** Whether an element is read as `{ kind, value }`, because others can stand for it. */
export function hasSubstitutes(element: ElementDeclaration): boolean {
  return element.substitutes.length !== 1 || element.substitutes[0] !== element;
}

/** Whether each of the node's elements can make a round all by itself. */
function isLoose(node: ContentNode): boolean {
  return (
    isLeaf(node) ||
    node.children.every((child) => child.min <= 1 && isLoose(child) && (node.kind === 'choice' || canBeEmpty(child)))
  );
}

/** Whether the node allows its elements in any order, and limits only how many there are. */
export function isUnordered(node: ContentNode): boolean {
  const takesOneOrNone = (inner: ContentNode): boolean =>
    isLeaf(inner) ||
    (inner.kind === 'choice' && inner.children.every((child) => child.max === 1 && takesOneOrNone(child)));
  return takesOneOrNone(node) || (node.max === Infinity && node.min <= 1 && isLoose(node));
}

function elementsOf(node: ContentNode): ElementDeclaration[] {
  return leavesOf(node).flatMap((leaf) => (leaf.kind === 'element' ? leaf.element.substitutes : []));
}

function repeated(min: number, max: number, term: ItemTerm): ItemTerm {
  return min === 1 && max === 1 ? term : { kind: 'repeat', min, max, term };
}

function choiceOf(terms: ItemTerm[]): ItemTerm {
  const flat = terms.flatMap((term) => (term.kind === 'choice' ? term.terms : [term]));
  return flat.length === 1 ? flat[0]! : { kind: 'choice', terms: flat };
}

export interface SetName {
  wish: string;
  module: Module;
  docs: Docs;
}

/** Binds content that is held as `{ kind, value }`. Substitution groups and named choices are declared once. */
export class ItemSetBinder {
  readonly sets: ItemSet[] = [];
  readonly wildcards: WildcardBinding[] = [];
  private readonly context: BindContext;
  private readonly shared = new Map<ElementDeclaration | ModelGroup, { set: ItemSet; kindOf: KindOf }>();
  private readonly wildcardsByKey = new Map<string, WildcardBinding>();

  constructor(context: BindContext) {
    this.context = context;
  }

  /** A set that takes one element of a node that `isUnordered`. */
  unordered(node: ContentNode, name: SetName): ItemSet {
    const term = this.anyOneOf(node, this.kindsOf(elementsOf(node).map((element) => element.name)));
    return term.kind === 'set' ? term.set : this.declare(name, term);
  }

  /** A set that takes all of the node. */
  ordered(node: ContentNode | undefined, open: OpenContent | undefined, name: SetName): ItemSet {
    const terms = node ? [this.termOf(node, this.kindsOf(elementsOf(node).map((element) => element.name)))] : [];
    if (open)
      terms.push(
        repeated(0, Infinity, {
          kind: 'wildcard',
          wildcard: this.wildcard({ ...open.wildcard, isOpen: true }, name.module),
        }),
      );
    return this.declare(
      name,
      terms.length === 1 ? terms[0]! : { kind: open?.mode === 'interleave' ? 'all' : 'sequence', terms },
    );
  }

  /** The term that takes any one of these elements. `keepsName` picks those that a clash leaves without a prefix. */
  members(elements: ElementDeclaration[], keepsName: (name: QName) => boolean): ItemTerm {
    return this.membersBy(
      elements,
      this.kindsOf(
        elements.map(({ name }) => name),
        keepsName,
      ),
    );
  }

  wildcard({ process, only, except, exceptNames, namesakes = [], isOpen }: Wildcard, module: Module): WildcardBinding {
    const wildcard: Wildcard = {
      process,
      ...(only && { only }),
      ...(except && { except }),
      ...(exceptNames && { exceptNames }),
      ...(namesakes.length > 0 && { namesakes }),
      ...(isOpen && { isOpen }),
    };
    return remember(this.wildcardsByKey, JSON.stringify(wildcard), () => {
      const reach = only ? 'Listed' : except ? 'Other' : 'Any';
      const binding = {
        id: codecId(this.context, module, `${process}${reach}`, camelCase(`${module.folder} ${process} ${reach}`)),
        wildcard,
      };
      this.wildcards.push(binding);
      return binding;
    });
  }

  /** A kind is the local name, with the prefix before it where two namespaces share that. */
  private kindsOf(names: QName[], keepsName: (name: QName) => boolean = () => false): KindOf {
    const namesakesOf = groupBy(new Map(names.map((name) => [clarkName(name), name])).values(), ({ local }) => local);
    return (name) => {
      const namesakes = namesakesOf.get(name.local)!;
      const keepers = namesakes.filter((other) => other.namespace === '' || keepsName(other));
      const isBare = namesakes.length === 1 || name.namespace === '' || (keepers.length === 1 && keepsName(name));
      return isBare ? name.local : `${this.context.modules.of(name.namespace).prefix}:${name.local}`;
    };
  }

  private membersBy(elements: ElementDeclaration[], kindOf: KindOf): ItemTerm {
    return choiceOf(
      unique(elements).map((element) => ({
        kind: 'member',
        itemKind: kindOf(element.name),
        element: this.context.elements.bind(element),
      })),
    );
  }

  private termOf(node: ContentNode, kindOf: KindOf): ItemTerm {
    if (isUnordered(node)) return repeated(canBeEmpty(node) ? 0 : node.min, node.max, this.anyOneOf(node, kindOf));
    const { kind, children, min, max } = node as GroupNode;
    return repeated(min, max, { kind, terms: children.map((child) => this.termOf(child, kindOf)) });
  }

  private anyOneOf(node: ContentNode, kindOf: KindOf): ItemTerm {
    const { modules, naming } = this.context;
    if (node.kind === 'wildcard') return { kind: 'wildcard', wildcard: this.wildcard(node.wildcard, modules.main) };
    const spellOut = (kinds: KindOf): ItemTerm =>
      node.kind === 'element'
        ? this.membersBy(node.element.substitutes, kinds)
        : choiceOf(node.children.map((child) => this.anyOneOf(child, kinds)));
    const source = node.kind === 'element' ? node.element : node.source;
    if (source?.name === undefined || (source.kind === 'element' && !hasSubstitutes(source))) return spellOut(kindOf);

    const names = elementsOf(node).map((element) => element.name);
    const { local, namespace } = source.name;
    const shared = remember(this.shared, source, () => {
      const own = this.kindsOf(names);
      const [wish, note] =
        source.kind === 'element'
          ? [`Any${upperFirst(naming.type(local))}`, `An element that can stand for \`${local}\`.`]
          : [`${naming.type(local)}Item`, `An element of the group \`${local}\`.`];
      return {
        kindOf: own,
        set: this.declare(
          { wish, module: modules.of(namespace), docs: { text: source.documentation, notes: [note] } },
          spellOut(own),
        ),
      };
    });
    return names.every((name) => shared.kindOf(name) === kindOf(name))
      ? { kind: 'set', set: shared.set }
      : spellOut(kindOf);
  }

  private declare({ wish, module, docs }: SetName, term: ItemTerm): ItemSet {
    const id = typeId(this.context, module, wish);
    const set = { id, model: codecId(this.context, module, `${camelCase(id.name)}Model`), docs, term };
    this.sets.push(set);
    return set;
  }
}
