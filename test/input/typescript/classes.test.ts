import { describe, expect, it } from 'vitest';
import { errorOf, typeErrors, XSI } from '../../support/index.js';
import { compileModel, roundTripper } from './support.js';

const model = await compileModel(
  {
    'model.ts': `
      import Owner from './owner.js';
      export enum Color { Red, Green, /** @xmlEnum sky-blue */ Blue = 5 }
      export const enum Unit { Metre = 'm', Foot = 'ft' }
      enum Hidden { One = 'one' }

      export abstract class Shape {
        abstract kind: string;
        /** @xmlAttribute */ id = '';
        name = '';
        color?: Color;
        abstract area(): number;
      }
      export class Circle extends Shape {
        readonly kind = 'circle';
        constructor(public radius: number, readonly unit: Unit) { super(); }
        area() { return 3 * this.radius ** 2; }
      }
      export class Ring extends Circle {}
      class Cornered extends Shape { kind = ''; corners = 4; area() { return 0; } }
      export class Square extends Cornered {
        /** @xmlAttribute key */ declare id: string;
        /** @xmlElement title */ override name = 'square';
        /** @xmlAttribute */ declare color?: Color;
      }
      export class Drawing { shapes: Shape[] = []; main: Shape | null = null; owner?: Owner; hidden?: Hidden; warm?: Color.Red | Color.Green }

      export class Account {
        static count = 0;
        #balance = 0;
        #opened: Date;
        private cache = 'fresh';
        /** @xmlAttribute */ protected secret = '';
        readonly serial: number = 0;
        tags = ['default'];
        note?: string = 'none';
        /** @xmlIgnore */ session = new WeakMap();
        describe = () => this.cache;
        constructor(opened: Date, _verbose = false) { this.#opened = opened; }
        get opened() { return this.#opened; }
        get balance() { return this.#balance; }
        set balance(value: number) {
          if (value < 0) throw new RangeError('overdrawn');
          this.#balance = value;
        }
        get doubled() { return this.#balance * 2; }
      }
      export class Frozen {
        readonly a: string;
        readonly b?: number | undefined;
        constructor(init: { a: string; b?: number | undefined }) { this.a = init.a; this.b = init.b; Object.freeze(this); }
      }
      export class Made { private constructor(public code: string) {} static of(code: string) { return new Made(code); } }
      export class Odd { name: string; constructor(first: string) { this.name = first; } }
      export class Box<T> { /** @xmlAttribute */ private size = 1; area() { return this.size; } constructor(public content: T) {} }
      export class Shelf { box = new Box(new Date(0)); }
      export type TextBox = Box<string>;

      export class Cat { lives = 9 }
      export class Dog { good = true; twin?: this }
      export class Puppy extends Dog { weeks?: number }
      export type Pet = Cat | Dog;
      export class Home { pets: Pet[] = []; best?: Pet | string }

      export interface Event { at: number }
      export interface Click extends Event { x: number; button?: 'left' | 'right' }
      export interface Key extends Event { key: string }
      export interface Log { events: Event[]; last?: { type: 'ok'; note: string } | { type: 'failed'; note: string } }
    `,
    'owner.ts': `export default class Owner { name = ''; greet() { return 'I am ' + this.name; } }`,
  },
  { namespace: 'Acme.Art' },
);
const { Circle, Ring, Square, Drawing, Account, Color, Cat, Dog, Puppy, Home } = model.own;
const roundTrip = await roundTripper(model);
const filled = (value, fields) => Object.assign(value, fields);

