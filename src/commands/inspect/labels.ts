/** The words for names, types and counts. */
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import type { Binding, Field, TagBinding, TsType } from '../../bind/model.js';
import { remember } from '../../common/collections.js';
import { GeneratedFile } from '../../emit/generated-file.js';
import { declaredTypeOf, printType } from '../../emit/values.js';
import { facetsOf } from '../../schema/facets.js';
import type { QName, SimpleType, TypeDefinition } from '../../schema/model.js';

export function shortened(text: string, width: number): string {
  const characters = [...text.replace(/\s+/g, ' ').trim()];
  return characters.length > width ? `${characters.slice(0, width - 1).join('')}…` : characters.join('');
}

export function describeCount(min: number, max: number): string {
  return min === max ? String(min) : `${min}..${max === Infinity ? '*' : max}`;
}

export class Labels {
  private readonly binding: Binding;
  /** Types are printed by the code that generates them, into a file that is thrown away. */
  private readonly file: GeneratedFile;
  private readonly locals = new Map<TagBinding['module'], Map<string, string>>();

  constructor(binding: Binding) {
    this.binding = binding;
    this.file = new GeneratedFile('index', binding, { outDir: '.' });
  }

  nameOf({ module, name }: TagBinding): QName {
    const locals = remember(this.locals, module, () => new Map([...module.tags].map(([local, id]) => [id, local])));
    return { namespace: module.namespace, local: locals.get(name)! };
  }

  /** With the schema's own prefix, unless it is in the namespace of the inputs. */
  name({ namespace, local }: QName): string {
    if (namespace === XSD_NAMESPACE) return `xs:${local}`;
    const module = this.binding.modules.find((other) => other.namespace === namespace);
    return module?.prefix && module !== this.binding.modules[0] ? `${module.prefix}:${local}` : local;
  }

  xsdType(type: TypeDefinition): string {
    const name = type.name && this.name(type.name);
    if (type.kind === 'complex') return name ?? '(anonymous)';
    if (type.isBuiltin) return name!;
    return name === undefined ? this.values(type) : `${name} (${this.values(type)})`;
  }

  tsType(type: TsType): string {
    return shortened(printType(this.file, type).text.replace(/\bxs\./g, ''), 60);
  }

  property(field: Field): string {
    return `${field.name}${field.isOptional ? '?' : ''}: ${this.tsType(declaredTypeOf(field))}`;
  }

  private values(type: SimpleType): string {
    const { root, enumeration } = facetsOf(type);
    if (enumeration !== undefined) return shortened(enumeration.map(({ text }) => text).join(' | '), 30);
    if (root.isBuiltin) return this.name(root.name!);
    return root.item ? `list of ${this.values(root.item)}` : 'union';
  }
}
