/** What SOAP encoding needs to know of a service's types, beyond their compiled functions. */
import type { QName, XmlAttribute, XmlElement } from '../data.js';
import { XSI_NAMESPACE } from '../xml/tag.js';
import { attributeIn } from './trees.js';

/** Names are written `prefix:local`. A type that has no name in the schema has no prefix. */
export interface EncodedType {
  readonly base?: string;
  /** The type of each child, in schema order. A final `?` says that a child which is left out is nil. */
  readonly fields?: readonly (readonly [name: string, type: string])[];
  /** Set for an array, whose one field is its members. One with no field holds them untyped. */
  readonly isArray?: boolean;
}

export const ANY_TYPE_KEY = 'xsd:anyType';

/** Older toolkits use the namespaces of the drafts. */
export const INSTANCE_NAMESPACES = [
  XSI_NAMESPACE,
  'http://www.w3.org/1999/XMLSchema-instance',
  'http://www.w3.org/2000/10/XMLSchema-instance',
];

export interface EncodedField {
  name: QName;
  type: string;
  isNilByDefault: boolean;
  index: number;
}

export function isNilElement(element: XmlElement): boolean {
  const nil =
    attributeIn(element, 'nil', ...INSTANCE_NAMESPACES) ?? attributeIn(element, 'null', ...INSTANCE_NAMESPACES);
  return nil !== undefined && /^\s*(?:true|1)\s*$/.test(nil.value);
}

/** The name that an attribute's value starts with. */
export function nameInValue({ value, prefixes = {} }: XmlAttribute): QName {
  const [, prefix = '', local] = /^\s*(?:([^:[]*):)?([^\s[]*)/.exec(value)!;
  return { namespace: Object.hasOwn(prefixes, prefix) ? prefixes[prefix]! : '', local: local! };
}

export class EncodedTypes {
  readonly prefixes: Readonly<Record<string, string>>;
  private readonly types: ReadonlyMap<string, EncodedType>;
  private readonly fields = new Map<string, Map<string, EncodedField>>();
  private readonly keysByLocal = new Map<string, string[]>();

  constructor(prefixes: Record<string, string>, types: Record<string, EncodedType>) {
    this.prefixes = prefixes;
    this.types = new Map(Object.entries(types));
    for (const key of this.types.keys()) {
      const { local } = this.nameOf(key);
      if (key.includes(':')) this.keysByLocal.set(local, [...(this.keysByLocal.get(local) ?? []), key]);
    }
  }

  get(key: string): EncodedType | undefined {
    return this.types.get(key);
  }

  nameOf(key: string): QName {
    return nameInValue({ namespace: '', local: '', value: key, prefixes: this.prefixes });
  }

  /** By local name, as toolkits differ on whether to qualify them. */
  fieldsOf(key: string): ReadonlyMap<string, EncodedField> {
    let fields = this.fields.get(key);
    if (fields !== undefined) return fields;
    this.fields.set(key, (fields = new Map<string, EncodedField>()));
    for (const [written, type] of this.get(key)?.fields ?? []) {
      const name = this.nameOf(written);
      fields.set(name.local, {
        name,
        type: type.replace('?', ''),
        isNilByDefault: type.endsWith('?'),
        index: fields.size,
      });
    }
    return fields;
  }

  /** The type that `name` stands for, where that is `base` or derives from it. The namespace only decides ties. */
  subtype(name: QName, base: string): string | undefined {
    const derives = (key: string | undefined): boolean =>
      key === base || (key !== undefined && derives(this.get(key)?.base));
    const keys = this.keysByLocal.get(name.local)?.filter(derives) ?? [];
    return keys.find((key) => this.nameOf(key).namespace === name.namespace) ?? keys[0];
  }

  /** An attribute whose value starts with a name from the table. */
  attribute(namespace: string, prefix: string, local: string, value: string): XmlAttribute {
    const prefixes = { [value.slice(0, value.indexOf(':'))]: this.nameOf(value).namespace };
    return { namespace, prefix, local, value, prefixes };
  }
}
