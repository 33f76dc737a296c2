/** Follows the references of SOAP encoding: `href` in 1.1, and `enc:ref` in 1.2. */
import type { XmlAttribute, XmlElement } from '../data.js';
import { placelessError, quote } from '../errors.js';
import { limitMessage, type Limits } from '../limits.js';
import { attributeIn, childElements } from './trees.js';
import { ENCODING_NAMESPACES, isSoapName } from './versions.js';

/** How many times its own length, and that of `limits.entityExpansion`, a message may grow to by sharing values. */
const MOST_GROWTH = 10;

interface Resolved {
  element: XmlElement;
  /** About as many characters as it would take to write it out. */
  size: number;
}

function identifierOf(element: XmlElement): XmlAttribute | undefined {
  return attributeIn(element, 'id', ENCODING_NAMESPACES['1.2']) ?? attributeIn(element, 'id', '');
}

/** An element with content is no reference, though it may be a link in a piece of HTML. */
function pointerOf(element: XmlElement): XmlAttribute | undefined {
  if (element.children.some((child) => typeof child !== 'string' || child.trim() !== '')) return undefined;
  const href = attributeIn(element, 'href', '');
  return attributeIn(element, 'ref', ENCODING_NAMESPACES['1.2']) ?? (href?.value.startsWith('#') ? href : undefined);
}

/** The envelope with each value where it is used. A value that is used twice is shared, not copied. */
export function resolveReferences(envelope: XmlElement, length: number, limits: Readonly<Limits>): XmlElement {
  const targets = new Map<string, XmlElement>();
  const wanted = new Set<string>();
  const idIn = ({ value }: XmlAttribute): string => value.trim().replace(/^#/, '');
  const index = (element: XmlElement): void => {
    const [id, pointer] = [identifierOf(element), pointerOf(element)];
    if (id !== undefined && !targets.has(idIn(id))) targets.set(idIn(id), element);
    if (pointer !== undefined) wanted.add(idIn(pointer));
    childElements(element).forEach(index);
  };
  index(envelope);
  const isTarget = (element: XmlElement): boolean => {
    const id = identifierOf(element);
    return id !== undefined && wanted.has(idIn(id));
  };
  const isRoot = (element: XmlElement): boolean => {
    const root = attributeIn(element, 'root', ENCODING_NAMESPACES['1.1'])?.value;
    return root === undefined ? !isTarget(element) : root === '1' || root === 'true';
  };

  const done = new Map<XmlElement, Resolved | 'open'>();
  const resolve = (element: XmlElement, depth: number): Resolved => {
    const known = done.get(element);
    if (known === 'open') {
      const message = `The value ${quote(identifierOf(element)?.value ?? element.local)} contains itself, which plain data cannot hold`;
      throw placelessError('circular-reference', message);
    }
    if (known !== undefined) return known;
    if (depth > limits.depth) throw placelessError('limit-exceeded', limitMessage(limits, 'depth'));
    done.set(element, 'open');
    const pointer = pointerOf(element);
    const spent = [pointer, isTarget(element) ? identifierOf(element) : undefined];
    let { prefixes, children } = element;
    let attributes = element.attributes.filter((it) => !spent.includes(it));
    let size = attributes.reduce(
      (sum, it) => sum + it.local.length + it.value.length + 4,
      element.local.length * 2 + 5,
    );
    if (pointer !== undefined) {
      const target = targets.get(idIn(pointer));
      if (target === undefined)
        throw placelessError(
          'dangling-reference',
          `<${element.local}> refers to ${quote(pointer.value)}, which is not in the message`,
        );
      const { element: value, size: more } = resolve(target, depth + 1);
      attributes = [...attributes.filter((it) => !attributeIn(value, it.local, it.namespace)), ...value.attributes];
      ({ prefixes, children } = value);
      size += more;
    } else {
      const holdsValues = isSoapName(element, 'Body') || isSoapName(element, 'Header');
      children = children
        .filter((child) => !holdsValues || typeof child === 'string' || isRoot(child))
        .map((child) => {
          const part = typeof child === 'string' ? { element: child, size: child.length } : resolve(child, depth + 1);
          size += part.size;
          return part.element;
        });
    }
    if (size > MOST_GROWTH * (length + limits.entityExpansion))
      throw placelessError(
        'limit-exceeded',
        `Its references repeat values too often. ${limitMessage(limits, 'entityExpansion')}`,
      );
    const resolved = { element: { ...element, attributes, children, ...(prefixes && { prefixes }) }, size };
    done.set(element, resolved);
    return resolved;
  };
  return resolve(envelope, 0).element;
}
