import path from 'node:path';
import { XML_NAMESPACE, XSD_NAMESPACE, type QName } from '../../templates/xml/tag.js';
import { remember } from '../common/collections.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { printMarkup, XML_DECLARATION, type Markup } from '../common/markup.js';
import { namespaceStem, Scope } from '../common/names.js';
import { parseXml, type XmlNode } from '../load/xml-file.js';

export function xs(local: string, attributes: Markup['attributes'] = {}, content: Markup[] = []): Markup {
  return { name: `xs:${local}`, attributes, content };
}

export interface MadeSchemas {
  /** Text by file name, to be saved beside the code. */
  files: Map<string, string>;
  schemas: XmlNode[];
}

/** Reads printed schemas back, as any other is read. `folder` must not exist, or an import could find a stale copy. */
export function parseMade(files: Map<string, string>, folder: string, diagnostics: Diagnostics): MadeSchemas {
  return {
    files,
    schemas: [...files].flatMap(([name, text]) => parseXml(path.join(folder, name), text, diagnostics) ?? []),
  };
}

/** The order of a file's declarations. */
const KINDS = ['xs:element', 'xs:attribute', 'xs:complexType', 'xs:simpleType'];

/** The declarations of a schema that is made from other input, in one file for each namespace. */
export class SchemaFiles {
  private readonly main: string;
  private readonly prefixes = new Map<string, string>();
  private readonly defaults = new Set<string>();
  private readonly files = new Map<string, { declarations: Markup[]; imports: Set<string> }>();

  /** `written` has the prefixes that the input gave to each namespace. */
  constructor(main: string, written: ReadonlyMap<string, ReadonlySet<string>>) {
    this.main = main;
    const scope = new Scope(['xs', 'xsi', 'xml', 'xmlns']);
    for (const namespace of [main, ...[...written.keys()].sort()]) {
      const own = [...written.get(namespace)!].sort();
      const wishes = [...own, namespaceStem(namespace).toLowerCase()].filter((prefix) => !/^(?:xml|$)/i.test(prefix));
      remember(this.prefixes, namespace, () =>
        namespace === '' ? '' : namespace === XML_NAMESPACE ? 'xml' : scope.claim(...wishes, 'ns'),
      );
      // Under a default namespace, nothing could refer to a name that has none.
      if (own.includes('') && !written.has('')) this.defaults.add(namespace);
    }
  }

  add(namespace: string, declaration: Markup): void {
    this.fileOf(namespace).declarations.push(declaration);
  }

  /** How the file of the namespace `from` spells a name. */
  refer({ namespace, local }: QName, from: string): string {
    if (namespace === XSD_NAMESPACE) return `xs:${local}`;
    if (namespace !== from) this.fileOf(from).imports.add(namespace);
    const prefix = this.prefixOf(namespace, from);
    return prefix === '' ? local : `${prefix}:${local}`;
  }

  /** Text by file name. The main file comes first, and imports all others, so that it alone validates any sample. */
  print(mainName: string, comment: string): Map<string, string> {
    const others = [...this.files.keys()].filter((namespace) => namespace !== this.main).sort();
    const { name: stem, ext } = path.parse(mainName);
    const suffixes = new Scope();
    const names = new Map([[this.main, mainName]]);
    for (const namespace of others)
      names.set(
        namespace,
        `${stem}-${suffixes.claim(this.prefixes.get(namespace)!.toLowerCase() || 'unqualified')}${ext}`,
      );

    const texts = [...names].map(([namespace, name]): [string, string] => {
      const { declarations, imports } = this.fileOf(namespace);
      const imported = namespace === this.main ? others : [...imports].sort();
      const schema = xs('schema', this.schemaAttributes(namespace), [
        ...imported.map((other) =>
          xs('import', { namespace: other || undefined, schemaLocation: encodeURIComponent(names.get(other)!) }),
        ),
        ...declarations.toSorted((a, b) => KINDS.indexOf(a.name) - KINDS.indexOf(b.name)),
      ]);
      return [name, `${XML_DECLARATION}\n<!-- ${comment} -->\n${printMarkup(schema)}`];
    });
    return new Map(texts);
  }

  private fileOf(namespace: string): { declarations: Markup[]; imports: Set<string> } {
    return remember(this.files, namespace, () => ({ declarations: [], imports: new Set() }));
  }

  private prefixOf(namespace: string, from: string): string {
    return namespace === from && this.defaults.has(namespace) ? '' : this.prefixes.get(namespace)!;
  }

  private schemaAttributes(namespace: string): Markup['attributes'] {
    const bound = [namespace, ...[...this.fileOf(namespace).imports].sort()];
    const bindings = bound
      .filter((other) => other !== '' && other !== XML_NAMESPACE)
      .map((other) => [['xmlns', this.prefixOf(other, namespace)].filter(Boolean).join(':'), other] as const);
    return {
      'xmlns:xs': XSD_NAMESPACE,
      ...Object.fromEntries(bindings),
      ...(namespace !== '' && { targetNamespace: namespace, elementFormDefault: 'qualified' }),
    };
  }
}
