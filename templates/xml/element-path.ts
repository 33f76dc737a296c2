export interface Named {
  readonly local: string;
}

/** A child of an element: its name, and which of that local name it is among its siblings, from 1. */
export interface Step {
  readonly name: Named;
  readonly occurrence: number;
  readonly parent: Step | undefined;
}

/** An open element, or at depth 0 the document. One object serves all the elements of its depth. */
export interface Level<N = Named, T = unknown> {
  name: N;
  /** For a reader, where its start tag is. */
  start: number;
  /** For a reader its type, and for a writer its value. */
  subject: T | undefined;
  readonly outer: Level<N, T> | undefined;
  inner: Level<N, T> | undefined;
  /** Where its uncounted children start on the stack. */
  firstChild: number;
  /** Of the children that have been counted. */
  counts: Map<string, number> | undefined;
  last: Step | undefined;
  beforeLast: Step | undefined;
}

const MOST_NAMES = 10_000;

/** As in `item[2]`. */
export function printStep(local: string, occurrence: number): string {
  return occurrence > 1 ? `${local}[${occurrence}]` : local;
}

/** As in `/order/item[2]`, or without the indexes. */
export function printPath(last: Step | undefined, hasIndexes = true): string {
  let path = '';
  for (let step = last; step !== undefined; step = step.parent)
    path = `/${printStep(step.name.local, hasIndexes ? step.occurrence : 1)}${path}`;
  return path;
}

/**
 * Knows where a reader or a writer is in its document. Counting siblings by name would slow every document, so
 * their names are only stacked, and counted when a path is asked for.
 */
export class ElementPath<N extends Named = Named, T = unknown> {
  depth = 0;
  /** By depth. Those beyond `depth` tell of the elements that were left last. */
  readonly levels: Level<N, T>[] = [];
  open = this.addLevel({ local: '' } as N, undefined);
  /** The uncounted children of all open elements. */
  private readonly stacked: Named[] = [];
  private size = 0;

  enter(name: N): Level<N, T> {
    const level = this.open.inner ?? (this.open.inner = this.addLevel(name, this.open));
    this.pass(name);
    level.name = name;
    level.firstChild = this.size;
    this.depth++;
    return (this.open = level);
  }

  leave(): void {
    const { open } = this;
    this.size = open.firstChild;
    this.open = open.outer!;
    this.depth--;
  }

  /** Enters and leaves. */
  pass(name: Named): void {
    this.stacked[this.size++] = name;
  }

  /** The open element at `depth`, with its children so far counted. A stream calls this to keep its memory bounded. */
  countedAt(depth: number): Level<N, T> {
    const { stacked } = this;
    for (let at = 0, from = 0; at <= this.depth; at++) {
      const level = this.levels[at]!;
      const until = at < this.depth ? level.inner!.firstChild : this.size;
      if (from > 0) level.counts = level.last = level.beforeLast = undefined;
      for (const counts = (level.counts ??= new Map<string, number>()); from < until; from++) {
        const name = stacked[from]!;
        let occurrence = (counts.get(name.local) ?? 0) + 1;
        // A run of one name is counted at once, but for the last two children.
        for (; from < until - 3 && stacked[from + 1] === name; from++) occurrence++;
        if (occurrence > 1 || counts.size < MOST_NAMES) counts.set(name.local, occurrence);
        level.beforeLast = level.last;
        level.last = { name, occurrence, parent: level.outer?.last };
      }
      level.firstChild = 0;
    }
    this.size = 0;
    return this.levels[depth]!;
  }

  /** The open element at `depth`. */
  stepAt(depth = this.depth): Step | undefined {
    return depth === 0 ? undefined : this.countedAt(depth - 1).last;
  }

  /** Goes back to before the open element at `depth`, if there is one. */
  backOutOf(depth: number): void {
    if (depth > this.depth) return;
    const level = (this.open = this.countedAt(depth - 1));
    level.counts!.set(level.last!.name.local, level.last!.occurrence - 1);
    level.last = level.beforeLast;
    this.depth = depth - 1;
  }

  private addLevel(name: N, outer: Level<N, T> | undefined): Level<N, T> {
    const level: Level<N, T> = {
      name,
      start: -1,
      subject: undefined,
      outer,
      inner: undefined,
      firstChild: 0,
      counts: undefined,
      last: undefined,
      beforeLast: undefined,
    };
    this.levels.push(level);
    return level;
  }
}

export function copyOfPath<N extends Named, T>(path: ElementPath<N, T>): ElementPath<N, T> {
  const copy = new ElementPath<N, T>();
  for (let depth = 1; depth <= path.depth; depth++) copy.enter(path.levels[depth]!.name);
  for (let depth = 0; depth <= path.depth; depth++) {
    const { counts, last, beforeLast } = path.countedAt(depth);
    Object.assign(copy.countedAt(depth), { counts: new Map(counts), last, beforeLast });
  }
  return copy;
}
