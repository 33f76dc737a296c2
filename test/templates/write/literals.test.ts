import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { compile, errorOf, schema, typeErrors, XSI } from '../../support/index.js';
import { HOME } from '../../support/pets.js';

const api = await compile(HOME);
const START = '<version>2</version>';
const inside = (value, { serializeHome } = api) =>
  serializeHome(value, { declaration: false })
    .replace(/^<home[^>]*>|<\/home>$/g, '')
    .replace(START, '');

describe('a value with no $type', () => {
  test('is written as the one derived type that has its fields', () => {
    expect(
      inside({
        pet: [
          { name: 'Rex', breed: 'collie' },
          { name: 'Tom', colour: 'red' },
          { name: 'Al', age: 3 },
        ],
      }),
    ).toBe(
      '<pet xsi:type="Dog"><name>Rex</name><breed>collie</breed></pet>' +
        '<pet xsi:type="Cat"><name>Tom</name><colour>red</colour></pet><pet><name>Al</name></pet>',
    );
  });

  test.each([
    [{ coat: 'grey' }, 'Bird or Cat has'],
    [{ coat: 'grey', breed: 'pug' }, 'no one type derived from Pet has'],
  ])('is refused where %o fits no single type', (fields, words) => {
    expect(errorOf(() => inside({ pet: [{ name: 'X', ...fields }] }))).toMatchObject({
      code: 'invalid-type',
      path: '/home/pet',
      message: expect.stringContaining(words),
    });
  });
});

