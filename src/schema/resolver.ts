import { describeNamespace, XSD_NAMESPACE } from '../../templates/xml/tag.js';
import { remember } from '../common/collections.js';
import type { Diagnostics } from '../common/diagnostics.js';
import { attributePosition, type XmlNode } from '../load/xml-file.js';
import { readAttributeDeclaration, readAttributes, type AttributeSet } from './attributes.js';
import { ANY_SIMPLE_TYPE, ANY_TYPE, builtin, BUILTINS, VERSION_11_TYPES } from './builtins.js';
import { readComplexType } from './complex-types.js';
import type { DocumentSet } from './documents.js';
import { readGlobalElement } from './elements.js';
import { readNamedGroup } from './groups.js';
import type {
  AttributeDeclaration,
  ElementDeclaration,
  IdentityConstraint,
  ModelGroup,
  Owner,
  QName,
  SimpleType,
  TypeDefinition,
} from './model.js';
import { childOf, nameIn, type Context } from './nodes.js';
import { readSimpleType } from './simple-types.js';
import { derivationSteps } from './substitution.js';
import { SymbolTable, type Definition, type SymbolSpace } from './symbols.js';

interface Components {
  type: TypeDefinition;
  element: ElementDeclaration;
  attribute: AttributeDeclaration;
  group: ModelGroup;
  attributeGroup: AttributeSet;
  notation: true;
}

function builtinNamed(space: SymbolSpace, { namespace, local }: QName): TypeDefinition | undefined {
  if (space !== 'type' || namespace !== XSD_NAMESPACE) return undefined;
  return local === 'anyType' ? ANY_TYPE : BUILTINS.get(local);
}

/** Builds each global component once, on demand, and reports references that lead nowhere or in a circle. */
export class Resolver {
  readonly diagnostics: Diagnostics;
  readonly symbols: SymbolTable;
  readonly set: DocumentSet;
  readonly types: TypeDefinition[] = [];
  /** Global and local. */
  readonly elements: ElementDeclaration[] = [];
  readonly attributes: AttributeDeclaration[] = [];
  readonly constraints: IdentityConstraint[] = [];
  private readonly built = new Map<Definition, Components[SymbolSpace]>();
  private readonly building = new Set<Definition>();
  private readonly postponed: (() => void)[][] = [[], []];

  constructor(set: DocumentSet, diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
    this.set = set;
    this.symbols = new SymbolTable(set, diagnostics);
  }

  /** An element's type may contain the element, so types are attached afterwards. */
  later(step: () => void): void {
    this.postponed[0]!.push(step);
  }

  /** For what needs every element to have been read. */
  last(step: () => void): void {
    this.postponed[1]!.push(step);
  }

  finish(): void {
    for (const steps of this.postponed) for (const step of steps) step();
  }

  isBuilt(definition: Definition): boolean {
    return this.built.has(definition);
  }

  build<S extends SymbolSpace>(definition: Definition & { space: S }): Components[S] {
    return remember(this.built, definition, () => {
      this.building.add(definition);
      const component = this.read(definition);
      this.building.delete(definition);
      return component;
    }) as Components[S];
  }

  /** The component that an attribute of `node` names. `text` is one name, where the attribute lists several. */
  refer<S extends SymbolSpace>(
    space: S,
    node: XmlNode,
    attribute: string,
    context: Context,
    text = node.attributes.get(attribute),
  ): Components[S] | undefined {
    if (text === undefined) return undefined;
    const name = this.nameMeant(space, node, attribute, text, context);
    const builtinType = builtinNamed(space, name);
    if (builtinType !== undefined) {
      if (VERSION_11_TYPES.includes(name.local)) this.set.usesVersion11 = true;
      return builtinType as Components[S];
    }
    const own = context.definition;
    const isSelf =
      own?.original && own.space === space && own.name.local === name.local && own.name.namespace === name.namespace;
    const definition =
      isSelf && (space !== 'type' || attribute === 'base') ? own.original : this.symbols.find(space, name);
    if (definition === undefined) {
      const isUntyped = space === 'type' && attribute !== 'base' && this.set.untyped.has(name.namespace);
      if (!isUntyped) this.reportUnknown(space, node, attribute, text, context);
      if (space !== 'type' || !(isUntyped || this.set.isLenient)) return undefined;
      if (/^(?:element|alternative)$/.test(node.local)) return ANY_TYPE as Components[S];
      return isUntyped || attribute !== 'base' ? (builtin('string') as Components[S]) : undefined;
    }
    if (!this.building.has(definition)) return this.build(definition as Definition & { space: S });
    const [at, fault] = [attributePosition(node, attribute), `The ${space} "${text}" is defined in terms of itself`];
    if (space !== 'attributeGroup') this.diagnostics.error(at, fault, 'Break the circle.');
    else if (!this.set.usesVersion11)
      this.diagnostics.warning(at, `${fault}, so this reference is ignored`, 'Remove it.');
    return undefined;
  }

