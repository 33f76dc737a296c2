import { describe, expect, it } from 'vitest';
import { errorOf, typeErrors } from '../../support/index.js';
import { compileModel, roundTripper } from './support.js';

const model = await compileModel(`
  export type Size = 'small' | 'large' | 'medium';
  type Id = string & { readonly brand: 'id' };
  export const Mode = { on: 'ON', off: 'OFF' } as const;
  export type Mode = (typeof Mode)[keyof typeof Mode];

  export interface Scalars { text: string; real: number; flag: boolean; big: bigint; at: Date; bytes: Uint8Array }
  export interface Typed {
    /** @xmlDataType int */ count: number;
    /** @xmlDataType decimal */ price: number;
    /** @xmlDataType xs:date */ day: Date;
    /** @xmlDataType hexBinary */ hash: Uint8Array<ArrayBuffer>;
    /** @xmlDataType long */ ids: bigint[];
  }
  export interface Gaps {
    optional?: string;
    either: string | undefined;
    nullable: number | null;
    both?: Point | null;
    /** @xmlAttribute */ note: string | null;
    tagged: Tagged | null;
  }
  export interface Point { x: number }
  export interface Tagged { /** @xmlAttribute */ id: Id }
  export interface Literals { size?: Size; mode: Mode; level: 1 | 2; mixed: 'auto' | 0 | true; loose: number | string | boolean; width: 'auto' | number }
  export interface Lists {
    plain: string[];
    optional?: readonly Point[];
    /** @xmlArray */ wrapped: number[];
    /** @xmlArray all @xmlArrayItem one */ named?: Point[];
    nullable: Size[] | null;
    holes: (string | null)[];
    grid: number[][];
    set: Set<string>;
    maybeSet?: ReadonlySet<number>;
    /** @xmlAttribute */ words?: string[];
  }
  export interface Maps {
    map: Map<number, Point>;
    /** @xmlArrayItem pair */ record: Record<string, string[]>;
    numbered?: Record<number, boolean | undefined>;
    fixed?: Record<'a' | 'b', number>;
    nested?: ReadonlyMap<Point, { [key: string]: Date | null }>;
  }
  export interface Money { /** @xmlAttribute */ currency: string; /** @xmlText */ amount: number }
  export interface Label { /** @xmlAttribute xml:lang */ lang?: string; /** @xmlText */ text?: string }
  interface Page<T> { items: T[]; next?: Page<T> }
  export interface Shapes {
    inline: { a: string; deep?: { b: Id } };
    page: Page<Point>;
    picked: Readonly<Partial<Pick<Scalars, 'text'>>>;
    joined: Point & { y: number };
    'data-id': \`id-\${number}\`;
    constructor: string;
  }
  export type Json = string | number | Json[] | { [key: string]: Json };
  export interface Setting { json: Json }
  /** @xmlRoot points @xmlArrayItem point */
  export type Points = Point[];
  export interface Empty {}
  export interface Tree { children: Tree[] }
`);
const roundTrip = await roundTripper(model);
const LISTS = { plain: [], wrapped: [], nullable: null, holes: [], grid: [], set: new Set() };

