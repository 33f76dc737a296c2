/** The data that `inspect --html` puts into the page. */

export interface Outline {
  title: string;
  roots: OutlineNode[];
  /** What nodes hold. Many nodes share one list, and lists may lead back to themselves. */
  lists: OutlineNode[][];
  types: TypeNotes[];
}

export type NodeKind =
  | 'element'
  | 'attribute'
  | 'text'
  | 'anyElement'
  | 'anyAttribute'
  | 'subtype'
  | 'sequence'
  | 'choice'
  | 'all'
  | 'mixed'
  | 'folder';

export type Fact = [name: string, text: string];

export interface OutlineNode {
  kind: NodeKind;
  name: string;
  count: string;
  type: string;
  typeScript: string;
  namespace: string;
  documentation: string;
  facts: Fact[];
  access: Access;
  /** An index into `types`. */
  notes?: number;
  /** An index into `lists`. */
  children?: number;
}

export interface TypeNotes {
  documentation: string;
  facts: Fact[];
  /** The enumerated values, each with its documentation. */
  values: Fact[];
}

/** How code gets from the value of a node's parent to its own. */
export interface Access {
  /** What a root is called. */
  variable?: string;
  property?: string;
  itemKind?: string;
  isArray?: boolean;
  isOptional?: boolean;
  isNullable?: boolean;
  /** The class that the value must be taken as, for its children to be reached. */
  cast?: string;
}
