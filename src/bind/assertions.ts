import { remember } from '../common/collections.js';
import { Scope } from '../common/names.js';
import { ancestryOf } from '../schema/builtins.js';
import type { TypeDefinition } from '../schema/model.js';
import type { Validation } from './model.js';

/** Names the assertions of types. Reading passes the name on, and only a validator looks the tests up. */
export class AssertionBinder {
  readonly all: Validation['assertions'] = [];
  private readonly names = new Map<TypeDefinition, string>();
  private readonly scope = new Scope(['__proto__']);

  /** Undefined where the type has no assertions, its own or inherited. */
  nameOf(type: TypeDefinition): string | undefined {
    const owners = ancestryOf(type).filter(({ kind, assertions }) => kind === type.kind && assertions.length > 0);
    const [nearest] = owners;
    return (
      nearest &&
      remember(this.names, nearest, () => {
        const name = this.scope.claim(nearest.name?.local ?? nearest.owner!.name);
        this.all.push({
          name,
          tests: owners.toReversed().flatMap(({ assertions }) => assertions),
          hasContext: type.kind === 'complex',
        });
        return name;
      })
    );
  }
}
