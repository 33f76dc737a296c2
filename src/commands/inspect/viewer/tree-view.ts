/** The diagram. It has the roles and the keys of an ARIA tree, and draws a node's children when it is first opened. */
import { create, fragmentOf, onKeys } from './dom.js';
import type { Place } from './place.js';

export class TreeView {
  private readonly tree: HTMLElement;
  private readonly roots: Place[];
  private readonly onSelect: (place: Place) => void;
  private readonly items = new Map<Place, HTMLElement>();
  private current: Place;

  constructor(tree: HTMLElement, roots: Place[], onSelect: (place: Place) => void) {
    this.tree = tree;
    this.roots = roots;
    this.onSelect = onSelect;
    this.current = roots[0]!;
    tree.append(fragmentOf(roots.map((root) => this.draw(root))));
    const toggle = (): void => this.setOpen(this.current, !this.isOpen(this.current));
    onKeys(tree, {
      ArrowDown: () => this.select(this.isOpen(this.current) ? this.current.children[0] : this.after(this.current)),
      ArrowUp: () => this.select(this.before(this.current)),
      ArrowRight: () => (this.isOpen(this.current) ? this.select(this.current.children[0]) : toggle()),
      ArrowLeft: () => (this.isOpen(this.current) ? toggle() : this.select(this.current.parent)),
      Home: () => this.select(roots[0]),
      End: () => this.select(this.lastIn(roots.at(-1)!)),
      Enter: toggle,
      ' ': toggle,
    });
  }

  get selected(): Place {
    return this.current;
  }

  /** Opens the way to a place, and the place itself. */
  reveal(place: Place): void {
    for (const step of place.trail) this.setOpen(step, true);
    this.select(place, 'center');
  }

  private select(place: Place | undefined, block: ScrollLogicalPosition = 'nearest'): void {
    if (place === undefined) return;
    this.items.get(this.current)!.ariaSelected = 'false';
    this.current = place;
    const item = this.items.get(place)!;
    item.ariaSelected = 'true';
    this.tree.setAttribute('aria-activedescendant', item.id);
    item.querySelector('.box')!.scrollIntoView({ block, inline: 'nearest' });
    this.onSelect(place);
  }

  private isOpen(place: Place): boolean {
    return this.items.get(place)!.ariaExpanded === 'true';
  }

  private setOpen(place: Place, isOpen: boolean): void {
    if (!place.hasChildren) return;
    const item = this.items.get(place)!;
    item.ariaExpanded = String(isOpen);
    if (!isOpen || item.childElementCount > 1) return;
    const group = create('ul', '', fragmentOf(place.children.map((child) => this.draw(child))));
    group.role = 'group';
    item.append(group);
  }

  private sibling(place: Place, offset: number): Place | undefined {
    const siblings = place.parent?.children ?? this.roots;
    return siblings[siblings.indexOf(place) + offset];
  }

  private after(place: Place): Place | undefined {
    return this.sibling(place, 1) ?? (place.parent && this.after(place.parent));
  }

  private before(place: Place): Place | undefined {
    const previous = this.sibling(place, -1);
    return previous ? this.lastIn(previous) : place.parent;
  }

  private lastIn(place: Place): Place {
    return this.isOpen(place) ? this.lastIn(place.children.at(-1)!) : place;
  }

  private draw(place: Place): HTMLElement {
    const { kind, name, count, type } = place.node;
    const box = create('span', `box ${kind}`, name);
    box.classList.toggle('optional', count.startsWith('0'));
    box.classList.toggle('repeated', !['', '1', '0..1'].includes(count));
    const toggle = create('span', place.hasChildren ? 'toggle' : 'stub');
    const row = create('div', 'row', toggle, box);
    if (count !== '' && count !== '1') row.append(create('span', 'count', count));
    if (type !== '(anonymous)') row.append(create('span', 'type', type));
    row.addEventListener('click', ({ target }) => {
      // A first click on a name opens it, but does not close it.
      this.setOpen(place, target === toggle || place === this.current ? !this.isOpen(place) : true);
      this.select(place);
    });

    const item = create('li', '', row);
    Object.assign(item, { id: `node-${this.items.size}`, role: 'treeitem', ariaSelected: 'false' });
    item.ariaLabel = [name, count, type].filter(Boolean).join(', ');
    this.items.set(place, item);
    this.setOpen(place, place.isGroup && kind !== 'folder');
    return item;
  }
}
