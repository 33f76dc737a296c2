import { expect, test } from 'vitest';
import * as xs from '../../../templates/index.js';

// A list as release 0.1 generated it for `--runtime package`.
const [list, size, word] = ['list', 'size', 'word'].map((local) => xs.tag('', local));
const namespaces = { prefixes: new Map(), defaults: [] };
const others = { process: 'lax' };
const info = { children: () => [size, words] };

function readSize(reader) {
  reader.defaultTo(1);
  return reader.nil() ? null : reader.simple(xs.int);
}

function writeSize(writer, value) {
  writer.defaultTo(1);
  return value === null ? writer.nil() : writer.simple(value, xs.int);
}

const words = xs.model(() => xs.text('word', word, xs.string));

function readList(reader) {
  const anyAttributes = reader.anyAttributes(others);
  reader.children(info);
  return reader.close({ anyAttributes, size: reader.optionalElement(size, readSize), items: reader.items(words, 1) });
}

function writeList(writer, value) {
  if (!writer.begin(value, info, value?.$unknown)) return;
  writer.anyAttributes(value.anyAttributes, others);
  writer.optionalElement(size, value.size, writeSize);
  writer.items(words, value.items, 1);
}

test('code from release 0.1 finds the methods that it calls', () => {
  const value = xs.parse('<list by="me"><size/><word>a</word></list>', list, readList);
  expect(value).toEqual({
    anyAttributes: [{ namespace: '', local: 'by', value: 'me' }],
    size: 1,
    items: [{ kind: 'word', value: 'a' }],
  });
  const write = (changes) =>
    xs.serialize({ ...value, ...changes }, list, writeList, namespaces, { declaration: false });
  expect(write({})).toBe('<list by="me"><size>1</size><word>a</word></list>');
  expect(write({ size: null })).toContain('<size xsi:nil="true"/>');
  expect(() => write({ items: [] })).toThrow('the required <word>');
});
