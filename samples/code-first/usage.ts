import { parseLibrary, serializeLibrary } from './generated/index.js';
import { Film } from './library.js';

/** Lends every film in a library's document, and returns the new document. */
export function lendFilms(xml: string, on: Date): string {
  const library = parseLibrary(xml);
  for (const holding of library.items) if (holding instanceof Film) library.lend(holding, on);
  return serializeLibrary(library, { indent: 2 });
}
