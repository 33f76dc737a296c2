/** Chooses among an element's type alternatives. Their tests see the element with its attributes, and nothing else. */
import type { XmlAttribute } from '../data.js';
import type { Reader } from '../read/reader.js';
import { peek } from '../read/renames.js';
import { NO_SCOPE, type SimpleType } from '../values/simple-type.js';
import type { Scanner } from '../xml/scanner.js';
import { findTag, type Tag } from '../xml/tag.js';
import { unlessRaised } from './casts.js';
import { Tree, type TreeNode } from './nodes.js';
import { addOpenElement } from './tree-builder.js';

export type AttributeText = readonly [name: Tag, text: string];

/** Where a value holds an attribute, and the text of its default. */
export type AttributeField = readonly [
  name: Tag,
  property: string,
  type: Pick<SimpleType<never>, 'format'>,
  fallback?: string,
];

/** For each reader and writer, the inheritable attributes of the open elements, innermost first. */
const inheritedTexts = /* @__PURE__ */ new WeakMap<object, readonly AttributeText[]>();

function textsInFields(value: unknown, fields: readonly AttributeField[]): AttributeText[] {
  const texts = fields.flatMap(([name, property, type]) => {
    const own = (value as Record<string, never> | null | undefined)?.[property];
    return own === undefined ? [] : [{ name, text: type.format(own, NO_SCOPE), own }];
  });
  // Alternatives may each have their own type for an attribute, so one that takes the value comes first.
  return [
    ...texts.flatMap(({ name, text }): AttributeText[] => (typeof text === 'string' ? [[name, text]] : [])),
    ...texts.map(({ name, own }): AttributeText => [name, String(own)]),
  ];
}

function addAttributes(element: TreeNode, texts: readonly AttributeText[]): TreeNode {
  const names = new Set(element.attributes.map(({ tag }) => tag));
  for (const [name, text] of texts)
    if (names.size < names.add(name).size)
      element.last = element.tree.add('attribute', element, text, name, name.local).order;
  return element;
}

export function elementWith(name: Tag, attributes: readonly AttributeText[]): TreeNode {
  return addAttributes(new Tree().add('element', undefined, undefined, name, name.local), attributes);
}

/** The index of the first test that holds, or -1. One that raises an error does not hold. */
export function firstThatHolds(tests: readonly ((element: TreeNode) => boolean)[], element: TreeNode): number {
  return tests.findIndex((test) => unlessRaised(() => test(element)));
}

export interface Alternatives {
  ofOpenElement(reader: Scanner): number;
  ofValue(writer: object, value: unknown): number;
}

export function typeAlternatives(
  name: () => Tag,
  fields: () => AttributeField[],
  tests: readonly ((element: TreeNode) => boolean)[],
): Alternatives {
  const choose = (owner: object, element: TreeNode): number =>
    firstThatHolds(tests, addAttributes(element, inheritedTexts.get(owner) ?? []));
  return {
    ofOpenElement: (reader) => choose(reader, addOpenElement(reader, new Tree(), undefined)),
    ofValue(writer, value) {
      const { anyAttributes, attributes } = (value ?? {}) as {
        anyAttributes?: XmlAttribute[];
        attributes?: XmlAttribute[];
      };
      const others = anyAttributes ?? attributes;
      const untyped = (Array.isArray(others) ? others : []).map((other): AttributeText => [
        findTag(other.namespace, other.local),
        other.value,
      ]);
      return choose(writer, elementWith(name(), [...textsInFields(value, fields()), ...untyped]));
    },
  };
}

/** Shows a type's inheritable attributes to the tests of the elements within it, while `body` reads or writes those. */
export interface Inheritance {
  reading<T>(reader: Reader, body: () => T): T;
  writing(writer: object, value: unknown, body: () => void): void;
}

export function inheritance(fields: () => AttributeField[]): Inheritance {
  const passDown = <T>(owner: object, given: AttributeText[], body: () => T): T => {
    const outer = inheritedTexts.get(owner) ?? [];
    const fallbacks = fields().flatMap(([name, , , fallback]): AttributeText[] =>
      fallback === undefined ? [] : [[name, fallback]],
    );
    inheritedTexts.set(owner, [...new Map([...given, ...fallbacks, ...outer].reverse())]);
    try {
      return body();
    } finally {
      inheritedTexts.set(owner, outer);
    }
  };
  return {
    reading(reader, body) {
      const given = fields().map(([name]) => [name, peek(reader, name)] as const);
      return passDown(
        reader,
        given.filter((entry): entry is AttributeText => entry[1] !== undefined),
        body,
      );
    },
    writing: (writer, value, body) => passDown(writer, textsInFields(value, fields()), body),
  };
}
