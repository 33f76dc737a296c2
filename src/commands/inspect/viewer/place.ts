import type { Outline, OutlineNode, TypeNotes } from './model.js';

const GROUP_KINDS = ['sequence', 'choice', 'all', 'mixed', 'folder'];

/** A node as it is reached by one path. Places are made on demand, since a schema's tree may have no end. */
export class Place {
  readonly outline: Outline;
  readonly node: OutlineNode;
  readonly parent: Place | undefined;
  private known: Place[] | undefined;

  constructor(outline: Outline, node: OutlineNode, parent?: Place) {
    this.outline = outline;
    this.node = node;
    this.parent = parent;
  }

  get isGroup(): boolean {
    return GROUP_KINDS.includes(this.node.kind);
  }

  get notes(): TypeNotes | undefined {
    return this.outline.types[this.node.notes ?? -1];
  }

  get hasChildren(): boolean {
    return this.childNodes.length > 0;
  }

  get children(): Place[] {
    return (this.known ??= this.childNodes.map((node) => new Place(this.outline, node, this)));
  }

  /** From the root down to this place. */
  get trail(): Place[] {
    const above = this.parent?.trail ?? [];
    return [...above, this];
  }

  private get childNodes(): OutlineNode[] {
    return this.outline.lists[this.node.children ?? -1] ?? [];
  }
}

export function rootPlaces(outline: Outline): Place[] {
  return outline.roots.map((node) => new Place(outline, node));
}

function throughGroups(places: Place[]): Place[] {
  return places.flatMap((place) => (place.isGroup ? [place, ...throughGroups(place.children)] : [place]));
}

/** What each place is called in a link. Groups add no step, so a link outlives most changes to a schema. */
function linkSteps(siblings: Place[]): Map<string, Place> {
  const counts = new Map<string, number>();
  return new Map(
    throughGroups(siblings).map((place) => {
      const { kind, name } = place.node;
      const step = kind === 'element' || kind === 'attribute' ? name : `~${kind === 'subtype' ? name : kind}`;
      const count = (counts.get(step) ?? 0) + 1;
      counts.set(step, count);
      return [count === 1 ? step : `${step}~${count}`, place];
    }),
  );
}

export function linkTo(target: Place, roots: Place[]): string {
  const places = target.trail.filter((place) => !place.isGroup || place === target);
  const steps = places.map((place, i) => {
    const [step] = [...linkSteps(places[i - 1]?.children ?? roots)].find(([, other]) => other === place)!;
    return encodeURI(step);
  });
  return `#${steps.join('/')}`;
}

function decodedStep(step: string): string {
  try {
    return decodeURIComponent(step);
  } catch {
    return step;
  }
}

/** Goes as far as the link leads. `missing` is the step at which it stopped short. */
export function followLink(link: string, roots: Place[]): { place: Place | undefined; missing?: string } {
  let place: Place | undefined;
  for (const step of link.slice(1).split('/').filter(Boolean).map(decodedStep)) {
    const next = linkSteps(place?.children ?? roots).get(step);
    if (next === undefined) return { place, missing: step };
    place = next;
  }
  return { place };
}
