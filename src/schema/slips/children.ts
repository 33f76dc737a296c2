/** Slips in how a schema's elements are nested. What has no clear meaning is left for the grammar to refuse. */
import { isBlank } from '../../../templates/xml/characters.js';
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import type { XmlNode } from '../../load/xml-file.js';
import type { GrammarChecker } from '../check-grammar.js';
import { CONTAINERS, ELEMENT_NAMES, FACETS, placeIn, takesChildren, type Rule } from '../grammar.js';
import { childOf, childrenOf } from '../nodes.js';

const XINCLUDE_NAMESPACE = 'http://www.w3.org/2001/XInclude';
const MODELS = ['sequence', 'choice', 'all'];
const PARTICLES = [...MODELS, 'group', 'element', 'any'];
const ATTRIBUTES = ['attribute', 'attributeGroup', 'anyAttribute'];
const CONTENTS = ['simpleContent', 'complexContent'];
const DERIVATIONS = ['extension', 'restriction'];
const TYPES = ['simpleType', 'complexType'];

function takeOut(parent: XmlNode, children: XmlNode[]): XmlNode[] {
  parent.children = parent.children.filter((child) => !children.includes(child));
  return children;
}

/** An element that the schema left out, at the place of its first child. */
function implied(local: string, children: XmlNode[], at = children[0]!): XmlNode {
  return { ...at, namespace: XSD_NAMESPACE, local, attributes: new Map(), children, content: [] };
}

function move(children: XmlNode[], from: XmlNode, to: XmlNode, diagnostics: Diagnostics): void {
  if (children.length === 0) return;
  const message = `<${children[0]!.local}> cannot stand in <${from.local}>, and is read as part of <${to.local}>`;
  diagnostics.warning(children[0], message, 'Move it there.');
  to.children.push(...takeOut(from, children));
}

/** Puts children into the elements that `path` names, the outermost first, and returns the innermost. */
function wrap(parent: XmlNode, children: XmlNode[], path: string[], diagnostics: Diagnostics): XmlNode {
  const around = path.map((local) => `<${local}>`).join('');
  diagnostics.warning(
    children[0],
    `<${children[0]!.local}> cannot stand here, and is read as if in ${around}`,
    `Put it in ${around}.`,
  );
  const inner = implied(path.at(-1)!, takeOut(parent, children));
  parent.children.push(path.slice(0, -1).reduceRight((child, local) => implied(local, [child]), inner));
  return inner;
}

function mendForeigners(node: XmlNode, diagnostics: Diagnostics): void {
  const mayStand = (local: string): boolean =>
    node.local === 'annotation' ? local === 'documentation' || local === 'appinfo' : ELEMENT_NAMES.has(local);
  node.children = node.children.filter((child) => {
    const { namespace, local } = child;
    if (
      namespace === XINCLUDE_NAMESPACE ||
      (namespace === XSD_NAMESPACE && (node.local !== 'annotation' || mayStand(local)))
    )
      return true;
    if (!mayStand(local))
      diagnostics.warning(
        child,
        `<${local}> cannot stand in <${node.local}>, so it is ignored`,
        'Put it into <annotation><appinfo>.',
      );
    else
      diagnostics.warning(
        child,
        `<${local}> is taken for that of XML Schema, although it is in another namespace`,
        'Correct its prefix.',
      );
    return mayStand(local) && Object.assign(child, { namespace: XSD_NAMESPACE });
  });
}

function mendAnnotations(node: XmlNode, diagnostics: Diagnostics): void {
  const bare = childrenOf(node, 'documentation', 'appinfo');
  if (bare.length > 0) wrap(node, bare, ['annotation'], diagnostics);
  const annotations = childrenOf(node, 'annotation');
  const misplaced = annotations.find((annotation) => annotation !== node.children[0]);
  if (misplaced === undefined || CONTAINERS.includes(node.local)) return;
  if (bare.length === 0)
    diagnostics.warning(
      misplaced,
      `<${node.local}> takes one annotation, at its start; this is read as part of that`,
      'Move it there.',
    );
  takeOut(node, annotations);
  node.children.unshift(
    implied(
      'annotation',
      annotations.flatMap(({ children }) => children),
      annotations[0],
    ),
  );
}

/** What belongs to the type of an element or an attribute, written straight into the declaration. */
function mendDeclaration(node: XmlNode, diagnostics: Diagnostics): void {
  const complex = node.local === 'element' ? childrenOf(node, ...PARTICLES, ...ATTRIBUTES, ...CONTENTS) : [];
  const [simple, facets] = [childrenOf(node, 'restriction', 'list', 'union'), childrenOf(node, ...FACETS)];
  const own = childOf(node, ...TYPES);
  const base = node.attributes.get('type');
  const derive = (children: XmlNode[], ...path: string[]): void => {
    wrap(node, children, path, diagnostics).attributes.set('base', base!);
    node.attributes.delete('type');
  };
  if (own?.local === 'complexType') move(complex, node, own, diagnostics);
  else if (own !== undefined) return;
  else if (simple.length > 0) wrap(node, simple, ['simpleType'], diagnostics);
  else if (facets.length > 0 && base) derive(facets, 'simpleType', 'restriction');
  else if (complex.length > 0 && base) derive(complex, 'complexType', 'complexContent', 'extension');
  else if (complex.length > 0) wrap(node, complex, ['complexType'], diagnostics);
}