  /** The type that `node` names in `attribute` or declares inside itself. */
  typeOf(node: XmlNode, attribute: string, owner: Owner, context: Context): TypeDefinition | undefined {
    const inline = childOf(node, 'simpleType', 'complexType');
    if (inline === undefined) return this.refer('type', node, attribute, context);
    const type = this.readType(inline, owner, context);
    const named = this.refer('type', node, attribute, context);
    if (named === undefined) return type;
    const fault = `<${node.local}> has both the attribute ${attribute} and a type of its own`;
    const isVaguer = named === builtin('string') || derivationSteps(type, named) !== undefined;
    if (isVaguer) this.diagnostics.warning(node, `${fault}, which is the one that counts`, 'Remove the attribute.');
    else this.diagnostics.error(node, fault, 'Remove one of them.');
    return type;
  }

  readType(node: XmlNode, owner: Owner | undefined, context: Context): TypeDefinition {
    return node.local === 'simpleType'
      ? readSimpleType(this, node, owner, context)
      : readComplexType(this, node, owner, context);
  }

  /** What stands in for a type that is missing or complex keeps the run going, to find further faults. */
  asSimple(type: TypeDefinition | undefined, node: XmlNode): SimpleType {
    if (
      type?.kind === 'complex' &&
      type.content.kind === 'simple' &&
      (node.local === 'attribute' || type.attributes.length === 0)
    ) {
      const message = `<${node.local}> needs a simple type, so that of the text of "${type.name?.local}" is used`;
      this.diagnostics.warning(node, message, 'Name a simple type.');
      return type.content.type;
    }
    if (type?.kind === 'complex') {
      this.diagnostics.error(
        node,
        `<${node.local}> needs a simple type, but "${type.name?.local}" is complex`,
        'Name a simple type.',
      );
    }
    return type?.kind === 'simple' ? type : ANY_SIMPLE_TYPE;
  }

  /** A name that names nothing may lack its prefix, or be a built-in type in the wrong letter case. */
  private nameMeant(space: SymbolSpace, node: XmlNode, attribute: string, text: string, context: Context): QName {
    const written = nameIn(node, text, context);
    const exists = (name: QName): boolean =>
      (builtinNamed(space, name) ?? this.symbols.find(space, name)) !== undefined;
    if (exists(written) || this.set.incomplete.has(written.namespace)) return written;
    const namespaces = text.includes(':') ? [] : [context.document.namespace, XSD_NAMESPACE];
    const spellings = written.namespace === XSD_NAMESPACE ? [...BUILTINS.keys(), 'anyType'] : [];
    const [meant, ...others] = [
      ...namespaces.map((namespace) => ({ ...written, namespace })),
      ...spellings.flatMap((local) =>
        local.toLowerCase() === written.local.toLowerCase() ? [{ ...written, local }] : [],
      ),
    ].filter(exists);
    if (meant === undefined || others.length > 0) return written;
    const fault = `There is no ${space} "${text}" in ${describeNamespace(written.namespace)}`;
    const hint = meant.local === written.local ? 'Add its prefix.' : 'Correct its letter case.';
    this.diagnostics.warning(
      attributePosition(node, attribute),
      `${fault}, so "${meant.local}" in ${describeNamespace(meant.namespace)} is used`,
      hint,
    );
    return meant;
  }

  private read(definition: Definition): Components[SymbolSpace] {
    const { space, name, node, document, isRedefined } = definition;
    const context: Context = { document, definition, parent: undefined };
    switch (space) {
      case 'type':
        return this.readType(
          node,
          isRedefined ? { kind: 'redefined', name: name.local, parent: undefined } : undefined,
          context,
        );
      case 'element':
        return readGlobalElement(this, node, context);
      case 'attribute':
        return readAttributeDeclaration(this, node, name, context);
      case 'group':
        return readNamedGroup(this, node, name, { ...context, parent: name.local });
      case 'attributeGroup':
        return readAttributes(this, node, { ...context, parent: name.local });
      case 'notation':
        if (!node.attributes.has('public') && !node.attributes.has('system')) {
          this.diagnostics.warning(node, '<notation> needs a public or a system identifier');
        }
        return true;
    }
  }

  private reportUnknown(space: SymbolSpace, node: XmlNode, attribute: string, text: string, context: Context): void {
    const { namespace, local } = nameIn(node, text, context);
    if (this.set.incomplete.has(namespace)) return;
    const similar = this.symbols
      .all()
      .find((other) => other.space === space && other.name.local.toLowerCase() === local.toLowerCase());
    const similarBuiltin =
      space === 'type'
        ? [...BUILTINS.values()].find(({ name }) => name!.local.toLowerCase() === local.toLowerCase())
        : undefined;
    const twin = (similar ?? similarBuiltin)?.name;
    const hint = twin
      ? `There is "${twin.local}" in ${describeNamespace(twin.namespace)}; check the spelling and the prefix.`
      : this.set.documents.some((document) => document.namespace === namespace)
        ? 'Declare it, or include the file that does.'
        : 'Import the schema of that namespace, name it as another input, or map the namespace with --catalog.';
    const [at, fault] = [
      attributePosition(node, attribute),
      `There is no ${space} "${text}" in ${describeNamespace(namespace)}`,
    ];
    if (!this.set.isLenient) this.diagnostics.error(at, fault, hint);
    else this.diagnostics.warning(at, `${fault}, so what it stands for is held untyped`, hint);
  }
}
