/** How a place is reached in a document, and in the value that is read from it. */
import type { NodeKind, OutlineNode } from './model.js';
import type { Place } from './place.js';

const UNNAMED_STEPS: Partial<Record<NodeKind, string>> = { text: '/text()', anyElement: '/*', anyAttribute: '/@*' };

/** Of a chain of subtypes only the last counts, as it has all that the others have. */
function nodesTo({ trail }: Place): OutlineNode[] {
  const nodes = trail.map(({ node }) => node);
  return nodes.filter(({ kind }, i) => kind !== 'subtype' || nodes[i + 1]?.kind !== 'subtype');
}

export function xmlPathOf(place: Place): string {
  const steps = nodesTo(place).map(({ kind, name }) => {
    if (kind === 'element' || kind === 'attribute') return `/${name}`;
    return kind === 'subtype' ? `[@xsi:type='${name}']` : (UNNAMED_STEPS[kind] ?? '');
  });
  return steps.join('');
}

/** An expression that compiles in strict mode, and takes the first of whatever repeats on the way. */
export function accessPathOf(place: Place): string {
  let code = '';
  let [isList, hasText, mayBeAbsent, hasNulls] = [false, false, false, false];
  let pendingCast: string | undefined;
  const step = (text: string): void => {
    code += mayBeAbsent ? `?.${text.replace(/^\./, '')}` : text;
  };
  const narrow = (): void => {
    if (isList) {
      step('[0]');
      [isList, mayBeAbsent] = [false, true];
    }
    mayBeAbsent ||= hasNulls;
    if (pendingCast === undefined) return;
    mayBeAbsent ||= code.includes('?.');
    code = `(${code} as ${pendingCast}${mayBeAbsent ? ' | undefined' : ''})`;
  };

  for (const { kind, access } of nodesTo(place)) {
    const { variable, property, itemKind, isArray = false, isOptional = false, isNullable = false } = access;
    if (variable !== undefined) code = variable;
    else if (property !== undefined) {
      narrow();
      step(`.${property}`);
      [isList, hasText, mayBeAbsent] = [isArray, kind === 'mixed', isOptional];
    } else if (itemKind !== undefined) {
      // `find` narrows the union of items, which a comparison on a long path would not.
      if (!isList) [code, mayBeAbsent] = [`[${code}]`, false];
      const elements = hasText ? ".filter((item) => typeof item !== 'string')" : '';
      step(`${elements}.find((item) => item${isList ? '' : '?'}.kind === '${itemKind}')?.value`);
      [isList, mayBeAbsent] = [false, false];
    } else if (kind !== 'subtype') continue;
    pendingCast = access.cast;
    if (kind !== 'subtype') hasNulls = isNullable;
  }
  if (place.node.kind === 'subtype') narrow();
  return code;
}