function hoistAttributes(from: XmlNode, to: XmlNode, diagnostics: Diagnostics): void {
  for (const model of childrenOf(from, ...MODELS)) {
    move(childrenOf(model, ...ATTRIBUTES), model, to, diagnostics);
    hoistAttributes(model, to, diagnostics);
  }
}

/** A type's content: one model group and then attributes, inside the derivation if there is one. */
function mendContent(node: XmlNode, rule: Rule, diagnostics: Diagnostics): void {
  const bare = node.local === 'complexType' ? childrenOf(node, ...DERIVATIONS) : [];
  if (bare.length > 0) wrap(node, bare, ['complexContent'], diagnostics);
  const derivation = childOf(childOf(node, ...CONTENTS) ?? node, ...DERIVATIONS);
  if (derivation !== undefined)
    return move(childrenOf(node, ...PARTICLES, ...ATTRIBUTES), node, derivation, diagnostics);
  if (placeIn(rule, 'attribute') >= 0) hoistAttributes(node, node, diagnostics);
  const particles = childrenOf(node, ...PARTICLES);
  const [first] = particles;
  if (placeIn(rule, 'sequence') < 0)
    takeOut(
      node,
      particles.filter(
        (one) => MODELS.includes(one.local) && one.children.length === 0 && node.local === 'attributeGroup',
      ),
    );
  else if (particles.length > 1 || (first && placeIn(rule, first.local) < 0))
    wrap(node, particles, ['sequence'], diagnostics);
  else if (
    first &&
    node.local === 'group' &&
    [...first.attributes.keys()].some((name) => name.endsWith('Occurs')) &&
    first.local !== 'all'
  )
    wrap(node, particles, ['sequence'], diagnostics);
}

function mendAllGroups(parent: XmlNode, diagnostics: Diagnostics): void {
  for (const all of childrenOf(parent, 'all')) {
    const repeats = /^\s*(?:unbounded|[2-9]|[1-9]\d+)\s*$/.test(all.attributes.get('maxOccurs') ?? '');
    if (!repeats && !childOf(all, ...MODELS)) continue;
    const fault = repeats ? 'repeat' : 'hold other groups';
    diagnostics.warning(all, `An <all> cannot ${fault}, so this is read as a repeated <choice>`, 'Write that.');
    const choice = implied('choice', all.children, all);
    choice.attributes.set('minOccurs', '0').set('maxOccurs', 'unbounded');
    parent.children[parent.children.indexOf(all)] = implied('sequence', [choice]);
  }
}

function mendOrder(node: XmlNode, rule: Rule, diagnostics: Diagnostics): void {
  if (takesChildren(rule, node.children)) return;
  // Names that may alternate keep their order.
  const placeOf = ({ local }: XmlNode): number =>
    rule.children.source.slice(0, placeIn(rule, local) + 1).split(/[*?+](?!:)/).length - Number(local === 'annotation');
  const sorted = node.children.toSorted((a, b) => placeOf(a) - placeOf(b));
  if (!takesChildren(rule, sorted)) return;
  const late = sorted.find((child, i) => child !== node.children[i] && child.local !== 'annotation')!;
  diagnostics.warning(
    late,
    `<${late.local}> must come earlier in <${node.local}>, and is read as if it did`,
    `The order is: ${rule.shown}`,
  );
  node.children = sorted;
}

export function mendChildren(checker: GrammarChecker, node: XmlNode, rule: Rule): void {
  const { diagnostics } = checker;
  const { local } = node;
  if (node.content.some((part) => typeof part === 'string' && !isBlank(part)))
    diagnostics.warning(
      node,
      `<${local}> cannot hold text, so it is ignored`,
      'Put it into <annotation><documentation>.',
    );
  if (node.children.length === 0) return;
  mendForeigners(node, diagnostics);
  if (local === 'annotation') return;
  mendAnnotations(node, diagnostics);
  const isIdle = ({ attributes }: XmlNode): boolean => attributes.has('ref') && !attributes.has('name');
  for (const idle of local === 'schema' ? takeOut(node, node.children.filter(isIdle)) : [])
    diagnostics.warning(idle, 'A reference declares nothing here, so it is ignored', 'Remove it.');
  for (const type of childrenOf(node, ...TYPES)) {
    if (placeIn(rule, type.local) >= 0 || !type.attributes.has('name') || ![...MODELS, 'complexType'].includes(local))
      continue;
    diagnostics.warning(
      type,
      `A named type cannot stand in <${local}>, and is read as a global one`,
      'Move it up to <schema>.',
    );
    if (checker.check(takeOut(node, [type])[0], 'schema')) checker.namedLocalTypes.push(type);
  }
  if (local === 'element' || local === 'attribute') mendDeclaration(node, diagnostics);
  else if (['complexType', 'group', 'attributeGroup', ...CONTENTS, ...DERIVATIONS].includes(local))
    mendContent(node, rule, diagnostics);
  mendAllGroups(node, diagnostics);
  mendOrder(node, rule, diagnostics);
}
