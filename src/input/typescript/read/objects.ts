/** Maps classes, interfaces and other object types. */
import { ts } from 'ts-morph';
import { isNcName } from '../../../../templates/xml/characters.js';
import { remember } from '../../../common/collections.js';
import { pascalCase } from '../../../common/names.js';
import type { Member, ObjectType } from '../model.js';
import { docsOf } from './comments.js';
import { isConstructorInput, readConstruction } from './constructors.js';
import { namedAfter, refuse, type Context, type Usage } from './context.js';
import { readMember } from './members.js';
import { narrowMember, renameMember } from './overrides.js';
import { hasModifier, isTypeDeclaration, type ExportedType, type TypeDeclaration } from './program.js';
import {
  accessOf,
  basesOf,
  hasGetter,
  isClass,
  isMethod,
  isUnreachable,
  lineageOf,
  propertiesOf,
  tagsOf,
} from './properties.js';
import { hasTags, readTags } from './tags.js';

/** A generic type that uses itself with ever larger arguments has no end. */
const MOST_INSTANCES = 200;

export function isGeneric(declaration: TypeDeclaration): boolean {
  return !ts.isEnumDeclaration(declaration) && declaration.typeParameters !== undefined;
}

/** An object type exists as soon as it is used, and gets its members later, so that types can hold each other. */
export class ObjectReader {
  private readonly context: Context;
  private readonly byType = new Map<ts.Type, ObjectType>();
  private readonly sources = new Map<ObjectType, { type: ts.Type; node: ts.Node }>();
  private readonly instances = new Map<ts.Node, number>();
  private readonly withSubtypes = new Set<ts.Type>();

  constructor(context: Context) {
    this.context = context;
  }

  /** The type, and with it the exported types that derive from it. */
  use(type: ts.Type, usage: Usage): ObjectType | undefined {
    const { context } = this;
    const entry = context.program.exported.get(type);
    if (entry && this.isIgnored(entry)) return refuse(context, usage, `its type ${entry.name} has @xmlIgnore`);
    const builtin = lineageOf(type).find((base) => context.program.isBuiltin(base));
    if (builtin) return refuse(context, usage, `its type extends ${builtin.symbol.name}`);
    if (isClass(type) && this.classExportOf(type) === undefined) {
      const reason = `no module of this project exports the class ${type.symbol.name}`;
      return refuse(context, usage, reason, 'Export the class, or leave the member out with @xmlIgnore.');
    }
    if (!this.byType.has(type) && !this.isWithinLimit(type))
      return refuse(context, usage, 'its generic type grows without end');
    const object = this.declare(type, usage);
    usage.fit.isExact &&= object.exported !== undefined;
    if (this.withSubtypes.size < this.withSubtypes.add(type).size) {
      for (const other of context.program.exported.values())
        if (this.isMappable(other) && this.baseOf(other.type) === type) this.use(other.type, usageOf(other));
    }
    return object;
  }

  /** Gives members to every type that has been used, and to those that these use in turn. */
  fillAll(): void {
    for (const [object, { type, node }] of this.sources) {
      this.fill(object, type, node);
      const entry = isClass(type) ? this.classExportOf(type) : undefined;
      if (entry === undefined) continue;
      const source = { class: entry.export, isGeneric: isGeneric(entry.declaration) };
      object.construction = readConstruction(this.context, type, object.members, source);
    }
  }

  private isIgnored({ declaration }: ExportedType): boolean {
    return readTags(this.context.program, [declaration], 'type').xmlIgnore !== undefined;
  }

  private isMappable(entry: ExportedType): boolean {
    const isObject = (entry.type.flags & ts.TypeFlags.Object) !== 0;
    return isObject && !isGeneric(entry.declaration) && !this.isIgnored(entry);
  }

  private isWithinLimit(type: ts.Type): boolean {
    const node = type.getSymbol()?.declarations?.[0];
    if (node === undefined || node.getSourceFile().isDeclarationFile) return this.byType.size < MOST_INSTANCES ** 2;
    this.instances.set(node, (this.instances.get(node) ?? 0) + 1);
    return this.instances.get(node)! <= MOST_INSTANCES;
  }

  private classExportOf(type: ts.Type): ExportedType | undefined {
    const { checker, exported } = this.context.program;
    const entry = exported.get(checker.getDeclaredTypeOfSymbol(type.symbol));
    return entry && ts.isClassDeclaration(entry.declaration) ? entry : undefined;
  }

  /** The nearest base that is a type of its own in the schema. Those between lend their members. */
  private baseOf(type: ts.Type): ts.Type | undefined {
    const [base, ...others] = type.isIntersection() ? [] : basesOf(type);
    if (base === undefined || others.length > 0 || isClass(base) !== isClass(type)) return undefined;
    const entry = this.context.program.exported.get(base);
    return entry && this.isMappable(entry) && base.getStringIndexType() === undefined ? base : this.baseOf(base);
  }

