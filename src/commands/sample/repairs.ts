import type { KeyPath } from '../../../templates/validate/constraints.js';
import { remember } from '../../common/collections.js';
import type { SimpleType } from '../../schema/model.js';
import type { Builder } from './builder.js';
import { findRoute, type Goal } from './routes.js';
import type { Sizes } from './sizes.js';
import { pathOf, type SampleElement, type Slot } from './tree.js';
import type { Value, ValueFinder } from './values.js';

/** Repairs can undo one another. After this many rounds, what is still at fault is left out if it may be. */
const PATIENT_ROUNDS = 12;
const MOST_ROUNDS = 40;

/** What the passes that settle keys and IDs have in common. */
export class Repairs {
  private readonly builder: Builder;
  private readonly sizes: Sizes;
  private readonly values: ValueFinder;
  private readonly cursors = new Map<SimpleType, Map<string, number>>();
  private round = 0;
  private turn = 0;
  private hasChanged = false;
  private faults: string[] = [];

  constructor(builder: Builder, sizes: Sizes, values: ValueFinder) {
    this.builder = builder;
    this.sizes = sizes;
    this.values = values;
  }

  get isPatient(): boolean {
    return this.round < PATIENT_ROUNDS;
  }

  /** Runs a pass until it changes nothing. Returns the faults that are left. */
  run(pass: () => void): string[] {
    do {
      this.hasChanged = false;
      this.faults = [];
      pass();
    } while (this.hasChanged && ++this.round < MOST_ROUNDS);
    return [...new Set(this.faults)];
  }

  /** Records a fault, and whether something was done about it. The next round tells whether that helped. */
  note(element: SampleElement, fault: string, isMended: boolean): void {
    this.faults.push(`${fault} at ${pathOf(element)}`);
    this.hasChanged ||= isMended;
  }

  /** Has the element built again, with a descendant or an attribute that it lacks. */
  add(element: SampleElement, path: KeyPath, goal: Goal): boolean {
    const need = findRoute(this.sizes, element, path, goal);
    return need !== undefined && this.builder.require(element, need);
  }

  /** Gives the slot a value that will do. The search starts where the last for its type ended, and wraps around. */
  vary(slot: Slot, willDo: (value: Value) => boolean): boolean {
    const search = (from: number, to: number): boolean => {
      for (let index = from; index < to; index++) {
        const value = this.values.find(slot.type, slot.name.local, index);
        if (value === undefined) break;
        if (!willDo(value)) continue;
        slot.value = value;
        cursors.set(slot.name.local, index);
        return true;
      }
      return false;
    };
    const cursors = remember(this.cursors, slot.type, () => new Map());
    const cursor = cursors.get(slot.name.local) ?? 0;
    return !slot.isFixed && (search(cursor, Infinity) || search(0, cursor));
  }

  /** The targets, from another one each time, so that references that must differ come to do so. */
  inTurn<T>(targets: readonly T[]): T[] {
    const first = this.turn++ % (targets.length || 1);
    return [...targets.slice(first), ...targets.slice(0, first)];
  }
}
