import { Literal } from './output.js';

/** A name with the prefix that one document gives it, as ready-made markup. */
export class Spelling {
  /** The writer for which the prefix is known to hold. */
  writer = 0;
  readonly prefix: string;
  readonly name: string;
  /** `<name`, or ` name="` for an attribute. */
  readonly start: Literal;
  readonly end: Literal;

  constructor(prefix: string, local: string, isAttribute: boolean) {
    this.prefix = prefix;
    this.name = prefix === '' ? local : `${prefix}:${local}`;
    this.start = new Literal(isAttribute ? ` ${this.name}="` : `<${this.name}`);
    this.end = new Literal(isAttribute ? '"' : `</${this.name}>`);
  }
}
