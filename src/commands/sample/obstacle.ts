import type { Position } from '../../common/diagnostics.js';
import { isLeaf, type ContentNode } from '../../schema/content-tree.js';
import type { ElementDeclaration } from '../../schema/model.js';
import type { Sizes } from './sizes.js';

interface Obstacle {
  at: Position | undefined;
  cause: string;
}

/** Follows what is required of an element that has no instance, down to the part that is to blame. */
export function explainImpossible(root: ElementDeclaration, sizes: Sizes): Obstacle {
  const open = new Set<ElementDeclaration>();

  function inElement(element: ElementDeclaration): Obstacle {
    const { at, name } = element;
    if (open.has(element)) return { at, cause: `<${name.local}> must contain itself without end` };
    open.add(element);
    const [type] = sizes.typesOf(element);
    if (type === undefined)
      return { at, cause: `the type of <${name.local}> is abstract, and no other can stand for it` };
    const use = (type.kind === 'complex' ? type.attributes : []).find(
      ({ isRequired, type, preset }) => isRequired && sizes.ofValue(type, preset) === Infinity,
    );
    if (use) return { at: use.at, cause: `no value was found for the attribute ${use.name.local}` };
    const tree = sizes.treeOf(type);
    return tree ? inContent(tree) : { at, cause: `no value was found for <${name.local}>` };
  }

  function inContent(node: ContentNode): Obstacle {
    const { at } = node;
    if (!isLeaf(node)) {
      const child = node.children.find((one) => sizes.ofNode(one) === Infinity);
      return child ? inContent(child) : { at, cause: 'a required choice has no branches' };
    }
    const [element] = node.kind === 'element' ? node.element.substitutes : sizes.matchesOf(node.wildcard);
    if (element) return inElement(element);
    if (node.kind === 'wildcard')
      return { at, cause: 'no declared element suits this wildcard; add its schema as an input' };
    return { at, cause: `<${node.element.name.local}> is abstract, and no element can stand for it` };
  }

  return inElement(root);
}
