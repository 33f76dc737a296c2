import { isNcName } from '../../templates/xml/characters.js';
import { XSD_NAMESPACE } from '../../templates/xml/tag.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { isIdentifier } from '../common/names.js';
import { clarkName } from '../load/xml-file.js';
import type { QName, Schema, TypeDefinition } from '../schema/model.js';
import type { ElementOverride, FieldOverride, NamespaceOverride, Overrides, TypeOverride } from './options.js';

/** How the error for an override that applies to nothing ends. */
export const UNMATCHED = 'which the schema does not have';

/** The ways in which an option may name a global component, the most exact first. */
export function spellingsOf(name: QName, schema: Schema): string[] {
  const isBuiltin = name.namespace === XSD_NAMESPACE;
  const prefixes = isBuiltin ? ['xs', 'xsd'] : (schema.namespaces.get(name.namespace)?.prefixes ?? []);
  return [clarkName(name), ...prefixes.map((prefix) => `${prefix}:${name.local}`), ...(isBuiltin ? [] : [name.local])];
}

/** A type's name, or the way to an anonymous one: `/order/item` from a global element, `Item/@code` from a type. */
export function pathOfType({ name, owner }: TypeDefinition): string {
  if (name !== undefined) return name.local;
  const { kind, name: local, parent = '' } = owner!;
  const step = kind === 'element' ? local : kind === 'attribute' ? `@${local}` : `${kind}(${local})`;
  return `${typeof parent === 'string' ? parent && `group(${parent})` : pathOfType(parent)}/${step}`;
}

/** Looks up the user's overrides, and reports those that are invalid or that nothing matched. */
export class OverrideTable {
  private readonly schema: Schema;
  private readonly diagnostics: Diagnostics;
  private readonly namespaces: Map<string, NamespaceOverride>;
  private readonly elements: Map<string, ElementOverride>;
  private readonly types: Map<string, TypeOverride>;
  private readonly adopted = new Map<TypeDefinition, string>();
  private readonly used = new Set<object>();

  constructor(overrides: Overrides | undefined, schema: Schema, diagnostics: Diagnostics) {
    this.schema = schema;
    this.diagnostics = diagnostics;
    this.namespaces = new Map(Object.entries(overrides?.namespaces ?? {}));
    this.types = new Map(Object.entries(overrides?.types ?? {}));
    this.elements = new Map(Object.entries(overrides?.elements ?? {}));
    for (const [key, { name }] of this.elements)
      this.expect(name, (stem) => stem !== '' && isIdentifier(`parse${stem}`), `the name of "${key}"`, 'an identifier');
    for (const [namespace, { module, prefix }] of this.namespaces) {
      this.expect(prefix, (text) => isNcName(text) && !/^xml/i.test(text), `prefix of "${namespace}"`, 'an XML prefix');
      this.expect(
        module,
        (text) => /^[\p{L}\d][\p{L}\d_-]*$/u.test(text),
        `module of "${namespace}"`,
        'a folder name of letters, digits, - and _',
      );
      if (!schema.namespaces.has(namespace) && namespace !== '') this.reportUnmatched(`the namespace "${namespace}"`);
    }
    for (const [key, { name, fields = {}, convert }] of this.types) {
      for (const identifier of [
        name,
        convert?.type,
        convert?.parse,
        convert?.format,
        ...Object.values(fields).map((field) => field.name),
      ]) {
        this.expect(identifier, isIdentifier, `a name in "${key}"`, 'an identifier');
      }
      for (const former of Object.values(fields).flatMap((field) => field.formerNames ?? [])) {
        this.expect(former, isNcName, `a former name in "${key}"`, 'an XML name without a prefix');
      }
    }
    diagnostics.throwIfFailed();
  }

  folderOf(namespace: string): string | undefined {
    return this.namespaces.get(namespace)?.module;
  }

  prefixOf(namespace: string): string | undefined {
    return this.namespaces.get(namespace)?.prefix;
  }

  ofElement(name: QName): ElementOverride | undefined {
    if (this.elements.size === 0) return undefined;
    const override = spellingsOf(name, this.schema)
      .map((key) => this.elements.get(key))
      .find(Boolean);
    if (override !== undefined) this.used.add(override);
    return override;
  }

  /** What the overrides call a type, or would. */
  keyOf(type: TypeDefinition): string {
    const keys = this.keysOf(type);
    return (
      this.adopted.get(type) ??
      keys.find((key) => this.types.has(key)) ??
      keys[type.namespace === '' ? keys.length - 1 : 0]!
    );
  }

  /** Ties an anonymous type to the override under the name that it would be given. */
  adopt(type: TypeDefinition, defaultName: string): void {
    const override = type.name === undefined ? this.types.get(defaultName) : undefined;
    if (override !== undefined && !this.used.has(override)) this.adopted.set(type, defaultName);
  }

  ofType(type: TypeDefinition): TypeOverride | undefined {
    if (this.types.size === 0) return undefined;
    const override = this.types.get(this.keyOf(type));
    if (override !== undefined) this.used.add(override);
    return override;
  }

  /** `mark` is `@` for an attribute. */
  ofField(type: TypeDefinition, { namespace, local }: QName, mark = ''): FieldOverride {
    const fields = this.ofType(type)?.fields;
    const key = fields && [`${mark}{${namespace}}${local}`, mark + local].find((one) => Object.hasOwn(fields, one));
    if (fields === undefined || key === undefined) return {};
    this.used.add(fields[key]!);
    return fields[key]!;
  }

  /** Where only a part of the schema was bound, fields of the rest cannot be told from misspelt ones. */
  reportUnused(isWholeSchema: boolean): void {
    for (const [key, override] of this.elements)
      if (!this.used.has(override)) this.reportUnmatched(`the root element "${key}"`);
    for (const [key, override] of this.types) {
      if (!this.used.has(override)) this.reportUnmatched(`the type "${key}"`);
      else if (isWholeSchema) {
        const unused = Object.entries(override.fields ?? {}).filter(([, field]) => !this.used.has(field));
        for (const [field] of unused) this.reportUnmatched(`the field "${field}" of "${key}"`);
      }
    }
  }

  private keysOf(type: TypeDefinition): string[] {
    if (type.name === undefined && type.owner === undefined) return [];
    return spellingsOf(type.name ?? { namespace: type.namespace, local: pathOfType(type) }, this.schema);
  }

  private expect(text: string | undefined, isValid: (text: string) => boolean, what: string, expected: string): void {
    if (text === undefined || (typeof text === 'string' && isValid(text))) return;
    this.diagnostics.error(undefined, `The overrides give ${JSON.stringify(text)} as ${what}, expected ${expected}`);
  }

  reportUnmatched(what: string): void {
    const hint =
      'Use XML names: a field is its element, or @ and its attribute, in the type that declares it, and has a property of its own.';
    this.diagnostics.error(undefined, `The overrides name ${what}, ${UNMATCHED}`, hint);
  }
}
