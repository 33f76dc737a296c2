/** Names the files and exports of compiled Schematron. */
import path from 'node:path';
import { camelCase, Scope } from '../../common/names.js';
import type { RuleSet } from '../../input/schematron/model.js';
import type { Binding } from '../model.js';

export interface RuleBinding {
  /** The name of the function that checks a document. */
  check: string;
  /** The runtime's types that index.ts passes on, and under which names. */
  types: [own: string, exported: string][];
  modules: { set: RuleSet; file: string; name: string }[];
}

export function bindRules(sets: readonly RuleSet[], binding: Binding): RuleBinding {
  // A namespace may have its folder here too.
  const files = new Scope(['check', 'types', 'codecs', 'tags']);
  const names = new Scope(['checkRules']);
  const modules = sets.map((set) => {
    const words = path
      .parse(set.path)
      .name.toLowerCase()
      .match(/[a-z\d]+/g) ?? ['rules'];
    return { set, file: files.claim(words.join('-')), name: names.claim(camelCase(`${words.join(' ')} set`)) };
  });
  const types = ['RuleIssue', 'RuleOptions'].map((name): [string, string] => [name, binding.claim(name, `Xs${name}`)]);
  return { check: binding.claim('checkRules', 'checkSchematronRules'), types, modules };
}
