import fc from 'fast-check';
import { expect, test, vi } from 'vitest';

test('base64 is the same on a platform with no Buffer', async () => {
  const NodeBuffer = Buffer;
  vi.stubGlobal('Buffer', undefined);
  const { decodeBase64, encodeBase64 } = await import('../../../templates/values/binary.js').finally(() =>
    vi.unstubAllGlobals(),
  );
  const agrees = (bytes) => {
    const text = NodeBuffer.from(bytes).toString('base64');
    expect([encodeBase64(bytes), decodeBase64(text.replace(/.{7}/g, '$&\n'))]).toEqual([text, bytes]);
  };
  fc.assert(fc.property(fc.uint8Array({ maxLength: 200, size: 'max' }), agrees), { seed: 1 });
});
