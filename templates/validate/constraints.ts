import type { QName } from '../data.js';

/** One of the XPath expressions that keys allow. A name test that leaves a part out matches any. */
export interface KeyPath {
  /** Whether it starts with `.//`. */
  readonly isDeep?: boolean;
  readonly steps: readonly Partial<QName>[];
  readonly attribute?: Partial<QName>;
}

export interface Constraint {
  readonly kind: 'unique' | 'key' | 'keyref';
  /** Each is a union of paths. */
  readonly selector: readonly KeyPath[];
  readonly fields: readonly (readonly KeyPath[])[];
  /** The key that a keyref refers to. */
  readonly refer?: string;
}

export type NamedConstraint = [string, Constraint];

export function passes(test: Partial<QName>, { namespace, local }: QName): boolean {
  return (test.local ?? local) === local && (test.namespace ?? namespace) === namespace;
}

/** Whether the steps end at the open element at `to`, and may start from that at `from`. `open` is by depth. */
export function leads({ isDeep, steps }: KeyPath, open: readonly QName[], from: number, to: number): boolean {
  const first = to - steps.length + 1;
  if (isDeep ? first <= from : first !== from + 1) return false;
  for (let i = steps.length - 1; i >= 0; i--) if (!passes(steps[i]!, open[first + i]!)) return false;
  return true;
}

/** The constraints that an element may matter to, by its local name. A large schema has a thousand on its root. */
export class ConstraintIndex {
  readonly byName: ReadonlyMap<string, Constraint>;
  private readonly byLastStep = new Map<string | undefined, Set<Constraint>>();

  private readonly forAnyName: ReadonlySet<Constraint> | undefined;

  constructor(constraints: readonly NamedConstraint[]) {
    this.byName = new Map(constraints);
    const ends = constraints.flatMap(([, constraint]) => {
      // A field with no steps is taken from the element that the selector finds.
      const below = constraint.fields.flat().filter(({ isDeep, steps }) => isDeep || steps.length > 0);
      return [...constraint.selector, ...below].map(({ steps }) => [steps.at(-1)?.local, constraint] as const);
    });
    const forAnyName = ends.flatMap(([local, constraint]) => (local === undefined ? [constraint] : []));
    for (const [local, constraint] of ends)
      this.byLastStep.set(local, (this.byLastStep.get(local) ?? new Set(forAnyName)).add(constraint));
    this.forAnyName = this.byLastStep.get(undefined);
  }

  concerning(local: string): ReadonlySet<Constraint> | undefined {
    return this.byLastStep.get(local) ?? this.forAnyName;
  }
}
