import type { IssueCode } from '../errors.js';
import type { OutlineNode } from '../read/outline.js';
import { partitionPoint } from '../search.js';
import type { QName, Tag } from '../xml/tag.js';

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

export interface FieldValue {
  key(): string;
  show(): string;
}

/** The typed values of one element. Its own is null where it is nil, and undefined where it has none. */
export interface NodeValues {
  own?: FieldValue | null;
  attributes: [Tag, FieldValue][];
}

export interface KeyScope {
  name: string;
  node: OutlineNode;
}

type Report = (code: IssueCode, message: string, node: OutlineNode) => void;

interface Row {
  node: OutlineNode;
  key: string;
  fields: FieldValue[];
}

export function passes(test: Partial<QName>, { namespace, local }: QName): boolean {
  return (test.local ?? local) === local && (test.namespace ?? namespace) === namespace;
}

function follow(from: OutlineNode, { isDeep, steps }: KeyPath): OutlineNode[] {
  let nodes = [from];
  if (isDeep) for (const node of nodes) for (const child of node.children) nodes.push(child);
  for (const step of steps) nodes = nodes.flatMap((node) => node.children.filter((child) => passes(step, child.tag)));
  return nodes;
}

/** Checks unique, key and keyref, once the whole document has been read. */
export function checkIdentities(
  scopes: readonly KeyScope[],
  constraints: ReadonlyMap<string, Constraint>,
  values: ReadonlyMap<OutlineNode, NodeValues>,
  report: Report,
): void {
  function fieldOf(node: OutlineNode, paths: readonly KeyPath[]): (FieldValue | null | undefined)[] {
    const found = new Map<object, FieldValue | null | undefined>();
    for (const path of paths) {
      for (const target of follow(node, path)) {
        const { own, attributes = [] } = values.get(target) ?? {};
        if (path.attribute === undefined) found.set(target, own);
        else for (const [tag, value] of attributes) if (passes(path.attribute, tag)) found.set(value, value);
      }
    }
    return [...found.values()];
  }

  function rowsOf({ name, node: scope }: KeyScope): Row[] {
    const { kind, selector, fields } = constraints.get(name)!;
    const selected = [...new Set(selector.flatMap((path) => follow(scope, path)))].sort((a, b) => a.start - b.start);
    return selected.flatMap((node) => {
      const found = fields.map((paths) => fieldOf(node, paths));
      const row = found.flatMap(([value]) => value ?? []);
      if (found.some((matches) => matches.length > 1 || matches.includes(undefined))) {
        report('invalid-key', `A field of the ${kind} ${name} must be one simple value`, node);
      } else if (row.length === fields.length) {
        return { node, key: JSON.stringify(row.map((value) => value.key())), fields: row };
      } else if (kind === 'key')
        report('invalid-key', `Found <${node.tag.local}> without a value for the key ${name}`, node);
      return [];
    });
  }

  const show = ({ fields }: Row): string => fields.map((value) => value.show()).join(', ');
  /** For each key and value, where the elements start in whose scope it stands. */
  const tables = new Map<string, Map<string, number[]>>();
  for (const scope of scopes) {
    if (constraints.get(scope.name)!.kind === 'keyref') continue;
    const table = tables.get(scope.name) ?? new Map<string, number[]>();
    tables.set(scope.name, table);
    for (const row of rowsOf(scope)) {
      const starts = table.get(row.key) ?? [];
      if (starts.at(-1) === scope.node.start)
        report('duplicate-key', `Found ${show(row)} again, but ${scope.name} must be unique`, row.node);
      else table.set(row.key, starts).get(row.key)!.push(scope.node.start);
    }
  }
  for (const scope of scopes) {
    const { refer } = constraints.get(scope.name)!;
    if (refer === undefined) continue;
    const { start, end } = scope.node;
    for (const row of rowsOf(scope)) {
      if (hasBetween(tables.get(refer)?.get(row.key) ?? [], start, end)) continue;
      report(
        'dangling-reference',
        `Found ${show(row)}, which ${scope.name} expects to be a value of ${refer}`,
        row.node,
      );
    }
  }
}

function hasBetween(sorted: readonly number[], least: number, most: number): boolean {
  return (sorted[partitionPoint(sorted.length, (i) => sorted[i]! < least)] ?? Infinity) <= most;
}
