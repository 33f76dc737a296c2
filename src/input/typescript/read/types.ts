/** Maps a TypeScript type to the model's. */
import { ts } from 'ts-morph';
import { isNcName } from '../../../../templates/xml/characters.js';
import { pascalCase, Scope } from '../../../common/names.js';
import { isSimple, type Choice, type Collection, type ModelType, type Named, type SimpleType } from '../model.js';
import { namedAfter, refuse, within, type Context, type Usage } from './context.js';
import { alternativesOf, enumOf, isLiteral, readEnumeration } from './enumerations.js';
import { elementNameOf, newMember, readCollection, readMember } from './members.js';
import type { TypeDeclaration } from './program.js';
import { holderOf, HOLDERS, readScalar, defaultScalar } from './scalars.js';

const UNDEFINED = ts.TypeFlags.Undefined | ts.TypeFlags.Void;

/** A type with its null and undefined set apart. */
export interface Split {
  parts: ts.Type[];
  allowsNull: boolean;
  allowsUndefined: boolean;
}

export function split(type: ts.Type): Split {
  const all = alternativesOf(type);
  return {
    parts: all.filter(({ flags }) => (flags & (UNDEFINED | ts.TypeFlags.Null)) === 0),
    allowsNull: all.some(({ flags }) => flags & ts.TypeFlags.Null),
    allowsUndefined: all.some(({ flags }) => flags & UNDEFINED),
  };
}

/** Text goes to the first alternative that takes it, so strings come last. */
function rankOf(type: SimpleType): number {
  return type.kind === 'scalar' ? HOLDERS.indexOf(type.holder) : -1;
}

/** What tells a value of the type from others at run time, where that is all there is to go by. */
function looksOf(type: ModelType): string | undefined {
  if (type.kind === 'collection') return type.members[0]?.container;
  return type.kind === 'choice'
    ? type.container
    : type.kind === 'map' || type.kind === 'record'
      ? type.kind
      : undefined;
}

export class TypeReader {
  private readonly context: Context;
  private readonly declared = new Map<TypeDeclaration, ModelType | undefined>();
  private readonly labels = new Map<ModelType, string>();
  private readonly open = new Set<ts.Type>();

  constructor(context: Context) {
    this.context = context;
  }

  /** The union of `parts`, none of which is null or undefined. Undefined where a fault has been reported. */
  read(parts: readonly ts.Type[], usage: Usage): ModelType | undefined {
    if (parts.length === 0) return refuse(this.context, usage, 'it holds no value');
    const isBoolean = parts.filter(({ flags }) => flags & ts.TypeFlags.BooleanLiteral).length === 2;
    if (isBoolean && parts.length === 2) return readScalar(this.context, 'boolean', usage);
    if (parts.length === 1 && !isLiteral(parts[0]!)) return this.readSingle(parts[0]!, usage);

    const declaration = this.declarationOf(parts, usage);
    const type =
      declaration && this.declared.has(declaration)
        ? this.declared.get(declaration)
        : this.readUnion(parts, isBoolean, usage, declaration);
    if (declaration) this.declared.set(declaration, type);
    // A union may have been read for another usage, so what is in it is not known here.
    usage.fit.isExact &&= type?.kind === 'enumeration' && (!type.isEnum || (type.isDeclared && !!type.exported));
    return type;
  }

  /** The items of an array or a Set. */
  itemsOf(type: ts.Type, usage: Usage): { container: 'array' | 'set'; item: ts.Type } | undefined {
    const name = this.builtinNameOf(type, usage, ['Array', 'Set']);
    const [item] = name ? this.context.program.checker.getTypeArguments(type as ts.TypeReference) : [];
    return item && { container: name === 'Set' ? 'set' : 'array', item };
  }

  /** Reports a container that holds itself, since only an object type or a named union can end that. */
  guarded<T>(type: ts.Type, usage: Usage, read: () => T | undefined): T | undefined {
    if (this.open.has(type)) return refuse(this.context, usage, 'its type contains itself', 'Declare an interface.');
    this.open.add(type);
    const result = read();
    this.open.delete(type);
    return result;
  }

