function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j]! + 1, row[j + 1]! + 1, row[j]! + (a[i] === b[j] ? 0 : 1)));
    row = next;
  }
  return row[b.length]!;
}

/** The known word that `written` is most likely a slip for. */
export function nearestWord(written: string, known: readonly string[]): string | undefined {
  const plain = (word: string): string => word.toLowerCase().replace(/[-_]/g, '');
  const letters = (word: string): string => [...plain(word)].sort().join('');
  const distanceTo = (word: string): number =>
    editDistance(plain(written), plain(word)) / (letters(word) === letters(written) ? 2 : 1);
  // Two letters that are swapped count as one slip.
  return known
    .map((word) => ({ word, distance: distanceTo(word) }))
    .filter(({ word, distance }) => distance <= (word.length > 4 ? 2 : 1))
    .sort((a, b) => a.distance - b.distance)[0]?.word;
}
