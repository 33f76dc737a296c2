import { quote } from '../errors.js';
import { limitMessage, limitsFrom } from '../limits.js';
import { readWith } from '../read/parse.js';
import type { ReadOptions } from '../read/read-options.js';
import { encodeBase64 } from '../values/binary.js';
import { Scanner } from '../xml/scanner.js';
import type { MimePart } from './multipart.js';
import { decodeUri } from './uri.js';

const XOP_NAMESPACE = 'http://www.w3.org/2004/08/xop/include';

/** The part that the open `xop:Include` names. Only the message's own parts count: nothing is fetched. */
function includedPart(scanner: Scanner, parts: readonly MimePart[]): MimePart {
  const href = scanner.attributes.slice(0, scanner.attributeCount).find(({ tag }) => tag.local === 'href')?.value ?? '';
  const id = href.replace(/^cid:/i, '');
  return (
    parts.find((part) => part.id === decodeUri(id) || part.id === id) ??
    scanner.fail(`Found an xop:Include of ${quote(href)}, which is no part of the message`, scanner.start)
  );
}

/** The envelope that an MTOM message stands for: each attachment is put back as base64. Lines keep their numbers. */
export function inlineAttachments(text: string, parts: readonly MimePart[], options: ReadOptions): string {
  const limits = limitsFrom(options.limits);
  return readWith(new Scanner(text, limits), (scanner) => {
    const { source } = scanner;
    // Naming one part many times over is the same trick as nesting entities.
    let allowance = parts.reduce((sum, { body }) => sum + body.length, limits.entityExpansion);
    let inlined = '';
    let copied = 0;
    let include: { depth: number; start: number; part: MimePart } | undefined;
    scanner.walk({
      enter() {
        const { tag, depth, start } = scanner;
        if (include !== undefined || tag.local !== 'Include' || tag.namespace !== XOP_NAMESPACE) return;
        include = { depth, start, part: includedPart(scanner, parts) };
        allowance -= include.part.body.length;
        if (allowance < 0) scanner.fail(limitMessage(limits, 'entityExpansion'), start, 'limit-exceeded');
      },
      leave() {
        if (include?.depth !== scanner.depth) return;
        const end = scanner.isEmpty ? scanner.position : source.indexOf('>', scanner.position) + 1;
        const lineEnds = source.slice(include.start, end).replace(/[^\r\n]+/g, '');
        inlined += source.slice(copied, include.start) + encodeBase64(include.part.body) + lineEnds;
        copied = end;
        include = undefined;
      },
    });
    return inlined + source.slice(copied);
  });
}
