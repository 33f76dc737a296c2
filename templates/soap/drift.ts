/** Reads responses from services that have added to their schema. */
import { tagsOf, type TypeInfo } from '../content/complex-type.js';
import { XmlError, type Issue } from '../errors.js';
import { layoutOf } from '../read/layout.js';
import { parseAs } from '../read/parse.js';
import type { ReadOptions } from '../read/read-options.js';
import type { Read, Reader } from '../read/reader.js';
import { peek, renameAttribute } from '../read/renames.js';
import { describeNamespace, XML_NAMESPACE, XSI_NAMESPACE, type Tag } from '../xml/tag.js';
import { orXmlError } from './errors.js';
import { XOP_NAMESPACE } from './placeholders.js';
import { isEnvelopeNamespace } from './versions.js';

/** An element is no addition where its parent's type, which `types` has by path, expects one of that local name. */
function isAddition({ code, path, element }: Issue, types: Map<string, TypeInfo>): boolean {
  if (!code.startsWith('unknown-')) return false;
  if (element === undefined) return true;
  // Its attachment did not come with it, so the field would be empty.
  if (element.namespace === XOP_NAMESPACE) return false;
  const parent = types.get(path.slice(0, path.lastIndexOf('/')));
  const expected = parent === undefined ? [] : layoutOf(parent).slots.flatMap(tagsOf);
  return !expected.some(({ local }) => local === element.local);
}

/** Notes, by their paths, the types of the complex elements. */
function watchParents(reader: Reader, types: Map<string, TypeInfo>): void {
  const enter = reader.enter.bind(reader);
  reader.enter = (type) => {
    types.set(reader.pathAt(reader.start), type);
    enter(type);
  };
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
    if (twin === undefined || peek(reader, wanted) !== undefined) return;
    if (ignoreNamespaces) return renameAttribute(reader, twin, wanted);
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
  if (!strict.code.startsWith('unknown-')) throw strict;

  const types = new Map<string, TypeInfo>();
  const misplaced = new Map<string, string>();
  const onIssue = (issue: Issue): void => {
    // Where the Body holds something else than the response, the first error says what.
    if (issue.code === 'missing-element' && /^\/Envelope\/Body$/.test(issue.path)) throw strict;
    const message = misplaced.get(issue.path);
    if (message !== undefined || !isAddition(issue, types))
      throw new XmlError({ ...issue, message: message ?? issue.message });
  };
  const watched: Read<T> = (reader) => {
    watchParents(reader, types);
    watchAttributes(reader, misplaced, options.ignoreNamespaces === true);
    return read(reader);
  };
  return parseAs(text, watched, { ...options, onIssue, limits: { issues: Infinity, ...options.limits } });
}