describe("the user's classes", () => {
  it('gives code that passes the strictest type check', async () => {
    const complaints = await typeErrors(
      model.outDir,
      `import { Acme } from './generated/index.js'; Acme.Art.parseHome('').pets;`,
    );
    // The model itself has enums and parameter properties, which those settings forbid.
    expect(complaints.filter((line) => !line.startsWith('model.ts'))).toEqual([]);
  }, 120_000);

  it('writes xsi:type by the class, and reads instances of it', () => {
    const shapes = [filled(new Circle(1, 'm'), { color: Color.Blue }), new Ring(2, 'ft')];
    const xml = roundTrip('Drawing', filled(new Drawing(), { shapes, hidden: 'one', warm: Color.Red }));
    expect(xml).toContain('<shapes xsi:type="Circle" id=""><kind>circle</kind><name/><color>sky-blue</color>');
    expect(
      model.parseDrawing(xml.replace('>', ` ${XSI}>`)).shapes.map((shape) => [shape.constructor, shape.area()]),
    ).toEqual([
      [Circle, 3],
      [Ring, 12],
    ]);
  });

  it('reads a class that another module exports by default', () => {
    expect(model.parseDrawing('<Drawing><owner><name>Ida</name></owner></Drawing>').owner.greet()).toBe('I am Ida');
  });

  it('lets a subclass give an inherited member another XML name', () => {
    const xml = roundTrip('Square', filled(new Square(), { id: 's', color: Color.Red }));
    expect(xml).toBe('<Square key="s" color="Red"><kind/><title>square</title><corners>4</corners></Square>');
    expect(model.validateDocument(xml.replaceAll('title', 'name'))).not.toEqual([]);
  });

  it("holds a subclass to its own literal, and refuses an abstract class's lookalike", () => {
    const xml = model.serializeCircle(new Circle(1, 'm'));
    expect(errorOf(() => model.parseCircle(xml.replace('>circle<', '>square<'))).code).toBe('not-in-enumeration');
    expect(errorOf(() => model.serializeDrawing({ shapes: [{ name: '' }], main: null }))).toMatchObject({
      code: 'invalid-type',
      path: '/Drawing/shapes',
      reason: 'Found an object, expected an instance of Circle, Ring or Square',
    });
  });

  const ACCOUNT =
    '<Account secret="s"><serial>7</serial><opened>2020-01-01T00:00:00Z</opened><balance>5</balance></Account>';

  it('runs the constructor, the initialisers and the setters', () => {
    const account = model.parseAccount(ACCOUNT);
    expect(account).toBeInstanceOf(Account);
    expect([account.opened, account.doubled, account.describe()]).toEqual([new Date('2020-01-01'), 10, 'fresh']);
    expect(account).toMatchObject({ secret: 's', serial: 7, tags: [], note: 'none' });
    expect(model.serializeAccount(filled(account, { note: undefined }), { declaration: false })).toBe(ACCOUNT);
  });

  it('reports what a setter throws as an issue', () => {
    expect(model.validateDocument(ACCOUNT.replace('>5<', '>-5<'))).toMatchObject([
      { code: 'invalid-value', path: '/Account', message: expect.stringContaining('overdrawn') },
    ]);
  });

  it('calls constructors that take an object, are private or are generic', () => {
    roundTrip('Frozen', new model.own.Frozen({ a: 'a', b: 1 }));
    roundTrip('Made', model.own.Made.of('m'));
    roundTrip('Shelf', new model.own.Shelf());
    roundTrip('TextBox', new model.own.Box('t'));
  });

  it('warns of a constructor that it cannot call, and makes the instance without it', () => {
    roundTrip('Odd', new model.own.Odd('o'));
    expect(model.warnings.map(({ message }) => message)).toEqual([expect.stringContaining('parameter "first"')]);
  });

  it('names the alternatives of a union by their types', () => {
    expect(roundTrip('Home', filled(new Home(), { pets: [new Dog(), new Cat(), new Puppy()], best: 'none' }))).toBe(
      '<Home><pets><Dog><good>true</good></Dog><Cat><lives>9</lives></Cat><Dog xsi:type="Puppy"><good>true</good></Dog></pets>' +
        '<best><string>none</string></best></Home>',
    );
    expect(errorOf(() => model.serializeHome({ pets: [1] })).reason).toBe('Found 1, expected Cat or Dog');
  });

  it('tells interfaces apart by their keys and literals', () => {
    const events = [{ at: 1 }, { at: 2, x: 3 }, { at: 4, key: 'k' }];
    const xml = roundTrip('Log', { events, last: { type: 'failed', note: '' } });
    expect([...xml.matchAll(/<events([^>]*)>/g)].map(([, type]) => type)).toEqual([
      '',
      ' xsi:type="Click"',
      ' xsi:type="Key"',
    ]);
    expect(xml).toContain('<last><failed>');
    expect(errorOf(() => model.serializeLog({ events: [{ at: 1, button: 'left' }] })).code).toBe('missing-element');
  });
});

describe('the contract of index.ts', () => {
  const CAT = '<Cat><lives>3</lives></Cat>';

  it('has the functions of documents and of types', () => {
    const document = model.parseDocument(CAT);
    expect([document.kind, document.value.constructor]).toEqual(['Cat', Cat]);
    expect(model.serializeDocument(document, { declaration: false })).toBe(CAT);
    const cat = model.Acme.Art.parseAs('<x><lives>3</lives></x>', model.readCat);
    expect(model.serializeAs(cat, model.writeCat, { root: { name: 'Cat' }, declaration: false })).toBe(CAT);
    expect(errorOf(() => model.parseDog(CAT))).toBeInstanceOf(model.XmlError);
    expect(Object.keys(model).filter((name) => name.includes('Data'))).toEqual([]);
  });

  it('keeps unknown content on the instance, and writes it back', () => {
    const xml = '<Cat age="2"><lives>3</lives><toy>ball</toy></Cat>';
    expect(model.serializeCat(model.parseCat(xml, { unknown: 'keep' }), { declaration: false })).toBe(xml);
  });

  it('streams instances in and out', async () => {
    const drawing = new Drawing();
    const chunks = model.streamDocument({ kind: 'Drawing', value: drawing }, drawing.shapes, [new Ring(2, 'm')]);
    const found = [];
    for await (const shape of model.streamElements(chunks, 'shapes', model.readShape)) found.push(shape);
    expect(found).toStrictEqual([new Ring(2, 'm')]);
  });
});