describe('the values of TypeScript types', () => {
  it('gives code that passes the strictest type check', async () => {
    const usage = `
      import { parseLists, type Point } from './generated/index.js';
      export const first: Point | undefined = parseLists('').named?.[0];
      // @ts-expect-error
      export const wrong: number = parseLists('').plain;`;
    expect(await typeErrors(model.outDir, usage)).toEqual([]);
  }, 120_000);

  it('maps primitives, Date, bigint and Uint8Array', () => {
    const value = { text: 'a<b', real: 1.5, flag: true, big: 2n ** 70n, at: new Date(0), bytes: Uint8Array.of(1, 2) };
    expect(roundTrip('Scalars', value)).toBe(
      '<Scalars><text>a&lt;b</text><real>1.5</real><flag>true</flag><big>1180591620717411303424</big><at>1970-01-01T00:00:00Z</at><bytes>AQI=</bytes></Scalars>',
    );
  });

  it('takes another built-in type from @xmlDataType', () => {
    const value = { count: 3, price: 1e-7, day: new Date('2024-02-29'), hash: Uint8Array.of(171), ids: [7n] };
    expect(roundTrip('Typed', value)).toBe(
      '<Typed><count>3</count><price>0.0000001</price><day>2024-02-29</day><hash>AB</hash><ids>7</ids></Typed>',
    );
    expect(errorOf(() => model.serializeTyped({ ...value, count: 0.5 })).path).toBe('/Typed/count');
  });

  it('leaves undefined out, and writes null as nil where nil is valid', () => {
    expect(roundTrip('Gaps', { either: undefined, nullable: null, both: null, note: null, tagged: null })).toBe(
      '<Gaps><nullable xsi:nil="true"/><both xsi:nil="true"/></Gaps>',
    );
    roundTrip('Gaps', { optional: '', either: 'e', nullable: 0, both: { x: 1 }, note: 'n', tagged: { id: 'i' } });
    expect(errorOf(() => model.parseGaps('<Gaps/>')).code).toBe('missing-element');
  });

  it('maps unions of literals and of primitives', () => {
    const value = { size: 'large', mode: 'ON', level: 2, mixed: true, loose: 1, width: 'auto' };
    roundTrip('Literals', value);
    roundTrip('Literals', { ...value, mixed: 0, loose: 'one', width: 3 });
    expect(errorOf(() => model.serializeLiterals({ ...value, size: 'huge' })).code).toBe('not-in-enumeration');
    expect(model.xsd).toMatch(/name="Size">[^]*?"small"\/>\s*<[^>]*"large"\/>\s*<[^>]*"medium"/);
    expect(model.xsd).toContain('<xs:element name="size" type="Size" minOccurs="0"/>');
  });

  it('repeats the element of an array, or wraps it', () => {
    expect(roundTrip('Lists', LISTS)).toBe('<Lists><wrapped/><nullable xsi:nil="true"/></Lists>');
    const full = {
      plain: ['a', 'b'],
      optional: [{ x: 1 }],
      wrapped: [1],
      named: [{ x: 2 }],
      nullable: ['small'],
      holes: [null],
      grid: [[1], []],
      set: new Set(['s']),
      maybeSet: new Set([4]),
      words: ['v', 'w'],
    };
    expect(roundTrip('Lists', full)).toBe(
      '<Lists words="v w"><plain>a</plain><plain>b</plain><optional><x>1</x></optional><wrapped><double>1</double></wrapped>' +
        '<all><one><x>2</x></one></all><nullable><Size>small</Size></nullable><holes xsi:nil="true"/>' +
        '<grid><double>1</double></grid><grid/><set>s</set><maybeSet>4</maybeSet></Lists>',
    );
    expect(roundTrip('Points', [{ x: 1 }])).toBe('<points><point><x>1</x></point></points>');
  });

  it('writes a Map and a Record as entries', () => {
    expect(roundTrip('Maps', { map: new Map([[1, { x: 2 }]]), record: { 'a b': ['c'] } })).toBe(
      '<Maps><map><entry><key>1</key><value><x>2</x></value></entry></map><record><pair><key>a b</key><value>c</value></pair></record></Maps>',
    );
    const nested = new Map([[{ x: 1 }, { never: null }]]);
    roundTrip('Maps', { map: new Map(), record: {}, numbered: { 7: true }, fixed: { a: 1, b: 2 }, nested });
  });

  it('keeps a key such as __proto__ as data, and refuses a repeated one', () => {
    const xml = (...keys) =>
      `<Maps><map/><record>${keys.map((key) => `<pair><key>${key}</key></pair>`).join('')}</record></Maps>`;
    const { record } = model.parseMaps(xml('__proto__'));
    expect([Object.keys(record), Object.getPrototypeOf(record)]).toEqual([['__proto__'], Object.prototype]);
    expect(errorOf(() => model.parseMaps(xml('k', 'k')))).toMatchObject({
      code: 'duplicate-key',
      path: '/Maps/record',
    });
  });

  it('puts a member in the text', () => {
    expect(roundTrip('Money', { currency: 'EUR', amount: 2 })).toBe('<Money currency="EUR">2</Money>');
    expect(roundTrip('Label', { lang: 'de', text: 'ja' })).toBe('<Label xml:lang="de">ja</Label>');
    expect(roundTrip('Label', {})).toBe('<Label/>');
  });

  it('maps inline, generic, mapped, branded and recursive types', () => {
    const page = { items: [{ x: 1 }], next: { items: [] } };
    const rest = { picked: { text: 't' }, joined: { x: 1, y: 2 }, 'data-id': 'id-1', constructor: 'c' };
    const value = { inline: { a: 'a', deep: { b: 'b' } }, page, ...rest };
    expect(model.parseShapes(model.serializeShapes(value))).toEqual(value);
    expect(model.xsd).toContain('<xs:element name="page" type="PageOfPoint"/>');
    roundTrip('Setting', { json: { list: [1, 'two', [], { three: 3 }] } });
    expect(roundTrip('Empty', {})).toBe('<Empty/>');
  });

  it.each([
    ['Lists', { ...LISTS, set: ['a'] }, '/Lists', 'Found an array, expected a Set'],
    ['Lists', { ...LISTS, named: [null] }, '/Lists/all/one', 'Found null, expected an object'],
    ['Maps', { map: {}, record: {} }, '/Maps/map', 'Found an object, expected a Map'],
    ['Maps', { map: new Map(), record: new Map() }, '/Maps/record', 'Found an object, expected a plain object'],
  ])('refuses a wrong value in %s at its path', (root, value, path, reason) => {
    expect(errorOf(() => model[`serialize${root}`](value))).toMatchObject({ name: 'XmlError', path, reason });
  });

  it('reports an object that contains itself', () => {
    const tree = { children: [] };
    tree.children.push(tree);
    expect(errorOf(() => model.serializeTree(tree)).code).toBe('circular-reference');
  });
});
