/** Chooses the children of an element from its content model. */
import { admits } from '../../../templates/content/wildcard.js';
import { remember } from '../../common/collections.js';
import { ANY_TYPE } from '../../schema/builtins.js';
import { leavesOf, type ContentNode, type GroupNode } from '../../schema/content-tree.js';
import type { ElementDeclaration, QName, TypeDefinition, Wildcard } from '../../schema/model.js';
import { smallest, type Sizes } from './sizes.js';
import type { Need, SampleElement } from './tree.js';

const MADE_UP_NAMESPACE = 'urn:example:extension';

/** A name that the wildcard takes, for which the schema is unlikely to have a declaration. */
export function madeUpName(wildcard: Wildcard): QName | undefined {
  return (wildcard.only ?? [MADE_UP_NAMESPACE])
    .map((namespace) => ({ namespace, local: 'anything' }))
    .find((name) => admits(wildcard, name));
}

function emptyElement(name: QName, type: TypeDefinition, parent: SampleElement | undefined): SampleElement {
  return {
    name,
    declaration: undefined,
    type,
    hasXsiType: false,
    isNil: false,
    parent,
    attributes: [],
    text: undefined,
    children: [],
    needs: [],
    optionalWith: undefined,
  };
}

export class ContentChooser {
  private readonly sizes: Sizes;
  private readonly branches = new Map<GroupNode, ContentNode[]>();
  private readonly turns = new Map<object, number>();

  constructor(sizes: Sizes) {
    this.sizes = sizes;
  }

  /** The children, as yet empty. With `isFull`, optional ones are there too. */
  childrenOf(parent: SampleElement, isFull: boolean): SampleElement[] {
    const tree = this.sizes.treeOf(parent.type);
    return tree ? this.occurrences(tree, parent, isFull) : [];
  }

  open(declaration: ElementDeclaration, parent: SampleElement | undefined, isFull: boolean): SampleElement {
    const { sizes } = this;
    const type = this.choose(
      declaration,
      sizes.typesOf(declaration),
      (one) => sizes.ofElementAs(declaration, one),
      isFull,
    );
    const needs = (parent?.needs ?? [])
      .filter(({ path }) => path[0] === declaration)
      .map(({ path, attribute }): Need => ({ path: path.slice(1), attribute }));
    return {
      ...emptyElement(declaration.name, type, parent),
      declaration,
      hasXsiType: type !== declaration.type,
      needs,
    };
  }

  /** The smallest option; in a full document, each in turn, so that more of the schema is shown. */
  private choose<T>(place: object, options: readonly T[], sizeOf: (option: T) => number, isFull: boolean): T {
    if (!isFull) return smallest(options, sizeOf)!;
    const possible = options.filter((option) => sizeOf(option) < Infinity);
    const turn = this.turns.get(place) ?? 0;
    this.turns.set(place, turn + 1);
    return possible[turn % possible.length]!;
  }

  /** A branch such as `NoProduct` shows less than `Product`, so it waits for a later turn. */
  private broadestFirst(choice: GroupNode): ContentNode[] {
    const breadthOf = (branch: ContentNode): number =>
      leavesOf(branch).reduce((sum, leaf) => {
        const inner = leaf.kind === 'element' ? this.sizes.treeOf(leaf.element.type) : undefined;
        return sum + Number(leaf.kind === 'element') + (inner ? leavesOf(inner).length : 0);
      }, 0);
    return remember(this.branches, choice, () => choice.children.toSorted((a, b) => breadthOf(b) - breadthOf(a)));
  }

  private isNeeded(node: ContentNode, { needs }: SampleElement): boolean {
    const isFor = (element: ElementDeclaration): boolean => needs.some(({ path }) => path[0] === element);
    return (
      needs.length > 0 && leavesOf(node).some((leaf) => leaf.kind === 'element' && leaf.element.substitutes.some(isFor))
    );
  }

  /** The branches of a choice that should each have a round, as far as it repeats. */
  private wantedBranches(choice: GroupNode, parent: SampleElement, isFull: boolean): ContentNode[] {
    const possible = choice.children.filter((branch) => this.sizes.ofRound(branch) < Infinity);
    const needed = possible.filter((branch) => this.isNeeded(branch, parent));
    const wanted = isFull && possible.length <= choice.max ? possible : needed;
    return wanted.slice(0, choice.max);
  }

  private occurrences(node: ContentNode, parent: SampleElement, isFull: boolean): SampleElement[] {
    if (this.sizes.ofRound(node) === Infinity) return [];
    const branches = node.kind === 'choice' ? this.wantedBranches(node, parent, isFull) : [];
    const count = Math.max(node.min, branches.length, Number(isFull || this.isNeeded(node, parent)));
    return Array.from({ length: count }).flatMap((_, i) => {
      const branch = branches[i];
      const round = branch ? this.occurrences(branch, parent, isFull) : this.round(node, parent, isFull);
      if (i >= node.min) for (const element of round) element.optionalWith ??= round;
      return round;
    });
  }

  private round(node: ContentNode, parent: SampleElement, isFull: boolean): SampleElement[] {
    const { sizes } = this;
    const sizeOf = (element: ElementDeclaration): number => sizes.ofElement(element);
    switch (node.kind) {
      case 'element': {
        const { substitutes } = node.element;
        const needed = substitutes.find((element) => parent.needs.some(({ path }) => path[0] === element));
        return [this.open(needed ?? this.choose(node, substitutes, sizeOf, isFull), parent, isFull)];
      }
      case 'wildcard': {
        if (node.wildcard.process === 'strict')
          return [this.open(smallest(sizes.matchesOf(node.wildcard), sizeOf)!, parent, false)];
        const name = madeUpName(node.wildcard);
        return name ? [emptyElement(name, ANY_TYPE, parent)] : [];
      }
      case 'choice': {
        const branches = isFull ? this.broadestFirst(node) : node.children;
        return this.occurrences(
          this.choose(node, branches, (branch) => sizes.ofNode(branch), isFull),
          parent,
          isFull,
        );
      }
      default:
        return node.children.flatMap((child) => this.occurrences(child, parent, isFull));
    }
  }
}
