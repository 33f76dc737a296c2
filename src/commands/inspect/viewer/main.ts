/** Joins the tree, the search and the details, and keeps the address in step with the selection. */
import { drawDetails } from './details-view.js';
import { byId, create } from './dom.js';
import type { Outline } from './model.js';
import { followLink, linkTo, rootPlaces, type Place } from './place.js';
import { startSearch } from './search-view.js';
import { TreeView } from './tree-view.js';

function startViewer(roots: Place[]): void {
  const [tree, details] = [byId('tree'), byId('details')];
  const view = new TreeView(tree, roots, (place) => {
    details.replaceChildren(...drawDetails(place, linkTo(place, roots)));
    details.scrollTop = 0;
  });
  const showAddress = (): void => {
    const { place, missing } = followLink(location.hash, roots);
    view.reveal(place ?? roots[0]!);
    if (missing !== undefined)
      details.prepend(create('p', 'notice', `The link leads to "${missing}", which is not here.`));
    tree.focus();
  };
  // Not on each move, since browsers limit how often the address may change and a held key moves fast.
  for (const type of ['click', 'keyup'])
    tree.addEventListener(type, () => history.replaceState(null, '', linkTo(view.selected, roots)));
  addEventListener('hashchange', showAddress);
  startSearch(roots, (place) => {
    history.pushState(null, '', linkTo(place, roots));
    showAddress();
  });
  showAddress();
}

const pageOutline = JSON.parse(byId('outline').textContent) as Outline;
document.title = byId('title').textContent = pageOutline.title;
if (pageOutline.roots.length > 0) startViewer(rootPlaces(pageOutline));
else byId('details').append('These files declare no global element. Inspect a schema that imports them.');
