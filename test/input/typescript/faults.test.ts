import { describe, expect, it } from 'vitest';
import { faultsOf } from './support.js';

/** Each line with a comment at its end must get one error, which holds that comment. */
async function expectFaults(source, options) {
  const wanted = source.split('\n').flatMap((line, i) => {
    const [, text] = line.split(' // ');
    return text ? [expect.stringMatching(new RegExp(`^${i + 1}: .*${text}`))] : [];
  });
  expect(await faultsOf(source, options)).toEqual(wanted);
}

describe('a model that cannot be mapped', { timeout: 60_000 }, () => {
  it('has an error at the line of each such member', () =>
    expectFaults(`
      import type { Lost } from './nowhere.js';
      class Secret { a = 1 }
      type Loop = Loop[];
      interface Grow<T> { next?: Grow<T[]> } // grows without end
      export enum Computed { A = 'a'.length, B = 2 } // computed member
      export class Failure extends Error {} // its type extends Error
      export class A {
        callback: () => void = () => {}; // A.callback cannot be mapped to XML: it holds a function
        anything: any; // it holds the type any
        mystery: unknown; // it holds the type unknown
        symbol!: symbol; // it holds the type symbol
        promise!: Promise<string>; // it holds the type Promise<string>
        pair!: [string, number]; // it holds a tuple
        lost!: Lost; // the type Lost is not known
        secret!: Secret; // exports the class Secret
        holes!: (string | undefined)[]; // its items may be undefined
        loop!: Loop; // contains itself
        grow!: Grow<string>;
        nothing = null; // holds no value
        $price = 1; // not an XML name
        open!: { [key: string]: string; a: string }; // index signature
        lists!: string[] | number[]; // look alike
        same!: 1 | '1'; // written as "1"
        /** @xmlElement */ #hidden = 1; // cannot reach it
        /** @xmlElement */ get computed() { return 1; } // no setter
      }
      export interface B { run(): void } // it is a method
    `));

  it('has an error at each tag that does not fit', () =>
    expectFaults(`
      export interface A {
        /** @xmlAtribute */ a: string; // Found the tag @xmlAtribute, expected
        /** @xmlRoot */ b: string; // belongs on the type
        /** @xmlElement two words */ c: string; // expected "@xmlElement \\[name\\]"
        /** @xmlElement 1st */ d: string; // not an XML name
        /** @xmlElement @xmlAttribute */ e: string; // both @xmlElement and @xmlAttribute
        /** @xmlAttribute */ f: A; // holds only a simple value
        /** @xmlArray */ g: string; // is for an array
        /** @xmlDataType int */ h: string; // cannot hold the type int
        /** @xmlDataType int */ i: A; // is for a plain value
        /** @xmlText */ j?: number; // only text that is a string
      }
      export class Base { x = ''; list: string[] = [] }
      export class Derived extends Base {
        /** @xmlIgnore */ x = ''; // cannot leave out
        /** @xmlArray */ list: string[] = []; // not its content
      }
    `));

  it('has an error where XML Schema could not say it', () =>
    expectFaults(
      `
      export interface A {
        a: string;
        /** @xmlElement a */ b: string; // A.b and A.a are both the element a
        items: (Keyed | null)[]; // An item cannot be null
      }
      export interface Keyed { /** @xmlAttribute */ id: string }
      export interface Texted extends Keyed { /** @xmlText */ text: string } // no subtype add text
      export interface Mixed {
        /** @xmlText */ text: string;
        child: string; // beside the text
      }
      /** @xmlRoot A */ export interface C {}
      /** @xmlType Keyed @xmlRoot d */ export interface D {} // Two types are called Keyed
    `.replace('export interface A {', '$& // Two different types claim the global element A'),
    ));

  it('has an error at a constructor that reading needs and cannot call', () =>
    expectFaults(`
      export class A {
        #state = 1;
        constructor(connection: WeakMap<object, string>) {} // reading cannot make an instance
      }
    `));

  it('reports syntax errors, unknown types, empty modules and options for schemas', async () => {
    expect(await faultsOf('export class A {\n a: = 1 }')).toEqual(['2: Type expected']);
    expect(await faultsOf('export class A {}', { types: ['B'] })).toEqual(['0: No input exports a type "B"']);
    expect(await faultsOf('export const a = 1;')).toEqual([expect.stringContaining('exports no class')]);
    expect(await faultsOf('export class A {}', { json: true })).toEqual([
      expect.stringContaining('"json" is for schemas'),
    ]);
  });
});
