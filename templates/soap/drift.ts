/** Reads responses from services that have added to their schema. */
import { XmlError, type Issue } from '../errors.js';
import { parseAs } from '../read/parse.js';
import type { ReadOptions } from '../read/read-options.js';
import type { Read, Reader } from '../read/reader.js';
import { describeNamespace, XML_NAMESPACE, XSI_NAMESPACE, type Tag } from '../xml/tag.js';
import { orXmlError } from './errors.js';
import { XOP_NAMESPACE } from './placeholders.js';
import { isEnvelopeNamespace } from './versions.js';

/** An element with an expected local name is no addition: the message about it names this way out. */
function isAddition({ code, message, element }: Issue): boolean {
  // Its attachment did not come with it, so the field would be empty.
  if (element?.namespace === XOP_NAMESPACE) return false;
  return code.startsWith('unknown-') && !message.includes('the option ignoreNamespaces');
}

/** Notes, by their paths, the attributes that have the local name of one that the compiled function asks for in vain. */
function watchAttributes(reader: Reader, misplaced: Map<string, string>, ignoreNamespaces: boolean): void {
  const check = (wanted: Tag): void => {
    const isTwin = ({ local, namespace }: Tag): boolean =>
      local === wanted.local &&
      namespace !== XSI_NAMESPACE &&
      namespace !== XML_NAMESPACE &&
      !isEnvelopeNamespace(namespace);
    const twin = reader.attributes.slice(0, reader.attributeCount).find(({ tag }) => isTwin(tag))?.tag;
    if (twin === undefined || reader.peek(wanted) !== undefined) return;
    if (ignoreNamespaces) return reader.renameAttribute(twin, wanted);
    const [found, expected] = [twin, wanted].map(({ namespace }) => describeNamespace(namespace));
    misplaced.set(
      `${reader.pathAt(reader.start)}/@${wanted.local}`,
      `Found the attribute ${wanted.local} in ${found}, expected it in ${expected}; the option ignoreNamespaces reads it anyway`,
    );
  };
  const [optional, defaulted] = [reader.optionalAttribute.bind(reader), reader.attributeOr.bind(reader)] as const;
  reader.optionalAttribute = (tag, type) => (check(tag), optional(tag, type));
  reader.attributeOr = (tag, type, fallback) => (check(tag), defaulted(tag, type, fallback));
}

/** Unless the options say what to do with them, added elements and attributes are kept in `$unknown`. */
export function parseWithAdditions<T>(text: string, read: Read<T>, options: ReadOptions): T {
  if (options.unknown !== undefined || options.onIssue !== undefined) return parseAs(text, read, options);
  const strict = orXmlError(() => parseAs(text, read, options));
  if (!(strict instanceof XmlError)) return strict;
  if (!isAddition(strict)) throw strict;

  const misplaced = new Map<string, string>();
  const onIssue = (issue: Issue): void => {
    // Where the Body holds something else than the response, the first error says what.
    if (issue.code === 'missing-element' && /^\/Envelope\/Body$/.test(issue.path)) throw strict;
    const message = misplaced.get(issue.path);
    if (message !== undefined || !isAddition(issue))
      throw new XmlError({ ...issue, message: message ?? issue.message });
  };
  const watched: Read<T> = (reader) => {
    watchAttributes(reader, misplaced, options.ignoreNamespaces === true);
    return read(reader);
  };
  return parseAs(text, watched, { ...options, onIssue, limits: { issues: Infinity, ...options.limits } });
}
