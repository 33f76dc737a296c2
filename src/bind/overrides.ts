import { isNcName } from '../../templates/xml/characters.js';
import { XSD_NAMESPACE } from '../../templates/xml/tag.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { isIdentifier } from '../common/names.js';
import { clarkName } from '../load/xml-file.js';
import type { QName, Schema, TypeDefinition } from '../schema/model.js';
import type { FieldOverride, Overrides, TypeOverride } from './options.js';

/** How the error for an override that applies to nothing ends. */
export const UNMATCHED = 'which the schema does not have';

/** The ways in which an option may name a global component, the most exact first. */
export function spellingsOf(name: QName, schema: Schema): string[] {
  const isBuiltin = name.namespace === XSD_NAMESPACE;
  const prefixes = isBuiltin ? ['xs', 'xsd'] : (schema.namespaces.get(name.namespace)?.prefixes ?? []);
  return [clarkName(name), ...prefixes.map((prefix) => `${prefix}:${name.local}`), ...(isBuiltin ? [] : [name.local])];
}

/** Looks up the user's overrides, and reports those that are invalid or that nothing matched. */
export class OverrideTable {
  private readonly schema: Schema;
  private readonly diagnostics: Diagnostics;
  private readonly namespaces: Map<string, { module?: string | undefined }>;
  private readonly types: Map<string, TypeOverride>;
  private readonly anonymous = new Map<TypeDefinition, TypeOverride>();
  private readonly used = new Set<object>();

  constructor(overrides: Overrides | undefined, schema: Schema, diagnostics: Diagnostics) {
    this.schema = schema;
    this.diagnostics = diagnostics;
    this.namespaces = new Map(Object.entries(overrides?.namespaces ?? {}));
    this.types = new Map(Object.entries(overrides?.types ?? {}));
    for (const [namespace, { module }] of this.namespaces) {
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

  /** Ties an anonymous type to the override under the name that it would be given. */
  adopt(type: TypeDefinition, defaultName: string): void {
    const override = type.name === undefined ? this.types.get(defaultName) : undefined;
    if (override !== undefined && !this.used.has(override)) this.anonymous.set(type, override);
  }

  ofType(type: TypeDefinition): TypeOverride | undefined {
    if (this.types.size === 0) return undefined;
    const override = type.name
      ? spellingsOf(type.name, this.schema)
          .map((key) => this.types.get(key))
          .find(Boolean)
      : this.anonymous.get(type);
    if (override !== undefined) this.used.add(override);
    return override;
  }

  /** `key` is an element's local name, or `@` and an attribute's. */
  ofField(type: TypeDefinition, key: string): FieldOverride {
    const fields = this.ofType(type)?.fields ?? {};
    if (!Object.hasOwn(fields, key)) return {};
    this.used.add(fields[key]!);
    return fields[key]!;
  }

  /** Where only a part of the schema was bound, fields of the rest cannot be told from misspelt ones. */
  reportUnused(isWholeSchema: boolean): void {
    for (const [key, override] of this.types) {
      if (!this.used.has(override)) this.reportUnmatched(`the type "${key}"`);
      else if (isWholeSchema) {
        const unused = Object.entries(override.fields ?? {}).filter(([, field]) => !this.used.has(field));
        for (const [field] of unused) this.reportUnmatched(`the field "${field}" of "${key}"`);
      }
    }
  }

  private expect(text: string | undefined, isValid: (text: string) => boolean, what: string, expected: string): void {
    if (text === undefined || (typeof text === 'string' && isValid(text))) return;
    this.diagnostics.error(undefined, `The overrides give ${JSON.stringify(text)} as ${what}, expected ${expected}`);
  }

  private reportUnmatched(what: string): void {
    const hint =
      'Use XML names: a field is its element, or @ and its attribute, in the type that declares it, and has a property of its own.';
    this.diagnostics.error(undefined, `The overrides name ${what}, ${UNMATCHED}`, hint);
  }
}
