/** The whole tree as data for the page. What a type holds is listed once, however many elements have that type. */
import path from 'node:path';
import { RESERVED_WORDS } from '../../bind/identifiers.js';
import type { Binding, TsType } from '../../bind/model.js';
import { remember, unique } from '../../common/collections.js';
import { camelCase } from '../../common/names.js';
import { facetsOf } from '../../schema/facets.js';
import type { ElementDeclaration, Schema, SimpleType, TypeDefinition } from '../../schema/model.js';
import type { Labels } from './labels.js';
import { globalElementsOf } from './overview.js';
import { groupBranch, Trees, type Branch } from './tree.js';
import type { Access, Fact, Outline, OutlineNode, TypeNotes } from './viewer/model.js';

const PARTICLES = ['element', 'anyElement', 'sequence', 'choice', 'all'];

function valueTypeOf(type: TypeDefinition): SimpleType | undefined {
  return type.kind === 'simple' ? type : type.content.kind === 'simple' ? type.content.type : undefined;
}

function factsOfValue(type: SimpleType, labels: Labels): Fact[] {
  const { root, single, patterns } = facetsOf(type);
  const facts = [...single.values()].map(({ name, text }): Fact => [name, text]);
  for (const alternatives of patterns) facts.push(['pattern', alternatives.map(({ text }) => text).join('|')]);
  for (const member of root.members ?? []) facts.push(['union member', labels.xsdType(member)]);
  const ofItem = root.item ? factsOfValue(root.item, labels) : [];
  return [...facts, ...ofItem.map(([name, text]): Fact => [`item ${name}`, text])];
}

/** Those of a list's items and of a union's members too. */
function enumeratedValuesOf(type: SimpleType): Fact[] {
  const { root, enumeration } = facetsOf(type);
  if (enumeration) return enumeration.map(({ text, documentation = '' }) => [text, documentation]);
  return (root.item ? [root.item] : (root.members ?? [])).flatMap(enumeratedValuesOf);
}

function notesOn(type: TypeDefinition, labels: Labels): TypeNotes {
  const value = valueTypeOf(type);
  const facts = value ? factsOfValue(value, labels) : [];
  if (type.kind === 'complex' && type.isAbstract) facts.push(['abstract', 'true']);
  return {
    documentation: type.documentation ?? '',
    facts: [...facts, ...type.assertions.map(({ text }): Fact => ['assert', text])],
    values: value ? enumeratedValuesOf(value) : [],
  };
}

function factsOf({ declaration }: Branch): Fact[] {
  const facts: Fact[] = [];
  if (declaration?.preset) facts.push([declaration.preset.isFixed ? 'fixed' : 'default', declaration.preset.text]);
  if (declaration && 'isNillable' in declaration && declaration.isNillable) facts.push(['nillable', 'true']);
  return facts;
}

function membersOf(type: TsType): TsType[] {
  return type.kind === 'union' ? type.members.flatMap(membersOf) : [type];
}

function variableFor(element: string): string {
  const name = camelCase(element);
  return RESERVED_WORDS.includes(name) ? `${name}_` : name;
}

function accessOf({ kind, field, itemKind, element, struct }: Branch): Access {
  const members = (field ? [field.type, ...field.widenings] : element ? [element.type] : []).flatMap(membersOf);
  const present = members.filter((type) => type.kind !== 'keyword' || type.name !== 'null');
  return {
    ...(field && { property: field.name }),
    ...(field?.isArray && { isArray: true }),
    ...(field?.isOptional && { isOptional: true }),
    ...(present.length < members.length && { isNullable: true }),
    ...(itemKind !== undefined && { itemKind }),
    ...(struct && (kind === 'subtype' || present.length > 1) && { cast: struct.id.name }),
  };
}

/** The text tree leaves out the sequence that a type's content is. A diagram draws it. */
function withSequence(branches: Branch[]): Branch[] {
  const particles = branches.filter(({ kind }) => PARTICLES.includes(kind));
  if (particles.length < 2) return branches;
  const start = branches.indexOf(particles[0]!);
  return branches.toSpliced(start, particles.length, {
    ...groupBranch('sequence'),
    count: '1',
    children: () => particles,
  });
}

export function outlineOf(schema: Schema, binding: Binding): Outline {
  const trees = new Trees(binding);
  const types: TypeNotes[] = [];
  const typeIndexes = new Map<TypeDefinition, number>();
  /** A queue, since a chain of types can be deeper than the stack. */
  const parents: Branch[] = [];
  const listIndexes = new Map<unknown, number>();

  const nodeOf = (branch: Branch): OutlineNode => {
    const { kind, xml, count = '', type = '', typeScript = '', declaration, definition, field } = branch;
    const texts = unique([field?.docs.text, declaration?.documentation]);
    // Only classes are sure to hold the same: a set of items is drawn to suit the place that it is in.
    const subject = branch.struct ? branch.subject : branch;
    return {
      kind,
      name: xml.replace(/^\((?:xsi:type )?(.*)\)$/, '$1'),
      count,
      type,
      typeScript,
      namespace: declaration?.name.namespace ?? '',
      documentation: texts.filter((text) => text && text !== definition?.documentation).join('\n\n'),
      facts: factsOf(branch),
      access: accessOf(branch),
      ...(definition && {
        notes: remember(typeIndexes, definition, () => types.push(notesOn(definition, trees.labels)) - 1),
      }),
      ...(branch.children && { children: remember(listIndexes, subject, () => parents.push(branch) - 1) }),
    };
  };
  const rootOf = (element: ElementDeclaration): OutlineNode => {
    const node = nodeOf(trees.root(element));
    return { ...node, access: { ...node.access, variable: variableFor(element.name.local) } };
  };

  const { likely, others } = globalElementsOf(schema);
  const [roots, contained] = [likely.map(rootOf), others.map(rootOf)];
  const lists: OutlineNode[][] = [];
  for (const { kind, children } of parents) {
    const isGroup = kind === 'sequence' || kind === 'choice' || kind === 'all';
    lists.push((isGroup ? children!() : withSequence(children!())).map(nodeOf));
  }
  if (contained.length > 0)
    roots.push({ ...nodeOf({ kind: 'folder', xml: 'Other global elements' }), children: lists.push(contained) - 1 });
  const file = (likely[0] ?? schema.types[0])?.at?.file.path;
  return { title: file === undefined ? 'Schema' : path.basename(file), roots, lists, types };
}
