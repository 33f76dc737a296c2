import { expect, test } from 'vitest';
import { treeToString } from '../../../templates/xml/tree-writer.js';
import { errorOf } from '../../support/index.js';

const written = (text) =>
  treeToString({
    namespace: '',
    local: 'a',
    attributes: [{ namespace: '', local: 'b', value: text }],
    children: [text],
  });

test.each([0, 15, 16, 5000])('escapes what follows %i plain characters', (count) => {
  const plain = 'x'.repeat(count);
  expect(written(`${plain}&<>"\t\n\r\x85é😀`)).toBe(
    `<a b="${plain}&amp;&lt;&gt;&quot;&#9;&#10;&#13;&#133;é😀">${plain}&amp;&lt;&gt;"\t\n&#13;&#133;é😀</a>`,
  );
  for (const [character, name] of [
    ['\0', 'U+0000'],
    ['\uD83D', 'U+D83D'],
    ['\uDE00', 'U+DE00'],
    ['\uFFFF', 'U+FFFF'],
  ])
    expect(errorOf(() => written(`${plain}😀${character}`)).message).toContain(name);
});
