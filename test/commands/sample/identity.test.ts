import { describe, expect, test } from 'vitest';
import { schema } from '../../support/index.js';
import { attribute, element, leaf, OPTIONAL, REQUIRED, sample, sequence, times, validSamples } from './support.js';

function constraint(kind, selector, ...fields) {
  const inner = `<xs:selector xpath="${selector}"/>${fields.map((field) => `<xs:field xpath="${field}"/>`).join('')}`;
  return `<xs:${kind} name="${kind}" ${kind === 'keyref' ? 'refer="key"' : ''}>${inner}</xs:${kind}>`;
}

const samplesOf = (content, constraints = '') => validSamples(schema(element('r', content, constraints)));

describe('IDs', () => {
  test('differ', async () => {
    const [minimal] = await samplesOf(sequence(element('a', attribute('id', 'xs:ID', REQUIRED), '', times(3))));
    expect(minimal).toBe('<r><a id="id"/><a id="id2"/><a id="idb"/></r>');
  });

  test('one is added for a required IDREF', async () => {
    const holder = element('group', sequence(element('a', attribute('id', 'xs:ID'), '', OPTIONAL)), '', OPTIONAL);
    const [minimal] = await samplesOf(sequence(holder) + attribute('to', 'xs:IDREFS', REQUIRED));
    expect(minimal).toBe('<r to="id"><group><a id="id"/></group></r>');
  });

  test('an optional IDREF goes where the schema has no ID', async () => {
    expect(await samplesOf(attribute('to', 'xs:IDREF'))).toEqual(['<r/>', '<r/>']);
  });

  test('a fixed IDREF decides the ID', async () => {
    const [minimal] = await samplesOf(
      attribute('id', 'xs:ID') + attribute('to', 'xs:IDREF', `fixed="top" ${REQUIRED}`),
    );
    expect(minimal).toBe('<r id="top" to="top"/>');
  });
});

describe('keys', () => {
  test('optional fields of a key are given, and differ', async () => {
    const row = element('row', sequence(leaf('n', 'xs:int', OPTIONAL)) + attribute('on', 'xs:boolean'), '', times(3));
    const [minimal] = await samplesOf(sequence(row), constraint('key', './/row', '@on', 'n'));
    expect(new Set(minimal.match(/<row on="\w+"><n>-?\d<\/n>/g)).size).toBe(3);
  });

  test('an optional field goes where its values run out', async () => {
    const [, full] = await samplesOf(
      sequence(element('a', attribute('on', 'xs:boolean'), '', times(3))),
      constraint('unique', 'a', '@on'),
    );
    expect(full).toBe('<r><a on="true"/><a on="false"/><a/></r>');
  });

  test('a default counts as a value', async () => {
    const [minimal] = await samplesOf(
      sequence(element('a', attribute('n', 'xs:int', 'default="5"'), '', times(2))),
      constraint('unique', 'a', '@n'),
    );
    expect(minimal).toBe('<r><a n="5"/><a n="1"/></r>');
  });

  test('a field with two paths matches once', async () => {
    const [, full] = await samplesOf(attribute('a') + attribute('b'), constraint('key', '.', '@a|@b'));
    expect(full).toBe('<r a="a"/>');
  });

  test('a required reference brings its key into being', async () => {
    const content = sequence(element('item', attribute('code'), '', OPTIONAL), leaf('use'));
    const [minimal] = await samplesOf(content, constraint('key', 'item', '@code') + constraint('keyref', 'use', '.'));
    expect(minimal).toBe('<r><item code="code"/><use>code</use></r>');
  });

  test('a key may be declared further in than its reference', async () => {
    const items = element(
      'items',
      sequence(leaf('item', 'xs:string', OPTIONAL)),
      constraint('key', 'item', '.'),
      OPTIONAL,
    );
    const [minimal] = await samplesOf(sequence(items, leaf('use')), constraint('keyref', 'use', '.'));
    expect(minimal).toBe('<r><items><item>item</item></items><use>item</use></r>');
  });

  test('references that must differ take different keys', async () => {
    const content = sequence(leaf('item', 'xs:string', times(3)), leaf('use', 'xs:string', times(3)));
    const constraints =
      constraint('key', 'item', '.') + constraint('keyref', 'use', '.') + constraint('unique', 'use', '.');
    const [minimal] = await samplesOf(content, constraints);
    expect(minimal.match(/(?<=<use>)\w+/g).sort()).toEqual(minimal.match(/(?<=<item>)\w+/g).sort());
  });

  test('what cannot be met is an error that names the place', async () => {
    const { diagnostics } = await sample(
      schema(element('r', sequence(leaf('a', 'xs:boolean', times(3))), constraint('key', 'a', '.'))),
    );
    expect(diagnostics).toMatchObject([
      { severity: 'error', message: 'The sample is not valid: it has a duplicate in the key key at /r/a' },
    ]);
  });
});
