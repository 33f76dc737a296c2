/** Reads ISO Schematron. */
import path from 'node:path';
import { collapse } from '../../../templates/xml/characters.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { attributePosition, textOf, type XmlNode } from '../../load/xml-file.js';
import { Declarations } from './declarations.js';
import { childrenNamed, fillIn, isAbstract, isSchematron, isXslt, RuleFiles } from './includes.js';
import type { Pattern, RuleSet } from './model.js';
import { RuleReader } from './rules.js';

const XPATH_1_BINDINGS = /^(?:xslt1?|xslt1\.[01]|exslt|xpath1?)$/;
const LATER_BINDINGS = /^(?:xslt|xpath)(?:[23]|31)$/;

const SCHEMA_CHILDREN = 'title ns p let phase pattern rules diagnostics properties'.split(' ');
const PATTERN_CHILDREN = 'title p let rule param'.split(' ');

/** These would change what rules mean. */
const UNSUPPORTED_XSLT = ['decimal-format', 'strip-space', 'import-schema'];
const UNSUPPORTED_ATTRIBUTES = ['visit-each', 'from', 'when'];

/** A rule in the wrong place would never run. */
function checkChildren(parent: XmlNode, allowed: string[], diagnostics: Diagnostics): void {
  for (const child of parent.children) {
    const isOwn = isSchematron(child, child.local);
    if (isOwn ? !allowed.includes(child.local) : isXslt(child, ...UNSUPPORTED_XSLT))
      diagnostics.error(child, `<${child.local}> is not supported in <${parent.local}>`);
    for (const name of UNSUPPORTED_ATTRIBUTES.filter((one) => isOwn && child.attributes.has(one)))
      diagnostics.error(attributePosition(child, name), `The attribute "${name}" is not supported`);
  }
}

/** The patterns that run, with each `is-a` replaced by the abstract pattern that it fills in. */
function concretePatterns(schema: XmlNode, diagnostics: Diagnostics): XmlNode[] {
  const all = childrenNamed(schema, 'pattern');
  return all.flatMap((pattern) => {
    checkChildren(pattern, PATTERN_CHILDREN, diagnostics);
    const id = pattern.attributes.get('is-a');
    if (id === undefined) return isAbstract(pattern) ? [] : [pattern];
    const base = all.find((other) => isAbstract(other) && other.attributes.get('id') === id);
    if (base === undefined) {
      diagnostics.error(attributePosition(pattern, 'is-a'), `There is no abstract pattern "${id}"`);
      return [];
    }
    // Of two values for one name the first counts, and the abstract pattern may give defaults.
    const parameters = [pattern, base].flatMap((parent) => childrenNamed(parent, 'param')).reverse();
    const filled = fillIn(
      base,
      new Map(
        parameters.map(({ attributes }) => [attributes.get('name')?.trim() ?? '', attributes.get('value') ?? '']),
      ),
    );
    return [{ ...filled, attributes: new Map([...filled.attributes, ...pattern.attributes]) }];
  });
}

/** The ids of the patterns that are active in each phase. */
function readPhases(schema: XmlNode, patterns: readonly XmlNode[], diagnostics: Diagnostics): Map<string, string[]> {
  const activeIn = (active: XmlNode): string => {
    const id = active.attributes.get('pattern') ?? '';
    if (!patterns.some(({ attributes }) => attributes.get('id') === id))
      diagnostics.warning(active, `There is no pattern "${id}"`);
    return id;
  };
  return new Map(
    childrenNamed(schema, 'phase').map((phase) => [
      phase.attributes.get('id') ?? '',
      childrenNamed(phase, 'active').map(activeIn),
    ]),
  );
}

function readRuleSet(schema: XmlNode, files: RuleFiles, diagnostics: Diagnostics): RuleSet {
  checkChildren(schema, SCHEMA_CHILDREN, diagnostics);
  const binding = schema.attributes.get('queryBinding')?.toLowerCase() ?? 'xslt';
  if (!XPATH_1_BINDINGS.test(binding) && !LATER_BINDINGS.test(binding))
    diagnostics.error(
      attributePosition(schema, 'queryBinding'),
      `The query binding "${binding}" is not supported`,
      'Those of XSLT and XPath are.',
    );
  const nodes = concretePatterns(schema, diagnostics);
  const phases = readPhases(schema, nodes, diagnostics);
  const defaultPhase = schema.attributes.get('defaultPhase') ?? '#ALL';
  if (defaultPhase !== '#ALL' && !phases.has(defaultPhase))
    diagnostics.error(attributePosition(schema, 'defaultPhase'), `There is no phase "${defaultPhase}"`);

  const declarations = new Declarations(schema, nodes, files, diagnostics);
  const reader = new RuleReader(schema, nodes, declarations, diagnostics);
  const patterns = nodes.map((node): Pattern => {
    const id = node.attributes.get('id');
    return {
      id,
      documents: node.attributes.has('documents')
        ? declarations.reader.xpath(node, 'documents', declarations.lookupIn(node)).expression
        : undefined,
      phases: [...phases].filter(([, active]) => id !== undefined && active.includes(id)).map(([phase]) => phase),
      rules: childrenNamed(node, 'rule')
        .filter((rule) => !isAbstract(rule))
        .map((rule) => reader.read(rule, node)),
    };
  });
  const [title] = childrenNamed(schema, 'title').map((node) => collapse(textOf(node)));
  return {
    path: schema.file.path,
    title,
    isXPath1: XPATH_1_BINDINGS.test(binding),
    phases: [...phases.keys()],
    defaultPhase,
    patterns,
  };
}

/** A file that is only a part, such as a pattern, must be included by one that is a schema. */
export function readSchematron(
  roots: readonly XmlNode[],
  diagnostics: Diagnostics,
): { sets: RuleSet[]; sources: string[] } {
  const files = new RuleFiles(diagnostics);
  const schemas = roots.filter((root) => root.local === 'schema').map((root) => files.assemble(root));
  for (const part of roots.filter(({ local, file }) => local !== 'schema' && !files.paths.includes(file.path)))
    diagnostics.error(
      part,
      `This <${part.local}> is only a part of a Schematron schema`,
      'Name the file that includes it.',
    );
  return { sets: schemas.map((schema) => readRuleSet(schema, files, diagnostics)), sources: files.paths };
}

/** Mentions the Schematron files that an input folder holds. */
export function adviceOnRules(files: readonly string[]): string[] {
  const shown = files
    .slice(0, 4)
    .map((file) => path.relative('.', file))
    .sort();
  const rest = files.length > shown.length ? ` and ${files.length - shown.length} more` : '';
  return files.length === 0
    ? []
    : [`Schematron in a folder is left out: ${shown.join(', ')}${rest}. Name a file as an input to get checkRules.`];
}