  private builtinNameOf(type: ts.Type, usage: Usage, wanted: string[]): string | undefined {
    if (!this.context.program.isBuiltin(type)) return undefined;
    const name = wanted.find((other) => [other, `Readonly${other}`].includes(type.symbol.name));
    if (name !== undefined && name !== type.symbol.name) usage.fit.isExact = false;
    return name;
  }

  /** The enum or the alias that stands for just these parts. The checker forgets it once null is added. */
  private declarationOf(parts: readonly ts.Type[], usage: Usage): TypeDeclaration | undefined {
    const { checker } = this.context.program;
    const candidates: (TypeDeclaration | undefined)[] = [enumOf(parts)];
    const visit = (node: ts.Node): void => {
      let symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
      if (symbol && symbol.flags & ts.SymbolFlags.Alias) symbol = checker.getAliasedSymbol(symbol);
      const alias = symbol?.declarations?.find(ts.isTypeAliasDeclaration);
      if (alias && !candidates.includes(alias)) {
        candidates.push(alias);
        visit(alias.type);
      }
      node.forEachChild(visit);
    };
    visit(usage.node);
    return candidates.find((declaration) => {
      if (declaration === undefined) return false;
      const own = split(checker.getDeclaredTypeOfSymbol(checker.getSymbolAtLocation(declaration.name!)!)).parts;
      return own.length === parts.length && own.every((part) => parts.includes(part));
    });
  }

  private readUnion(
    parts: readonly ts.Type[],
    isBoolean: boolean,
    usage: Usage,
    declaration: TypeDeclaration | undefined,
  ): ModelType | undefined {
    const { context } = this;
    const named = namedAfter(context, usage, declaration);
    const rest = isBoolean ? parts.filter(({ flags }) => (flags & ts.TypeFlags.BooleanLiteral) === 0) : parts;
    const literals = rest.filter(isLiteral);
    if (literals.length === parts.length)
      return readEnumeration(context, literals, named, usage, declaration ?? usage.node);

    // Made first, since an alternative may hold the union again.
    const choice: Choice = { kind: 'choice', ...named, members: [], container: undefined };
    if (declaration) this.declared.set(declaration, choice);
    const inner = { ...within(usage, ''), name: named.name };
    const outer = [...this.open];
    if (declaration) this.open.clear();
    const types = [
      ...(isBoolean ? [defaultScalar('boolean')] : []),
      ...(literals.length > 0 ? [this.read(literals, within(inner, 'Value'))] : []),
      ...rest.filter((part) => !isLiteral(part)).map((part) => this.readAlternative(part, inner)),
    ];
    for (const type of outer) this.open.add(type);
    if (!types.every((type) => type !== undefined)) return undefined;
    return types.every(isSimple) ? this.simpleUnion(types, named) : this.fillChoice(choice, types, usage);
  }

  /** An object type with no name goes by the literal that tells it apart, as `{ type: 'failed' }` does. */
  private readAlternative(type: ts.Type, usage: Usage): ModelType | undefined {
    const { checker } = this.context.program;
    const literals =
      type.flags & ts.TypeFlags.Object ? type.getProperties().map((it) => checker.getTypeOfSymbol(it)) : [];
    const label = literals.find((literal) => literal.isStringLiteral())?.value;
    const found = this.readSingle(type, within(usage, pascalCase(label ?? '', 'Case')));
    if (found && label !== undefined && isNcName(label)) this.labels.set(found, label);
    return found;
  }

  private simpleUnion(types: SimpleType[], named: Named): SimpleType {
    const ranked = types.toSorted((a, b) => rankOf(a) - rankOf(b));
    const alternatives = ranked.filter((type, i) => i === 0 || rankOf(type) !== rankOf(ranked[i - 1]!));
    return alternatives.length === 1 ? alternatives[0]! : { kind: 'union', ...named, alternatives };
  }

