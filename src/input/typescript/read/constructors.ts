/** Works out how to call a class's constructor with what has been read. */
import { ts } from 'ts-morph';
import type { Argument, Construction, Export, Member } from '../model.js';
import type { Context } from './context.js';
import { hasModifier } from './program.js';
import { isClass, lineageOf } from './properties.js';

function signaturesOf({ program }: Context, type: ts.Type): readonly ts.Signature[] {
  return program.checker.getTypeOfSymbol(type.symbol).getConstructSignatures();
}

/** `_name` and `name` count as one, since a parameter often backs an accessor. */
function stemOf(name: string): string {
  return name.replace(/^_+|_+$/g, '');
}

/** The properties of a parameter that takes an object of values, as in `constructor(init: { id: string })`. */
function bagOf({ program }: Context, parameter: ts.Symbol): ts.Symbol[] {
  const type = program.checker.getTypeOfSymbol(parameter);
  const isBag = type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection) && !program.isBuiltin(type);
  return isBag ? type.getProperties() : [];
}

/** Whether a constructor takes a value for the property, so that a getter alone is enough. */
export function isConstructorInput(context: Context, type: ts.Type, key: string): boolean {
  return signaturesOf(context, type)
    .flatMap(({ parameters }) => parameters.flatMap((parameter) => [parameter, ...bagOf(context, parameter)]))
    .some(({ name }) => stemOf(name) === stemOf(key));
}

function argumentFor(context: Context, type: ts.Type, members: Member[], parameter: ts.Symbol): Argument | undefined {
  const { checker } = context.program;
  const node = parameter.valueDeclaration as ts.ParameterDeclaration;
  const memberFor = (symbol: ts.Symbol): Member | undefined => {
    const member =
      members.find(({ key }) => key === symbol.name) ?? members.find(({ key }) => stemOf(key) === stemOf(symbol.name));
    if (member === undefined) return undefined;
    const held = checker.getTypeOfSymbol(type.getProperty(member.key)!);
    // The parameters of a generic class are not instantiated here, so its names have to do.
    const isGeneric = (type as Partial<ts.TypeReference>).target?.typeParameters !== undefined;
    return isGeneric || checker.isTypeAssignableTo(held, checker.getTypeOfSymbol(symbol)) ? member : undefined;
  };
  if (node.dotDotDotToken) return { kind: 'nothing' };
  const member = memberFor(parameter);
  if (member !== undefined) {
    const isProperty = ts.isParameterPropertyDeclaration(node, node.parent) && member.key === parameter.name;
    return { kind: 'member', member, isProperty };
  }
  if (checker.isOptionalParameter(node)) return { kind: 'nothing' };
  const isService = isClass(checker.getTypeOfSymbol(parameter)) && checker.getTypeOfSymbol(parameter) !== type;
  const bag = isService ? [] : bagOf(context, parameter);
  const filled = bag.flatMap((property) => (memberFor(property)?.key === property.name ? memberFor(property)! : []));
  const lacks = ({ name, flags }: ts.Symbol): boolean =>
    (flags & ts.SymbolFlags.Optional) === 0 && !filled.some(({ key }) => key === name);
  return filled.length > 0 && !bag.some(lacks) ? { kind: 'object', members: filled } : undefined;
}

/** Only the constructor can give an object its `#name` fields. */
function hasHiddenState(type: ts.Type): boolean {
  return [type, ...lineageOf(type)].some((at) => at.getProperties().some(({ name }) => name.startsWith('#')));
}

export function readConstruction(
  context: Context,
  type: ts.Type,
  members: Member[],
  source: Pick<Construction, 'isGeneric'> & { class: Export },
): Construction {
  const plans = signaturesOf(context, type).map((signature) => ({
    signature,
    found: signature.parameters.map((parameter) => argumentFor(context, type, members, parameter)),
  }));
  const { signature, found } = plans.find((plan) => !plan.found.includes(undefined)) ?? plans[0]!;
  const unfilled = signature.parameters[found.indexOf(undefined)];
  const given = unfilled ? [] : (found as Argument[]);
  const { declaration } = signature;
  return {
    ...source,
    isPublic: !declaration || !hasModifier(declaration, ts.ModifierFlags.NonPublicAccessibilityModifier),
    arguments: given.slice(0, given.findLastIndex(({ kind }) => kind !== 'nothing') + 1),
    obstacle: unfilled && {
      name: unfilled.name,
      at: context.program.at(unfilled.valueDeclaration!),
      isFatal: hasHiddenState(type) || members.some(({ access }) => access.write === 'none'),
    },
  };
}
