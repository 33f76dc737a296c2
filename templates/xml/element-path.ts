interface Named {
  readonly local: string;
}

/** A child of an element: its local name, and which of that name it is among its siblings, from 1. */
export interface Step extends Named {
  readonly occurrence: number;
  readonly parent: Step | undefined;
}

/** The children that one open element has had so far. */
interface Children {
  readonly counts: Map<string, number>;
  last: Step | undefined;
  beforeLast: Step | undefined;
}

const MOST_NAMES = 10_000;
/** Room for a small document, since growing an array costs more than copying one. */
const SOME_NAMES = /* @__PURE__ */ Array.from({ length: 48 }, (): Named => ({ local: '' }));

/** As in `item[2]`. */
export function printStep(local: string, occurrence: number): string {
  return occurrence > 1 ? `${local}[${occurrence}]` : local;
}

/** As in `/order/item[2]`, or without the indexes. */
export function printPath(last: Step | undefined, hasIndexes = true): string {
  let path = '';
  for (let step = last; step !== undefined; step = step.parent)
    path = `/${printStep(step.local, hasIndexes ? step.occurrence : 1)}${path}`;
  return path;
}

/**
 * Knows where a reader or a writer is in its document. Counting siblings by name would slow every document, so
 * their names are only stacked, and counted when a path is asked for.
 */
export class ElementPath {
  depth = 0;
  /** The uncounted children of all open elements, and where those of each start. */
  private readonly stacked: Named[] = SOME_NAMES.slice();
  private size = 0;
  private readonly firstChild = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  private readonly levels: Children[] = [];

  enter(name: Named): void {
    this.stacked[this.size++] = name;
    this.firstChild[++this.depth] = this.size;
  }

  leave(): void {
    this.size = this.firstChild[this.depth--]!;
  }

  /** Enters and leaves. */
  pass(name: Named): void {
    this.stacked[this.size++] = name;
  }

  /** The children so far of the open element at `depth`, where the document is at 0. */
  childrenAt(depth: number): Children {
    this.count();
    return this.levels[depth]!;
  }

  /** The open element at `depth`. */
  stepAt(depth = this.depth): Step | undefined {
    return depth === 0 ? undefined : this.childrenAt(depth - 1).last;
  }

  copy(): ElementPath {
    this.count();
    const copy = new ElementPath();
    copy.depth = this.depth;
    for (const { counts, last, beforeLast } of this.levels.slice(0, this.depth + 1)) {
      copy.levels.push({ counts: new Map(counts), last, beforeLast });
      copy.firstChild[copy.levels.length] = 0;
    }
    return copy;
  }

  /** Goes back to before the open element at `depth`, if there is one. */
  backOutOf(depth: number): void {
    if (depth > this.depth) return;
    const children = this.childrenAt(depth - 1);
    children.counts.set(children.last!.local, children.last!.occurrence - 1);
    children.last = children.beforeLast;
    this.depth = depth - 1;
  }

  /** Empties the stack. A stream calls this now and then, so that its memory stays bounded. */
  count(): void {
    const { depth, firstChild, levels, stacked } = this;
    for (let at = 0, from = 0; at <= depth; at++) {
      const children = (levels[at] ??= { counts: new Map(), last: undefined, beforeLast: undefined });
      const until = at < depth ? firstChild[at + 1]! : this.size;
      if (from < until && levels.length > at + 1) levels.length = at + 1;
      for (const { counts } = children; from < until; from++) {
        const name = stacked[from]!;
        const { local } = name;
        let occurrence = (counts.get(local) ?? 0) + 1;
        // A run of one name is counted at once, but for the last two children.
        for (; from < until - 3 && stacked[from + 1] === name; from++) occurrence++;
        if (occurrence > 1 || counts.size < MOST_NAMES) counts.set(local, occurrence);
        if (from < until - 2) continue;
        children.beforeLast = children.last;
        children.last = { local, occurrence, parent: at === 0 ? undefined : levels[at - 1]!.last };
      }
      firstChild[at] = 0;
    }
    this.size = 0;
  }
}