  private fillChoice(choice: Choice, types: ModelType[], usage: Usage): Choice | undefined {
    const looks = types.flatMap((type) => looksOf(type) ?? []);
    if (new Set(looks).size < looks.length)
      return refuse(this.context, usage, 'two alternatives are containers of one kind, which look alike when empty');
    const names = new Scope();
    for (const type of types) {
      const name = names.claim(
        (type.kind === 'object' && !type.isDeclared && this.labels.get(type)) || elementNameOf(type),
      );
      choice.members.push(newMember(this.context, usage, name, type));
    }
    return choice;
  }

  private readSingle(type: ts.Type, usage: Usage): ModelType | undefined {
    const { context } = this;
    const { program } = context;
    const { checker } = program;
    const brands = type.isIntersection() ? type.types : [type];
    const holder = brands.map((part) => holderOf(context, part)).find(Boolean);
    if (holder !== undefined) {
      const isPlain = type.flags & (ts.TypeFlags.String | ts.TypeFlags.Number | ts.TypeFlags.BigInt);
      usage.fit.isExact &&= isPlain !== 0 || type.getSymbol()?.name === 'Date' || this.isAnyBytes(type);
      return readScalar(context, holder, usage);
    }
    // `this` stands for the class that it is used in.
    const constraint = type.isTypeParameter() ? type.getConstraint() : undefined;
    if (constraint !== undefined && constraint.symbol === type.symbol) {
      usage.fit.isExact = false;
      return this.readSingle(constraint, usage);
    }
    const items = this.itemsOf(type, usage);
    if (items) return this.guarded(type, usage, () => readCollection(context, items.container, items.item, usage));
    if (this.builtinNameOf(type, usage, ['Map'])) {
      const [key, value] = checker.getTypeArguments(type as ts.TypeReference);
      return this.guarded(type, usage, () => this.readEntries('map', key!, value!, usage));
    }

    const isObject = brands.every(({ flags }) => flags & ts.TypeFlags.Object);
    const isCallable = type.getCallSignatures().length + type.getConstructSignatures().length > 0;
    if (isCallable) return refuse(context, usage, 'it holds a function');
    if (checker.isTupleType(type)) return refuse(context, usage, 'it holds a tuple', 'Use an array or an interface.');
    if (!isObject || program.isBuiltin(type)) {
      const shown = checker.typeToString(type);
      const isUnknown = type.flags & ts.TypeFlags.Any && type !== checker.getAnyType();
      return refuse(context, usage, isUnknown ? `the type ${shown} is not known` : `it holds the type ${shown}`);
    }
    const [index, ...others] = checker.getIndexInfosOfType(type);
    if (index === undefined) return context.objects.use(type, usage);
    if (others.length > 0 || type.getProperties().length > 0)
      return refuse(context, usage, 'it has an index signature beside other members', 'Move that to a Record.');
    usage.fit.isExact &&= (index.keyType.flags & (ts.TypeFlags.String | ts.TypeFlags.Number)) !== 0;
    return this.guarded(type, usage, () => this.readEntries('record', index.keyType, index.type, usage));
  }

  /** Whether it is a Uint8Array over any kind of buffer, which is what reading gives. */
  private isAnyBytes(type: ts.Type): boolean {
    return type.getSymbol()?.name === 'Uint8Array' && !/<(?:Shared)?ArrayBuffer>/.test(this.describe(type));
  }

  private describe(type: ts.Type): string {
    return this.context.program.checker.typeToString(type, undefined, ts.TypeFormatFlags.InTypeAlias);
  }

  private readEntries(kind: 'map' | 'record', key: ts.Type, value: ts.Type, usage: Usage): Collection | undefined {
    const { context } = this;
    const members = [
      readMember(context, 'key', key, {}, within(usage, 'Key')),
      readMember(context, 'value', value, {}, { ...within(usage, 'Value'), dataType: usage.dataType }),
    ];
    if (!members.every((member) => member !== undefined)) return undefined;
    const entry: Collection = { kind: 'entry', ...namedAfter(context, within(usage, 'Entry')), members };
    const entries = newMember(context, usage, usage.itemName ?? 'entry', entry);
    return { kind, ...namedAfter(context, usage), members: [{ ...entries, key: 'entries', container: 'array' }] };
  }
}
