/** Names the methods of a client. */
import { groupBy } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { isIdentifier, Scope } from '../../common/names.js';
import type { Operation, Port } from '../../input/wsdl/model.js';
import { RESERVED_PROPERTIES, type Naming } from '../identifiers.js';
import type { Overrides } from '../options.js';
import { UNMATCHED } from '../overrides.js';

/** With a method called `then`, a client could not be awaited or returned from an async function. */
const RESERVED_METHODS = [...RESERVED_PROPERTIES, 'then'];

/** What the overrides call each operation: its name, and among overloads also that of its input. */
export function overrideKeysOf(operations: Operation[]): Map<Operation, string> {
  const namesakes = groupBy(operations, ({ name }) => name);
  return new Map(
    operations.map((operation) => {
      const { name, inputName } = operation;
      return [operation, namesakes.get(name)!.length > 1 && inputName ? `${name}/${inputName}` : name];
    }),
  );
}

/** The names that the overrides give. Of overloads that nothing tells apart, the first gets it. */
export function chosenNames(operations: Operation[], overrides: Overrides | undefined): Map<Operation, string> {
  const unused = new Map(Object.entries(overrides?.operations ?? {}));
  const chosen = new Map<Operation, string>();
  for (const [operation, key] of overrideKeysOf(operations)) {
    const name = unused.get(key)?.name;
    if (name !== undefined && unused.delete(key)) chosen.set(operation, name);
  }
  return chosen;
}

/** Where only some operations were read, the others cannot be told from misspelt ones. */
export function checkMethodOverrides(
  ports: Port[],
  { overrides, operations = [] }: { overrides?: Overrides | undefined; operations?: readonly string[] | undefined },
  diagnostics: Diagnostics,
): void {
  const keys = new Set(ports.flatMap(({ binding }) => [...overrideKeysOf(binding.operations).values()]));
  const hint = "Use its name in the WSDL, and for one of several with that name add / and its input's name.";
  for (const key of operations.length === 0 ? Object.keys(overrides?.operations ?? {}) : [])
    if (!keys.has(key)) diagnostics.error(undefined, `The overrides name the operation "${key}", ${UNMATCHED}`, hint);
  for (const { binding } of ports) {
    const scope = new Scope(RESERVED_METHODS);
    for (const [operation, name] of chosenNames(binding.operations, overrides)) {
      if (isIdentifier(name) && scope.claim(name) === name) continue;
      const fault = isIdentifier(name) ? 'taken' : 'no identifier';
      diagnostics.error(undefined, `The overrides rename "${operation.name}" to "${name}", which is ${fault}`);
    }
  }
}

export function nameMethods(
  operations: Operation[],
  naming: Naming,
  overrides: Overrides | undefined,
): Map<Operation, string> {
  const scope = new Scope(RESERVED_METHODS);
  const names = chosenNames(operations, overrides);
  for (const name of names.values()) scope.claim(name);
  // An overload must not take the name that another operation has by right.
  for (const [name, [first]] of groupBy(operations, ({ name }) => name))
    if (!names.has(first!)) names.set(first!, scope.claim(naming.property(name)));
  for (const operation of operations.filter((other) => !names.has(other))) {
    const { name, inputName = name } = operation;
    const own = naming.property(inputName.replace(/Request(\d*)$/, '$1'));
    names.set(operation, scope.claim(...(/\d$/.test(own) ? [] : [own]), naming.property(name)));
  }
  return names;
}
