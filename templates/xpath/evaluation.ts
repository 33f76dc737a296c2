/** What lasts for one check of one document. Compiled XPath never yields or calls out, so one is open at a time. */
import { DEFAULT_LIMITS, type Limits } from '../limits.js';
import { raise } from './errors.js';
import type { Tree, TreeNode } from './nodes.js';

export interface Evaluation {
  readonly limits: Readonly<Limits>;
  readonly document?: TreeNode;
  phase?: string;
  startTime?: number;
  known?: Map<object, unknown>;
}

let openEvaluation: Evaluation | undefined;

export function evaluation(): Evaluation {
  return openEvaluation ?? { limits: DEFAULT_LIMITS };
}

export function evaluateIn<T>(opened: Evaluation, run: () => T): T {
  const outer = openEvaluation;
  openEvaluation = opened;
  try {
    return run();
  } finally {
    openEvaluation = outer;
  }
}

/** Computed on first use, so that a variable which is not needed raises no error. */
export function lazy<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

/** Computed once for each document that is checked. */
export function variable<T>(compute: (root: TreeNode) => T): () => T {
  return () => {
    const open = evaluation();
    const known = (open.known ??= new Map<object, unknown>());
    if (!known.has(compute)) known.set(compute, compute(open.document!));
    return known.get(compute) as T;
  };
}

/** For what depends on no node but the root: computed once for each tree. */
export function perTree<T>(compute: (root: TreeNode) => T): (node: TreeNode) => T {
  const values = variable(() => new Map<Tree, T>());
  return ({ tree }) => {
    const known = values();
    if (!known.has(tree)) known.set(tree, compute(tree.root));
    return known.get(tree)!;
  };
}

export function isPhase(name: string): boolean {
  return evaluation().phase === name;
}

export function notInPhase(name: string): never {
  raise('XPST0008', `The variable $${name} has no value in this phase`);
}
