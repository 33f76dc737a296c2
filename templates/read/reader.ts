import { describeSlots, type Slot, type TypeInfo } from '../content/complex-type.js';
import type { Wildcard } from '../content/wildcard.js';
import type { XmlElement } from '../data.js';
import { alternatives } from '../errors.js';
import { listOf } from '../young.js';
import type { SimpleType } from '../values/simple-type.js';
import { END, type Tag } from '../xml/tag.js';
import { ChildCursor } from './child-cursor.js';

/** Reads the open element through its end tag. */
export type Read<T> = (reader: Reader) => T;

/**
 * What compiled read functions call: first for the attributes, then `children` or `value`, then for each child in schema
 * order, then `close`. What only some schemas need is in functions beside this file, which a bundler can leave out.
 */
export class Reader extends ChildCursor {
  /** What a validator adds to those functions. */
  assessWildcard?(wildcard: Wildcard): XmlElement;
  assessAttributes?(wildcard: Wildcard): void;
  assessAnyType?(isNillable: boolean): XmlElement;
  noteNil?(): void;

  /** Ends the attributes, and reads simple content. */
  value<T>(type: TypeInfo, content: SimpleType<T>): T {
    this.enter(type);
    const value = this.readContent(content);
    this.tag = END;
    return value;
  }

  at(tag: Tag): boolean {
    return this.tag === tag || (this.notedDepth > 0 && this.catchUp(tag) && this.tag === tag);
  }

  element<T>(tag: Tag, read: Read<T>): T {
    return this.at(tag) ? this.child(read) : this.missing(tag);
  }

  elements<T>(tag: Tag, read: Read<T>, min = 0, max = Infinity): T[] {
    const values = this.at(tag) ? listOf(this.child(read)) : listOf<T>();
    let count = values.length;
    for (; count > 0 && this.at(tag); count++) {
      if (count === max) this.tooMany(max, tag);
      this.append(values, this.child(read));
    }
    if (count < min) this.missing(tag);
    return values;
  }

  text<T>(tag: Tag, type: SimpleType<T>): T {
    return this.at(tag) ? this.textChild(type) : this.missing(tag);
  }

  texts<T>(tag: Tag, type: SimpleType<T>, min = 0, max = Infinity): T[] {
    const values = this.at(tag) ? listOf(this.textChild(type)) : listOf<T>();
    let count = values.length;
    for (; count > 0 && this.at(tag); count++) {
      if (count === max) this.tooMany(max, tag);
      this.append(values, this.textChild(type));
    }
    if (count < min) this.missing(tag);
    return values;
  }

  /** Reads the child that the reader stands at, and moves on. */
  child<T>(read: Read<T>): T {
    // As `readElement` does, with one call less.
    const value = this.isLenient === true ? this.readInAnyOrder(read) : read(this);
    this.next();
    return value;
  }

  textChild<T>(type: SimpleType<T>): T {
    const value = this.simple(type);
    this.next();
    return value;
  }

  append<T>(values: T[], value: T): void {
    if (this.keepsValues === true) values.push(value);
  }

  tooMany(max: number, ...slots: Slot[]): void {
    this.report('too-many', `Found more than ${max} of ${alternatives(describeSlots(slots))}`, this.start);
  }
}
