import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { decodeBase64, encodeBase64 } from '../../../templates/values/binary.js';

const NodeBuffer = Buffer;
afterEach(() => vi.unstubAllGlobals());

test('base64 is the same on a platform with no Buffer', () => {
  const agrees = (bytes) => {
    const text = NodeBuffer.from(bytes).toString('base64');
    vi.stubGlobal('Buffer', undefined);
    const results = [encodeBase64(bytes), decodeBase64(text.replace(/.{7}/g, '$&\n'))];
    vi.unstubAllGlobals();
    expect(results).toEqual([text, bytes]);
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 200, size: 'max' }), agrees), { seed: 1 });
});

test.each(['QU%DREVG', 'QU%D REVG', 'QU€DREVG', `${'QUJD'.repeat(40)}QU-DREVG`])('%s is not base64', (text) => {
  expect(decodeBase64(text)).toBeUndefined();
  expect(decodeBase64(text.replace(/[%€-]/, 'J'))?.slice(-6)).toEqual(new TextEncoder().encode('ABCDEF'));
});
