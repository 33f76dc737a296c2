import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from '../../templates/xml/tag.js';
import { remember, sortedBy } from '../common/collections.js';
import { camelCase, namespaceStem, preserved, Scope } from '../common/names.js';
import type { QName, Schema } from '../schema/model.js';
import { RESERVED_WORDS } from './identifiers.js';
import type { Module, TagBinding } from './model.js';
import type { OverrideTable } from './overrides.js';

const USUAL_PREFIXES = new Map([
  [XML_NAMESPACE, 'xml'],
  [XSD_NAMESPACE, 'xsd'],
  [XSI_NAMESPACE, 'xsi'],
]);

/** The runtime's folder, one that tools skip, and those that Windows refuses. */
const RESERVED_FOLDERS = [
  'runtime',
  'node_modules',
  'con',
  'prn',
  'aux',
  'nul',
  ...[...'0123456789'].flatMap((digit) => [`com${digit}`, `lpt${digit}`]),
];

/** One module for each namespace, and the tags in it. */
export class Modules {
  private readonly byNamespace = new Map<string, Module>();
  private readonly tagScopes = new Map<Module, Scope>();
  private readonly prefixes = new Scope(['xmlns', ...USUAL_PREFIXES.values()]);
  private readonly folders = new Scope(RESERVED_FOLDERS);
  private readonly schema: Schema;
  private readonly overrides: OverrideTable;

  constructor(schema: Schema, overrides: OverrideTable) {
    this.schema = schema;
    this.overrides = overrides;
    for (const namespace of schema.namespaces.keys()) {
      const prefix = overrides.prefixOf(namespace);
      if (prefix !== undefined) this.prefixes.claim(prefix);
    }
    const namespaces = sortedBy(schema.namespaces, ([namespace]) => namespace);
    for (const [namespace] of namespaces.sort(([, a], [, b]) => Math.sign(a.distance - b.distance) || 0))
      this.of(namespace);
  }

  get all(): Module[] {
    return [...this.byNamespace.values()];
  }

  /** The module for what belongs to no one namespace. */
  get main(): Module {
    return this.all[0]!;
  }

  of(namespace: string): Module {
    return remember(this.byNamespace, namespace, () => {
      const own = (this.schema.namespaces.get(namespace)?.prefixes ?? []).filter((prefix) => !/^xml/i.test(prefix));
      const prefix =
        namespace === ''
          ? ''
          : (USUAL_PREFIXES.get(namespace) ??
            this.overrides.prefixOf(namespace) ??
            this.prefixes.claim(...own, namespaceStem(namespace).toLowerCase()));
      const isTelling = /^[A-Za-z][\w.-]*\w$/.test(prefix) && !/^(?:tns|ns|s|q)\d*$/.test(prefix);
      const plain = this.schema.namespaces.get('')?.distance === 0 ? 'schema' : 'unqualified';
      const folder =
        this.overrides.folderOf(namespace) ??
        (namespace === '' ? plain : isTelling ? prefix : namespaceStem(namespace));
      return {
        namespace,
        folder: this.folders.claim(folder.toLowerCase().replaceAll('.', '-')),
        alias: '',
        prefix,
        // Under a default namespace, each element in none would need an xmlns="".
        isDefault:
          !this.schema.hasUnqualifiedElements &&
          (this.schema.namespaces.get(namespace)?.isDefault === true || own.length === 0),
        tags: new Map(),
      };
    });
  }

  /** Once the types have their names, since those come first. */
  claimAliases(scope: Scope): void {
    for (const module of this.all.filter(({ alias }) => alias === '')) {
      const wish = module.namespace === '' ? 'tag' : camelCase(module.folder);
      module.alias = scope.claim(wish, `${wish}Ns`);
    }
  }

  tag({ namespace, local }: QName): TagBinding {
    const module = this.of(namespace);
    const scope = remember(
      this.tagScopes,
      module,
      () =>
        new Scope([...RESERVED_WORDS, 'xs', 'declareTag', 'exports', 'require', 'Object', '__proto__', '__esModule']),
    );
    return { module, name: remember(module.tags, local, () => scope.claim(preserved(local))) };
  }
}
