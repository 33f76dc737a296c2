/** Lists what SOAP encoding needs to know of the types that an interface's messages reach. */
import type { EncodedType } from '../../../templates/soap/encoded-types.js';
import { ENCODING_NAMESPACES } from '../../../templates/soap/versions.js';
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { groupBy, remember } from '../../common/collections.js';
import { Scope } from '../../common/names.js';
import type { EncodedArrays } from '../../input/wsdl/encoded-arrays.js';
import { ANY_TYPE } from '../../schema/builtins.js';
import type { ComplexType, ElementDeclaration, Particle, QName, TypeDefinition } from '../../schema/model.js';
import type { Binding, ElementContent, Struct } from '../model.js';
import type { BoundPayload, EncodingTable } from './model.js';

export function structOf(content: ElementContent): Struct | undefined {
  if (content.kind === 'wrapper') return structOf(content.wrapper.content);
  return content.kind === 'struct' ? content.struct : undefined;
}

interface Accessor {
  element: ElementDeclaration;
  isRequired: boolean;
}

function accessorsOf(particle: Particle | undefined, isRequired = true): Accessor[] {
  if (particle === undefined) return [];
  const { term, min, max } = particle;
  const isSure = isRequired && min === 1 && max === 1;
  if (term.kind === 'wildcard') return [];
  if (term.kind !== 'element') return term.particles.flatMap((it) => accessorsOf(it, isSure && term.kind !== 'choice'));
  const elements = term.substitutes.length > 0 ? term.substitutes : [term];
  return elements.map((element) => ({ element, isRequired: isSure && elements.length === 1 }));
}

export class EncodingBinder {
  private readonly binding: Binding;
  private readonly arrays: EncodedArrays;
  private readonly types: Map<Struct, ComplexType>;
  private readonly accessors = new Map<ComplexType, Accessor[]>();

  constructor(binding: Binding, arrays: EncodedArrays) {
    this.binding = binding;
    this.arrays = arrays;
    this.types = new Map([...binding.classes].map(([type, struct]) => [struct, type]));
  }

  /** Covers all that encoded payloads reach. Of literal ones that are received, it covers the ways to arrays. */
  tableFor(sent: BoundPayload[], received: BoundPayload[]): Omit<EncodingTable, 'name'> | undefined {
    const payloads = [...sent.filter(({ isEncoded }) => isEncoded), ...received];
    const reachedBy = (isEncoded: boolean): Set<ComplexType> =>
      closureOf(
        payloads.flatMap((it) => (it.isEncoded === isEncoded ? (this.typeOf(it) ?? []) : [])),
        (type) => this.partsOf(type),
      );
    const [encoded, literal] = [reachedBy(true), [...reachedBy(false)]];
    const edges = literal.flatMap((holder) => this.partsOf(holder).map((part) => ({ holder, part })));
    const holders = groupBy(edges, ({ part }) => part);
    const ways = closureOf(
      literal.filter((type) => this.arrays.has(type)),
      (type) => holders.get(type)?.map(({ holder }) => holder) ?? [],
    );
    const listed = new Set([...encoded, ...ways]);
    const described = payloads.filter((it) => it.isEncoded || ways.has(this.typeOf(it)!));
    if (described.length === 0) return undefined;

    const prefixes = new Map([[XSD_NAMESPACE, 'xsd']]);
    const scope = new Scope(['xsd', 'xsi', 'soap', '__proto__']);
    const spell = ({ namespace, local }: QName): string => {
      const own = this.binding.modules.find((module) => module.namespace === namespace)?.prefix;
      const wish = namespace === ENCODING_NAMESPACES['1.1'] ? 'soapenc' : own || 'ns';
      return namespace === '' ? local : `${remember(prefixes, namespace, () => scope.claim(wish))}:${local}`;
    };
    const keyOf = (type: TypeDefinition): string => {
      if (type.name?.namespace) return spell(type.name);
      return type.kind === 'simple' ? keyOf(type.base!) : (this.binding.classes.get(type)?.id.name ?? '');
    };
    const describe = (type: ComplexType): EncodedType => {
      const isArray = this.arrays.has(type);
      const fields = this.accessorsOf(type)
        .filter(({ element }) => isArray || encoded.has(type) || listed.has(element.type as ComplexType))
        .map(
          ({ element, isRequired }) =>
            [spell(element.name), keyOf(element.type) + (isRequired && element.isNillable ? '?' : '')] as const,
        );
      return {
        ...(listed.has(type.base as ComplexType) && { base: keyOf(type.base!) }),
        ...(isArray && { isArray }),
        fields,
      };
    };
    const keys = described.map((payload): [BoundPayload, string] => {
      const type = this.typeOf(payload);
      return [payload, type ? keyOf(type) : payload.type ? spell(payload.type) : ''];
    });
    const types = new Map([...listed].map((type) => [keyOf(type), describe(type)]));
    return { prefixes, types, keys: new Map(keys.map(([{ binding }, key]) => [binding, key])) };
  }

  private typeOf({ binding }: BoundPayload): ComplexType | undefined {
    return this.types.get(structOf(binding.content)!);
  }

  private accessorsOf(type: ComplexType): Accessor[] {
    return remember(this.accessors, type, () =>
      type.content.kind === 'elements' ? accessorsOf(type.content.particle) : [],
    );
  }

  /** The types of its children, and those that may stand in its place. */
  private partsOf(type: ComplexType): ComplexType[] {
    const subtypes = this.binding.classes.get(type)?.subtypes.flatMap((struct) => this.types.get(struct) ?? []) ?? [];
    const children = this.accessorsOf(type).map(({ element }) => element.type);
    return [...children.filter((it): it is ComplexType => it.kind === 'complex' && it !== ANY_TYPE), ...subtypes];
  }
}

function closureOf<T>(starts: T[], next: (item: T) => T[]): Set<T> {
  const found = new Set(starts);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}
