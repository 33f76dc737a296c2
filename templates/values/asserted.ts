import { Fault, settled, simpleType, type SimpleType } from './simple-type.js';

/** A type with XSD 1.1 assertions. Only a validator has them, and finds them by `name`. */
export function asserted<T>(base: SimpleType<T>, name: string): SimpleType<T> {
  return simpleType<T>(
    '',
    (text, scope) => {
      const value = base.parse(text, scope);
      const failure = value instanceof Fault ? undefined : scope.failedAssertion?.(name, base.atoms(value));
      return failure === undefined
        ? value
        : new Fault('assertion-failed', `a value that meets the assertion ${failure}`, value);
    },
    (value, scope) => base.format(value, scope),
    (value) => base.atoms(value),
    { isPlain: settled(base).isPlain, isIdFree: base.isIdFree },
  );
}