  /** The declaration that names the type, and the name: `Page<Item>` is `PageOfItem`. */
  private identify(type: ts.Type): [TypeDeclaration?, string?] {
    const { checker, exported } = this.context.program;
    const entry = exported.get(type);
    if (entry) return [entry.declaration, entry.name];
    const declaration = (type.aliasSymbol ?? type.getSymbol())?.declarations?.find(isTypeDeclaration);
    if (declaration === undefined || !isGeneric(declaration)) return declaration ? [declaration] : [];
    const values = type.aliasTypeArguments ?? checker.getTypeArguments(type as ts.TypeReference);
    const names = values.map((value) => pascalCase(checker.typeToString(value).replaceAll('[]', ' Array')));
    const name = `${declaration.name!.text}Of${names.join('And')}`;
    return name.length > 60 || declaration.getSourceFile().isDeclarationFile ? [] : [declaration, name];
  }

  private declare(type: ts.Type, usage: Usage): ObjectType {
    return remember(this.byType, type, () => {
      const { exported } = this.context.program;
      const baseType = this.baseOf(type);
      const base = baseType && this.declare(baseType, usageOf(exported.get(baseType)!));
      const [declaration, name] = this.identify(type);
      const classNode = type.getSymbol()?.declarations?.find(ts.isClassDeclaration);
      const object: ObjectType = {
        kind: 'object',
        ...namedAfter(this.context, usage, declaration, name),
        members: [],
        exported: exported.get(type)?.export,
        construction: undefined,
        isAbstract: classNode !== undefined && hasModifier(classNode, ts.ModifierFlags.Abstract),
        isComplete: true,
        base,
        subtypes: [],
      };
      base?.subtypes.push(object);
      this.sources.set(object, { type, node: declaration ?? usage.node });
      return object;
    });
  }

  private fill(object: ObjectType, type: ts.Type, typeNode: ts.Node): void {
    const { checker } = this.context.program;
    const baseType = object.base && this.sources.get(object.base)!.type;
    const inherited = new Map(object.base?.members.map((member) => [member.key, member]));
    const added: Member[] = [];
    for (const property of propertiesOf(type)) {
      const key = property.name;
      const own = property.declarations?.find((node) => !node.getSourceFile().isDeclarationFile);
      const name = object.name + pascalCase(key);
      const usage = { node: own ?? typeNode, label: `${object.name}.${key}`, name, fit: { isExact: true } };
      const original = baseType?.getProperty(key);
      const isRedeclared = original?.declarations?.[0] !== property.declarations?.[0];
      const former = inherited.get(key);
      // A member of the type `this` narrows with no declaration of its own.
      if (former && (isRedeclared || checker.getTypeOfSymbol(property) !== checker.getTypeOfSymbol(original!))) {
        const member = this.override(object, former, [property, original!], usage);
        if (member.origin) inherited.set(key, member);
        else if (inherited.delete(key)) added.push(member);
      } else if (original === undefined || isRedeclared) {
        const member = this.readProperty(type, property, usage);
        if (member) added.push({ ...member, owner: object });
        else object.isComplete = false;
      } else if (former === undefined) object.isComplete = false;
    }
    object.members = [...inherited.values(), ...added];
  }

  private override(object: ObjectType, former: Member, [property, original]: ts.Symbol[], usage: Usage): Member {
    const { context } = this;
    const { checker } = context.program;
    const type = checker.getTypeOfSymbol(property!);
    const narrowed = type === checker.getTypeOfSymbol(original!) ? former : narrowMember(context, former, type, usage);
    const access = accessOf(property!, !isClass(this.sources.get(object)!.type));
    const member = { ...narrowed, access, origin: former.origin ?? former };
    return renameMember(
      context,
      member,
      object,
      readTags(context.program, property!.declarations ?? [], 'member'),
      usage,
    );
  }

  /** Undefined for what is not data, and where a fault has been reported. */
  private readProperty(type: ts.Type, property: ts.Symbol, usage: Usage): Member | undefined {
    const { context } = this;
    const key = property.name;
    const tags = isUnreachable(property)
      ? readTags(context.program, property.declarations ?? [], 'member')
      : tagsOf(context, type, key);
    if (tags.xmlIgnore) return undefined;
    const access = accessOf(property, !isClass(type));
    const obstacle =
      (isUnreachable(property) && 'other modules cannot reach it') ||
      (isMethod(property) && 'it is a method') ||
      (!hasGetter(property) && 'it has no getter') ||
      (access.write === 'none' && !isConstructorInput(context, type, key) && 'it has no setter');
    // A class brings its methods along, but nothing can give them to a plain object.
    if (obstacle) return hasTags(tags) || !isClass(type) ? refuse(context, usage, obstacle) : undefined;
    if (access.isPrivate && !hasTags(tags)) return undefined;
    if (key === '__proto__' || key === '$unknown')
      return key === '$unknown' ? undefined : refuse(context, usage, 'JavaScript reserves its name');

    const member = readMember(context, key, context.program.checker.getTypeOfSymbol(property), tags, usage);
    if (member && member.role !== 'text' && (!isNcName(member.name) || member.name === 'xmlns'))
      return refuse(context, usage, 'its name is not an XML name', 'Give it one, as in @xmlElement name.');
    return member && { ...member, access, isExact: usage.fit.isExact, docs: docsOf(property.declarations ?? []) };
  }
}

export function usageOf({ declaration, name }: ExportedType): Usage {
  return { node: declaration, label: name, name, fit: { isExact: true } };
}
