import type { QName } from '../data.js';
import { describeValue, type Issue, type IssueCode } from '../errors.js';
import { valueKey } from '../values/equality.js';
import type { SimpleType } from '../values/simple-type.js';
import { leads, passes, type Constraint, type ConstraintIndex } from './constraints.js';

/** An attribute's value, or with no `attribute` an element's own. It has no type where it is invalid or nil. */
export interface TypedValue {
  readonly attribute: QName | undefined;
  readonly type: SimpleType<unknown> | undefined;
  readonly value: unknown;
}

/** What the checks need of a validator. */
export interface OpenElements {
  readonly depth: number;
  /** Their names, by depth. */
  readonly tags: readonly QName[];
  /** Tells the innermost from every other element of the document. */
  readonly identity: number;
  /** Keeps the place of the innermost, for an issue that may be found later. */
  bookmark(): (code: IssueCode, message: string) => Issue;
  raise(issue: Issue): void;
}

/** What a field finds: a value, a nil element (null), or an element with no simple value (undefined). */
type Match = TypedValue | null | undefined;

/** For each field, its matches by the nodes that they came from. */
type Row = Map<string, Match>[];

/** One constraint on one open element. */
interface Scope {
  readonly name: string;
  readonly constraint: Constraint;
  readonly depth: number;
  /** What fields have found so far below the open elements that the selector takes, by their depths. */
  readonly rows: (Row | undefined)[];
  /** For a key, the element of each value. For a keyref, the values of the keys that have ended within its scope. */
  readonly values: Map<string, number>;
  /** For a keyref, what was not known yet when it was met, by element. */
  readonly unresolved: Map<number, { key: string; issue(): Issue }>;
}

function show(values: TypedValue[]): string {
  return values.map(({ value }) => describeValue(value)).join(', ');
}

/**
 * Checks unique, key and keyref as elements end, and keeps nothing but the keys. An element that is read a second
 * time changes nothing.
 */
export class IdentityChecker {
  /** The open scopes, outermost first. */
  readonly scopes: Scope[] = [];
  private readonly scopesOf = new Map<Constraint, Scope[]>();
  private readonly index: ConstraintIndex;
  private readonly open: OpenElements;

  constructor(index: ConstraintIndex, open: OpenElements) {
    this.index = index;
    this.open = open;
  }

  /** Makes the innermost element the scope of a constraint. */
  begin(name: string): void {
    const constraint = this.index.byName.get(name)!;
    const scope = { name, constraint, depth: this.open.depth, rows: [], values: new Map(), unresolved: new Map() };
    this.scopes.push(scope);
    if (!this.scopesOf.get(constraint)?.push(scope)) this.scopesOf.set(constraint, [scope]);
  }

  /** Whether a selector or a field may take the innermost element. */
  get isWatching(): boolean {
    return this.scopes.length > 0 && this.index.concerning(this.open.tags[this.open.depth]!.local) !== undefined;
  }

  /** Ends the innermost element, which has these values. */
  leave(values: readonly TypedValue[]): void {
    const { depth, tags } = this.open;
    const constraints = this.index.concerning(tags[depth]!.local);
    if (constraints !== undefined)
      for (const constraint of constraints)
        for (const scope of this.scopesOf.get(constraint) ?? []) this.visit(scope, values);
    if (this.scopes[this.scopes.length - 1]!.depth !== depth) return;

    const ended = this.scopes.filter((scope) => scope.depth === depth);
    for (const scope of ended) if (scope.constraint.refer === undefined) this.handToReferences(scope);
    for (const { unresolved, values: keys } of ended)
      for (const reference of unresolved.values()) if (!keys.has(reference.key)) this.open.raise(reference.issue());
    this.dropBelow(depth - 1);
  }

  dropBelow(depth: number): void {
    while ((this.scopes.at(-1)?.depth ?? 0) > depth) this.scopesOf.get(this.scopes.pop()!.constraint)!.pop();
  }

  private selects({ constraint, depth: from }: Scope, depth: number): boolean {
    for (const path of constraint.selector) if (leads(path, this.open.tags, from, depth)) return true;
    return false;
  }

  private visit(scope: Scope, values: readonly TypedValue[]): void {
    const { depth, tags, identity } = this.open;
    const { fields } = scope.constraint;
    fields.forEach((paths, field) => {
      for (const path of paths) {
        const nearest = depth - path.steps.length;
        for (let from = path.isDeep ? scope.depth : Math.max(nearest, scope.depth); from <= nearest; from++) {
          if (!leads(path, tags, from, depth) || !this.selects(scope, from)) continue;
          const matches = (scope.rows[from] ??= fields.map(() => new Map<string, Match>()))[field]!;
          if (path.attribute === undefined) {
            const own = values.find(({ attribute }) => attribute === undefined);
            matches.set(`${identity}`, own?.value === null ? null : own);
          } else
            values.forEach((value, i) => {
              if (value.attribute && passes(path.attribute!, value.attribute)) matches.set(`${identity} ${i}`, value);
            });
        }
      }
    });
    if (this.selects(scope, depth)) this.finishRow(scope);
  }

  private finishRow(scope: Scope): void {
    const { name, constraint, rows } = scope;
    const { depth, tags, identity } = this.open;
    const found = rows[depth]?.map((matches) => [...matches.values()]) ?? [];
    rows[depth] = undefined;
    if (found.some((matches) => matches.length > 1 || matches.includes(undefined)))
      return this.report('invalid-key', `A field of the ${constraint.kind} ${name} must be one simple value`);
    const row = found.map(([value]) => value).filter((value): value is TypedValue => Boolean(value));
    if (row.length < constraint.fields.length) {
      if (constraint.kind === 'key')
        this.report('invalid-key', `Found <${tags[depth]!.local}> without a value for the key ${name}`);
      return;
    }
    // An invalid value has been reported already, and equals no other.
    const key = row.map(({ type, value }) => (type ? valueKey(type, value) : `${identity}`)).join('\x01');
    if (constraint.refer !== undefined) this.refer(scope, key, row);
    else if ((scope.values.get(key) ?? identity) === identity) scope.values.set(key, identity);
    else this.report('duplicate-key', `Found ${show(row)} again, but ${name} must be unique`);
  }

  private refer({ name, constraint, depth, values, unresolved }: Scope, key: string, row: TypedValue[]): void {
    const keyScopes = this.scopesOf.get(this.index.byName.get(constraint.refer!)!);
    if (values.has(key) || keyScopes?.some((scope) => scope.depth >= depth && scope.values.has(key))) return;
    const issueAt = this.open.bookmark();
    const message = `Found ${show(row)}, which ${name} expects to be a value of ${constraint.refer}`;
    unresolved.set(this.open.identity, { key, issue: () => issueAt('dangling-reference', message) });
  }

  private handToReferences({ name, values }: Scope): void {
    if (values.size === 0) return;
    for (const scope of this.scopes)
      if (scope.constraint.refer === name) for (const [key, element] of values) scope.values.set(key, element);
  }

  private report(code: IssueCode, message: string): void {
    this.open.raise(this.open.bookmark()(code, message));
  }
}
