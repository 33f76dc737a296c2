/** Lists what each name that user code may rely on stands for, so that a later run can tell where that has changed. */
import { clarkName } from '../load/xml-file.js';
import type { QName, TypeDefinition } from '../schema/model.js';
import type { BindContext } from './context.js';
import { roleOf } from './fields.js';
import { pathOfType } from './overrides.js';
import type { Binding, Field } from './model.js';
import { leavesOfTerm } from './ts-types.js';

export interface Meaning {
  name: string;
  /** What it stands for, such as `@id`, and the namespace that this is in. */
  local: string;
  namespace: string;
  /** The keys, within the option `overrides`, under which this name can be chosen, if it can. */
  override?: string[];
  /** Whether the user has done that. */
  isChosen?: boolean;
}

/** Names that are unique among themselves. `label` shows one as user code has it, with `*` for the name. */
export interface NameGroup {
  label: string;
  meanings: Meaning[];
  /** Those that are recorded with another group, such as inherited fields. */
  inherited?: Meaning[];
}

function xmlNameOf(field: Field): { mark: string; name: QName } | undefined {
  const role = roleOf(field);
  if (role.kind === 'element') return { mark: '', name: role.element.name };
  if (role.kind === 'attribute') return { mark: '@', name: role.name };
  return role.kind === 'items' && role.head ? { mark: '', name: role.head } : undefined;
}

/** For a field with no XML name of its own, something like a path to its content. A group goes by its first element. */
function contentOf(field: Field): QName {
  const role = roleOf(field);
  if (!('leaves' in role)) return { local: role.kind === 'value' ? 'text()' : '@*', namespace: '' };
  if (role.kind === 'content') return { local: 'node()', namespace: '' };
  const first = role.leaves[0];
  const { only = [], except = [] } = first?.kind === 'wildcard' ? first.wildcard : {};
  const { local, namespace } =
    first?.kind === 'element'
      ? first.element.name
      : { local: '*', namespace: [...only, ...except.filter(Boolean).map((other) => `not ${other}`)].join(', ') };
  return { local: role.kind === 'any' ? local : `(${local}, …)`, namespace };
}

export function listMeanings(
  context: BindContext,
  { roots, sets, documents }: Pick<Binding, 'roots' | 'sets' | 'documents'>,
): NameGroup[] {
  const { typeNames, overrides, structs, simples, modules } = context;
  const types = [...typeNames].filter(([type]) =>
    type.kind === 'simple' ? simples.isBound(type) : structs.find(type),
  );
  const keyOf = (type: TypeDefinition): string[] => ['types', overrides.keyOf(type)];

  function fieldMeanings(fields: Field[]): Meaning[] {
    return fields.map((field) => {
      let first = field;
      while (first.overrides) first = first.overrides;
      const [xml, type] = [xmlNameOf(first), structs.typeOf(first.owner)];
      if (xml === undefined) return { name: field.name, ...contentOf(first) };
      const { mark, name } = xml;
      const isShared = first.owner.fields.some((other) => {
        const namesake = xmlNameOf(other);
        return (
          namesake?.mark === mark && namesake.name.local === name.local && namesake.name.namespace !== name.namespace
        );
      });
      return {
        name: field.name,
        local: mark + name.local,
        namespace: name.namespace,
        override: [
          ...keyOf(type),
          'fields',
          mark + (isShared ? `{${name.namespace}}${name.local}` : name.local),
          'name',
        ],
        isChosen: overrides.ofField(type, name, mark).name !== undefined,
      };
    });
  }

  const kinds = [documents, ...sets].flatMap(({ term }) => leavesOfTerm(term));
  const prefixed = new Set(
    kinds.flatMap((leaf) => (leaf.kind === 'member' && leaf.itemKind.includes(':') ? [leaf.element.tag.module] : [])),
  );
  return [
    {
      label: 'the type *',
      meanings: types.map(([type, name]) => ({
        name,
        local: pathOfType(type),
        namespace: type.namespace,
        override: [...keyOf(type), 'name'],
        isChosen: overrides.ofType(type)?.name !== undefined,
      })),
    },
    {
      label: 'parse*',
      meanings: roots.map(({ stem, name }) => ({
        name: stem,
        ...name,
        override: ['elements', clarkName(name), 'name'],
        isChosen: overrides.ofElement(name)?.name !== undefined,
      })),
    },
    {
      label: "the kind '*:…'",
      meanings: modules.all
        .filter((module) => prefixed.has(module))
        .map(({ prefix, namespace }) => ({
          name: prefix,
          local: 'elements',
          namespace,
          override: ['namespaces', namespace, 'prefix'],
          isChosen: overrides.prefixOf(namespace) !== undefined,
        })),
    },
    ...structs.structs.map((struct) => {
      const isOwn = (field: Field): boolean => field.owner === struct && field.overrides === undefined;
      const own = struct.fields.filter(isOwn);
      return {
        label: `${struct.id.name}.*`,
        meanings: fieldMeanings(own),
        get inherited() {
          return fieldMeanings(struct.fields.filter((field) => !isOwn(field)));
        },
      };
    }),
    ...[...simples.constants].map(([type, constants]) => ({
      label: `${typeNames.get(type)}.*`,
      meanings: constants.map(({ key, text }) => ({
        name: key,
        local: text,
        namespace: '',
        override: [...keyOf(type), 'keys', text],
        isChosen: Object.hasOwn(overrides.ofType(type)?.keys ?? {}, text),
      })),
    })),
  ].filter(({ meanings }) => meanings.length > 0);
}
