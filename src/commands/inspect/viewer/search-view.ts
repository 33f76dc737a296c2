/** The search field and its list of matches. */
import { byId, create, onKeys } from './dom.js';
import { xmlPathOf } from './paths.js';
import type { Place } from './place.js';
import { documentationOf, SearchIndex } from './search.js';

const MATCHES_SHOWN = 100;

function drawMatch(place: Place, index: number): HTMLElement {
  const { name, typeScript } = place.node;
  const option = create(
    'li',
    '',
    create('div', '', create('strong', '', name), create('code', '', typeScript)),
    create('div', 'path', xmlPathOf(place)),
    create('div', 'excerpt', documentationOf(place).slice(0, 300)),
  );
  return Object.assign(option, { id: `match-${index}`, role: 'option' });
}

export function startSearch(roots: Place[], onPick: (place: Place) => void): void {
  const [field, popup, list] = [byId<HTMLInputElement>('search'), byId('found'), byId('matches')];
  let index: SearchIndex | undefined;
  let matches: Place[] = [];
  let active = 0;

  const setShown = (isShown: boolean): void => {
    popup.hidden = !isShown;
    field.ariaExpanded = String(isShown);
  };
  const activate = (position: number): void => {
    const option = list.children[position];
    if (option === undefined) return;
    list.children[active]?.removeAttribute('aria-selected');
    active = position;
    option.ariaSelected = 'true';
    option.scrollIntoView({ block: 'nearest' });
    field.setAttribute('aria-activedescendant', option.id);
  };
  const update = (): void => {
    const all = (index ??= new SearchIndex(roots)).find(field.value);
    matches = all.slice(0, MATCHES_SHOWN);
    list.replaceChildren(...matches.map(drawMatch));
    const total = all.length === 1 ? '1 match' : `${all.length || 'No'} matches`;
    byId('total').textContent = all.length > matches.length ? `The first ${matches.length} of ${total}` : total;
    field.removeAttribute('aria-activedescendant');
    setShown(field.value.trim() !== '');
    activate(0);
  };
  const pick = (place: Place | undefined): void => place && onPick(place);

  field.addEventListener('input', update);
  field.addEventListener('focus', update);
  field.addEventListener('blur', () => setShown(false));
  // The field keeps the focus, or the list would close before the click.
  popup.addEventListener('mousedown', (event) => event.preventDefault());
  list.addEventListener('click', ({ target }) =>
    pick(matches[[...list.children].findIndex((option) => option.contains(target as Node))]),
  );
  onKeys(field, {
    ArrowDown: () => activate(active + 1),
    ArrowUp: () => activate(active - 1),
    Enter: () => pick(matches[active]),
    Escape: () => byId('tree').focus(),
  });
  document.addEventListener('keydown', (event) => {
    if (event.key !== '/' || event.target === field) return;
    event.preventDefault();
    field.focus();
    field.select();
  });
}