describe('what would be lost is refused', () => {
  test('an instance of another class, but not one of a subclass, and no other extra key', () => {
    expect(() => inside({ note: new api.Contact({ street: 'High', floor: '2' }) })).toThrow(
      /instance of Contact, whose floor would be lost; expected Note or a plain object \(at .home.note/,
    );
    class Mine extends api.Note {
      cached = 1;
    }
    for (const note of [new api.Contact({ street: 'High' }), new Mine({ street: 'High' }), { street: 'High', id: 7 }])
      expect(inside({ note })).toBe('<note><street>High</street></note>');
  });

  test('an object with none of the fields, also through a constructor and in a repeated sequence', () => {
    for (const make of [(fields) => fields, (fields) => new api.Home(fields)]) {
      expect(() => inside(make({ note: { stret: 'High' } }))).toThrow(
        'none of the fields here; expected street or tag',
      );
      expect(() => inside(make({ keyGroup: [{ name: 'a' }] }))).toThrow(
        'none of the fields here; expected key or size',
      );
    }
    expect(inside({ note: {} })).toBe('<note/>');
  });

  test('an argument of a constructor that has none of its fields', () => {
    expect(() => new api.Note(new api.Weight({ value: '1' }))).toThrow('Found an object with "value" and none of');
    class Mine extends api.Note {}
    expect(new Mine({ cached: 1 }).tag).toEqual([]);
    expect(new api.Note({ street: 'High', id: 7 }).street).toBe('High');
  });

  test('a promise that was not awaited', () => {
    expect(() => inside({ note: Promise.resolve({ street: 'High' }) })).toThrow('Found a Promise and none of');
  });

  test('a value beside $nil', () => {
    const { weight } = api.parseHome(`<home ${XSI} kind="flat">${START}<weight xsi:nil="true" unit="g"/></home>`);
    expect(inside({ weight })).toBe('<weight xsi:nil="true" unit="g"/>');
    expect(errorOf(() => inside({ weight: { ...weight, value: '3' } }))).toMatchObject({ code: 'invalid-nil' });
  });
});

describe('nested literals', () => {
  const literal = {
    pet: [{ $type: 'Puppy', name: 'Rex', breed: 'pug' }],
    weight: { value: '3' },
    keyGroup: [{ key: 'k' }],
    items: [{ kind: 'memo', value: {} }],
  };

  test('are written with their fixed values and required defaults', () => {
    expect(api.serializeHome(literal, { declaration: false })).toBe(
      `<home ${XSI} kind="flat">${START}<pet xsi:type="Puppy"><name>Rex</name><breed>pug</breed></pet>` +
        '<weight>3</weight><key>k</key><size>1</size><memo/></home>',
    );
  });

  test('are completed by a constructor at any depth, and are not changed', () => {
    const before = structuredClone(literal);
    const home = new api.Home(literal);
    expect(home).toEqual(api.parseHome(api.serializeHome(literal)));
    expect(home.pet[0].trick).toEqual([]);
    expect(literal).toStrictEqual(before);
  });

  test('that are complete stay the same objects', () => {
    const whole = structuredClone(new api.Home(literal));
    const home = new api.Home(whole);
    for (const key of ['pet', 'weight', 'keyGroup', 'items']) expect(home[key]).toBe(whole[key]);
  });

  test('that contain themselves are left to the writer', async () => {
    const tree = await compile(
      schema(`<xs:element name="n"><xs:complexType><xs:sequence>
        <xs:element ref="n" minOccurs="0" maxOccurs="unbounded"/></xs:sequence></xs:complexType></xs:element>`),
    );
    const loop = { n: [] };
    loop.n.push(loop, loop);
    expect(errorOf(() => tree.serializeN(new tree.N(loop))).code).toBe('circular-reference');
  });

  test('compile, and a mistake in one gets a short message at its field', async () => {
    const errors = await typeErrors(
      api.outDir,
      `import { Home, serializeAs, serializeDocument, serializeHome, writeNote, type Input, type Note } from './generated/index.js';
      const note: Input<Note> = { street: 'High' };
      export const tags: string[] | undefined = new Home({ note, pet: [{ $type: 'Dog', name: 'Rex', breed: 'pug' }] }).note?.tag;
      serializeDocument({ kind: 'home', value: { keyGroup: [{ key: 'k' }], items: [{ kind: 'memo', value: {} }] } });
      serializeAs({ street: 'High' }, writeNote, { root: { name: 'n' } });
      serializeHome({ weight: { value: 3 } });
      serializeHome({ items: [{ kind: 'memo', value: { stret: 'High' } }] });
      serializeHome({ keyGroup: [{ size: 2 }] });`,
    );
    const firsts = errors.filter((line) => line.startsWith('usage'));
    expect(firsts.map((line) => /\((\d+,\d+)\)/.exec(line)[1])).toEqual(['6,33', '7,56', '8,34']);
    expect(firsts[0]).toContain("Type 'number' is not assignable to type 'string'");
    expect(firsts[1]).toContain("Did you mean to write 'street'?");
    expect(errors.at(-1)).toContain("Property 'key' is missing");
    for (const line of errors) expect(line.length).toBeLessThan(300);
  });
});

describe.each([{}, { interfaces: true }, { exact: true }])('with %o', async (options) => {
  const model = await compile(HOME, options);

  test('whatever a well-typed value holds is in the XML, or writing throws', () => {
    let count = 0;
    const word = fc.constant(0).map(() => `w${++count}w`);
    const some = (fields) => fc.record(fields, { requiredKeys: [] });
    const words = fc.array(word, { maxLength: 2 });
    const made = (name, fields) =>
      fc
        .tuple(fields, fc.boolean())
        .map(([value, isInstance]) => (isInstance && model[name] ? new model[name](value) : value));
    const pet = fc.oneof(
      made('Pet', fc.record({ name: word })),
      made(
        'Dog',
        fc.record({ name: word, breed: word, trick: words, colour: word }, { requiredKeys: ['name', 'breed'] }),
      ),
      made('Cat', fc.record({ name: word, colour: word, coat: word }, { requiredKeys: ['name'] })),
      made('Bird', fc.record({ name: word, coat: word }, { requiredKeys: ['name'] })),
    );
    const contact = some({ phone: word, mail: words, street: word, floor: word });
    // tsc takes any class that shares a field with a type whose fields are all optional.
    const note = fc.oneof(
      made('Note', some({ street: word, tag: words })),
      contact.map((value) => (model.Contact ? new model.Contact(value) : {})),
    );
    const rarely = (part) => fc.option(part, { nil: undefined, freq: 2 });
    const home = some({
      pet: fc.array(pet, { maxLength: 3 }),
      weight: rarely(some({ $nil: fc.constant(true), unit: word, value: fc.constant(0).map(() => `${++count}.777`) })),
      contact: rarely(made('Contact', contact)),
      note,
      keyGroup: fc.array(fc.record({ key: word }), { maxLength: 2 }),
      items: fc.array(fc.record({ kind: fc.constant('memo'), value: note }), { maxLength: 2 }),
    });
    let written = 0;
    fc.assert(
      fc.property(home, fc.boolean(), (value, isConstructed) => {
        let xml;
        try {
          xml = model.serializeHome(isConstructed && model.Home ? new model.Home(value) : value);
        } catch (error) {
          return error instanceof model.XmlError;
        }
        written++;
        expect(model.validateDocument(xml)).toEqual([]);
        return (JSON.stringify(value).match(/w\d+w|\d+\.777/g) ?? []).every((text) => xml.includes(text));
      }),
      { seed: 12, numRuns: 1500 },
    );
    expect(written).toBeGreaterThan(100);
  });
});

describe.each([{ exact: true }, { exact: true, interfaces: true }])('%o', async (options) => {
  const exact = await compile(HOME, options);

  test('refuses any key that is no field, and suggests one', () => {
    expect(() => inside({ note: { street: 'High', tags: ['a'] } }, exact)).toThrow(
      'Found the key "tags", which is no field here; did you mean tag? (at /home/note)',
    );
    expect(inside({ pet: [{ name: 'Rex', breed: 'pug' }] }, exact)).toContain('xsi:type="Dog"');
  });

  test('narrows by branch and by $type, and refuses two branches or none', async () => {
    const classes = `
      import { Contact, Dog, Home } from './generated/index.js';
      export const made: Home = new Home({ pet: [new Dog({ name: 'Rex', breed: 'pug' })], contact: new Contact({ phone: '1' }) });
      export const breed = made.pet[0] instanceof Dog && made.pet[0].breed;
      // @ts-expect-error
      new Contact({ phone: '1', street: 'High' });`;
    const usage = `import { parseHome, serializeHome } from './generated/index.js';
      const { pet: [pet], contact, version } = structuredClone(parseHome(''));
      export const two: '2' = version;
      export const word: string = pet?.$type === 'Dog' || pet?.$type === 'Puppy' ? pet.breed : '';
      export const floor: undefined = contact?.phone !== undefined ? contact.floor : undefined;
      serializeHome({ contact: { mail: ['a'].map(String) }, pet: [{ name: 'Al' }, { $type: 'Cat', name: 'Tom' }] });
      serializeHome({ contact: { street: 'High' } });
      serializeHome(parseHome(''));
      // @ts-expect-error
      serializeHome({ contact: { phone: '1', street: 'High' } });
      // @ts-expect-error
      serializeHome({ contact: { phone: '1', mail: ['a'] } });
      // @ts-expect-error
      serializeHome({ contact: {} });
      // @ts-expect-error
      serializeHome({ pet: [{ $type: 'Dog', name: 'Rex' }] });
      // @ts-expect-error
      serializeHome({ version: '3' });`;
    expect(await typeErrors(exact.outDir, usage + (options.interfaces ? '' : classes))).toEqual([]);
  });
});

test('under exact, a constructor gives each literal its $type, and refuses a key that it would drop', async () => {
  const { Dog, Home } = await compile(HOME, { exact: true });
  const { pet } = new Home({ pet: [{ name: 'Al' }, { name: 'Rex', breed: 'pug' }] });
  expect(pet.map(({ $type }) => $type)).toEqual(['Pet', 'Dog']);
  expect(() => new Home({ pets: [] })).toThrow('did you mean pet?');
  expect(() => new Dog({ name: 'Rex', breed: 'pug', color: 'red' })).toThrow('did you mean colour?');
  expect(new Dog({ name: 'Rex', breed: 'pug' }).breed).toBe('pug');
});
