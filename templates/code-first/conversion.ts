/** The step between the user's values and the records of fields that compiled functions read and write. */
import type { Unknown } from '../data.js';
import { describeValue, type IssueCode } from '../errors.js';
import type { Read, Reader } from '../read/reader.js';
import type { Write, Writer } from '../write/writer.js';

interface Data {
  $unknown?: Unknown | undefined;
}

/** Thrown within a conversion, which does not know its place in the document. */
export class Misfit extends Error {
  readonly code: IssueCode;

  constructor(code: IssueCode, message: string) {
    super(message);
    this.code = code;
  }
}

export function misfit(value: unknown, expected: string, code: IssueCode = 'invalid-value'): Misfit {
  return new Misfit(code, `Found ${describeValue(value)}, expected ${expected}`);
}

/** What a constructor or a setter throws becomes an issue. Where reading goes on, the record stands in for the value. */
function convert<D, T>(reader: Reader, start: number, data: D, create: (data: D) => T): T {
  try {
    return create(data);
  } catch (error) {
    if (error instanceof Misfit) reader.report(error.code, error.message, start);
    else
      reader.report(
        'invalid-value',
        `The class refused its values: ${error instanceof Error ? error.message : String(error)}`,
        start,
      );
    return data as unknown as T;
  }
}

/** A class may refuse its values, so even a validator has to make them. */
function readWhole<D>(reader: Reader, read: Read<D>): D {
  reader.keepsValues = true;
  return read(reader);
}

export function readThrough<D, T>(reader: Reader, read: Read<D>, create: (data: D) => T): T {
  const { start } = reader;
  return convert(reader, start, readWhole(reader, read), create);
}

/** An object also takes along what reading kept in `$unknown`. */
export function readAsObject<D extends Data, T extends object>(
  reader: Reader,
  read: Read<D>,
  create: (data: D) => T,
): T {
  const { start } = reader;
  const data = readWhole(reader, read);
  const value = convert(reader, start, data, create);
  if (data.$unknown !== undefined) Reflect.set(value, '$unknown', data.$unknown);
  for (const issue of reader.issues) if (issue.target === data) issue.target = value;
  return value;
}

export function writeThrough<T, D>(writer: Writer, value: T, write: Write<D>, flatten: (value: T) => D): void {
  let data: D;
  try {
    data = flatten(value);
  } catch (error) {
    if (!(error instanceof Misfit)) throw error;
    return writer.report(error.code, error.message);
  }
  write(writer, data);
}

export function writeAsObject<T, D extends Data>(
  writer: Writer,
  value: T,
  write: Write<D>,
  flatten: (value: T) => D,
): void {
  if (typeof value !== 'object' || value === null || Array.isArray(value))
    return writer.report('invalid-value', misfit(value, 'an object').message);
  const { $unknown } = value as Data;
  writeThrough(writer, value, write, $unknown === undefined ? flatten : () => ({ ...flatten(value), $unknown }));
}

/** For a type that says more than XML can, such as a branded string or a readonly array. */
export function retyped<T>(value: unknown): T {
  return value as T;
}

/** Sets a member, readonly or not, unless it is absent. Where a constructor has frozen it, what that stored stays. */
export function setMember(target: object, key: string, value: unknown): void {
  if (value !== undefined && !Reflect.set(target, key, value) && !(key in target))
    throw new TypeError(`${key} cannot be added to a frozen object`);
}
