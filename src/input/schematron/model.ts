/** A Schematron schema, with its includes, abstract patterns and abstract rules written out. */
import type { Expression, Variable, XPath } from '../../schema/xpath/model.js';

export interface RuleSet {
  path: string;
  title: string | undefined;
  /** Whether its query binding asks for the rules of XPath 1.0. */
  isXPath1: boolean;
  phases: string[];
  /** A phase, or `#ALL`. */
  defaultPhase: string;
  patterns: Pattern[];
}

export interface Pattern {
  id: string | undefined;
  /** The phases that it is active in. */
  phases: string[];
  /** Where it applies to other documents than the main one: their names. */
  documents: Expression | undefined;
  rules: Rule[];
}

export interface Rule {
  id: string | undefined;
  context: XPath;
  variables: Variable[];
  checks: Check[];
}

/** An assert or a report. */
export interface Check {
  kind: 'assert' | 'report';
  id: string | undefined;
  flag: string | undefined;
  role: string | undefined;
  test: XPath;
  message: Message;
  diagnostics: [id: string, message: Message][];
}

/** Text, and the expressions whose strings are filled in. */
export type Message = (string | Expression)[];
