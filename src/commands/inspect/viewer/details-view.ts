/** All that is known of the selected place. */
import { create, fragmentOf } from './dom.js';
import type { Fact, NodeKind } from './model.js';
import { accessPathOf, xmlPathOf } from './paths.js';
import type { Place } from './place.js';
import { documentationOf } from './search.js';

const MEANINGS: Record<NodeKind, string> = {
  element: 'Element',
  attribute: 'Attribute',
  text: 'The text of the element',
  anyElement: 'An element that the schema does not name',
  anyAttribute: 'Attributes that the schema does not name',
  subtype: 'A derived type, which a document chooses with xsi:type',
  sequence: 'Its parts come in this order',
  choice: 'One of its parts comes each time',
  all: 'Its parts come in any order',
  mixed: 'Text may stand between its elements',
  folder: 'Other elements contain these, but a document may start with one too',
};

function copyable(title: string, text: string): HTMLElement[] {
  if (text === '') return [];
  // A long path breaks between its steps.
  const code = create('code', '', ...text.split(/(?=\/|\?\.|(?<!\?)\.)/).flatMap((step) => [step, create('wbr', '')]));
  code.ariaLabel = title;
  const button = create('button', '', 'Copy');
  button.ariaLabel = `Copy ${title}`;
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      button.textContent = 'Copied';
    } catch {
      // A page that is served over plain HTTP has no clipboard.
      getSelection()?.selectAllChildren(code);
      button.textContent = 'Press Ctrl+C';
    }
  };
  button.addEventListener('click', () => void copy());
  button.addEventListener('blur', () => (button.textContent = 'Copy'));
  return [create('h3', '', title), create('div', 'copyable', code, button)];
}

function factList(title: string, className: string, facts: Fact[]): HTMLElement[] {
  if (facts.length === 0) return [];
  const rows = facts.flatMap(([name, text]) => [create('dt', '', name), create('dd', '', text)]);
  return [create('h3', '', title), create('dl', className, fragmentOf(rows))];
}

export function drawDetails(place: Place, link: string): HTMLElement[] {
  const { node, notes } = place;
  const summary: Fact[] = [
    ['Count', node.count],
    [node.kind === 'subtype' ? 'Derived by' : 'XSD type', node.type],
    ['TypeScript', node.typeScript],
    ['Namespace', node.namespace],
  ];
  const paragraphs = documentationOf(place).split(/\n\s*\n/);
  return [
    create('h2', '', node.name),
    create('p', 'meaning', MEANINGS[node.kind]),
    ...paragraphs.filter(Boolean).map((text) => create('p', 'documentation', text)),
    ...factList(
      'Declaration',
      'facts',
      summary.filter(([, text]) => text !== ''),
    ),
    ...factList('Facets', 'facts', [...node.facts, ...(notes?.facts ?? [])]),
    ...copyable('XML path', xmlPathOf(place)),
    ...copyable('TypeScript path', accessPathOf(place)),
    create('p', 'link', Object.assign(create('a', '', 'Link to this node'), { href: link })),
    ...factList('Values', 'values', notes?.values ?? []),
  ];
}
