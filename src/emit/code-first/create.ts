/** Prints the functions that make the user's values of what has been read. */
import {
  descendantsOf,
  type Argument,
  type ComplexType,
  type Construction,
  type Member,
  type ObjectType,
} from '../../input/typescript/model.js';
import { array, block, braces, call, code, id, key, type Code, type Lines } from '../code.js';
import { property, type ModelFile } from './model-file.js';

/** What the member's property gets, which is undefined where an optional one is absent. */
function valueOf(file: ModelFile, member: Member): Code {
  const { container, role, isOptional, isNullAbsent } = member;
  let value = file.field(member);
  if ((isOptional || isNullAbsent) && (container || role === 'text')) value = file.helper('unlessEmpty', value);
  if (container === 'set') value = file.helper('setOf', value);
  if (isNullAbsent && !isOptional) value = code`${value} ?? null`;
  return member.isExact ? value : file.helper('retyped', value);
}

/** An absent member is left alone, so that its initialiser counts. */
function assignment(file: ModelFile, member: Member, isGiven: boolean): Code {
  const value = valueOf(file, member);
  const isDirect = value.text === file.field(member).text;
  if (isGiven || member.access.write === 'forced' || (member.isOptional && !isDirect))
    return code`${file.helper('setMember', code`value`, member.key, value)};`;
  const statement = code`${property(member)} = ${value};`;
  return member.isOptional ? code`if (${value} !== undefined) ${statement}` : statement;
}

function literalOf(file: ModelFile, members: Member[]): Code {
  return braces(members.map((member) => code`${key(member.key)}: ${valueOf(file, member)}`));
}

function printArgument(file: ModelFile, argument: Argument): Code {
  if (argument.kind === 'nothing') return code`undefined`;
  if (argument.kind === 'member') return valueOf(file, argument.member);
  return file.helper('retyped', literalOf(file, argument.members));
}

function instantiation(file: ModelFile, type: ObjectType, construction: Construction): Code {
  const target = file.classOf(type, construction);
  const values = construction.arguments.map((argument) => printArgument(file, argument));
  if (construction.obstacle) return code`Object.create(${target}.prototype) as ${file.typeOf(type)}`;
  if (construction.isPublic && !construction.isGeneric) return call(code`new ${target}`, ...values);
  const made = code`${file.global('Reflect')}.construct(${target}, ${array(values)})`;
  return code`${file.helperName('retyped')}<${file.typeOf(type)}>(${made})`;
}

function createInstance(file: ModelFile, type: ObjectType, construction: Construction): Lines {
  const given = construction.arguments.flatMap((argument) =>
    argument.kind === 'member' ? [argument.member] : argument.kind === 'object' ? argument.members : [],
  );
  const isSettled = (member: Member): boolean =>
    member.access.write === 'none' ||
    construction.arguments.some((it) => it.kind === 'member' && it.member === member && it.isProperty);
  const assignments = type.members
    .filter((member) => !isSettled(member))
    .map((member) => assignment(file, member, given.includes(member)));
  return finish(instantiation(file, type, construction), assignments);
}

function createPlain(file: ModelFile, type: ObjectType): Lines {
  const literal = literalOf(
    file,
    type.members.filter(({ access }) => !access.isOmittable),
  );
  const assignments = type.members
    .filter(({ access }) => access.isOmittable)
    .map((member) => assignment(file, member, false));
  return finish(type.isComplete ? literal : file.helper('retyped', literal), assignments, file.typeOf(type));
}

function finish(value: Code, assignments: Code[], type?: Code): Lines {
  if (assignments.length === 0) return [code`return ${value};`];
  return [code`const value${type ? code`: ${type}` : code``} = ${value};`, assignments, code`return value;`];
}

function createObject(file: ModelFile, type: ObjectType): Lines {
  const branches = descendantsOf(type)
    .filter(({ isAbstract }) => !isAbstract)
    .map((subtype) => {
      const { data, create } = file.bound(subtype);
      return code`if (data.$type === ${data.id.name}) return ${id(create)}(data as ${file.type(data.id)});`;
    });
  // Reading has reported the abstract type. Where it goes on, the fields are all that there is to give.
  if (type.isAbstract) return [branches, code`return ${file.helper('retyped', code`data`)};`];
  return [branches, type.construction ? createInstance(file, type, type.construction) : createPlain(file, type)];
}

function createContainer(file: ModelFile, type: Exclude<ComplexType, ObjectType>): Code {
  const [first] = type.members;
  switch (type.kind) {
    case 'collection':
      return valueOf(file, first!);
    case 'entry':
      return array(type.members.map((member) => valueOf(file, member)));
    case 'map':
      return file.helper('mapOf', file.field(first!));
    case 'record':
      return code`Object.fromEntries(${file.helper('mapOf', file.field(first!))})`;
    case 'choice': {
      if (type.container === undefined) return file.helper('chosenOf', code`data`);
      const items = code`data.items.map((item) => item.value)`;
      return type.container === 'set' ? file.helper('setOf', items) : items;
    }
  }
}

export function printCreate(file: ModelFile, type: ComplexType): Code {
  const { create, data } = file.bound(type);
  const body = block(
    type.kind === 'object' ? createObject(file, type) : [code`return ${createContainer(file, type)};`],
  );
  const parameter = /\bdata[.,)]/.test(body.text) ? code`data` : code`_data`;
  return code`function ${id(create)}(${parameter}: ${file.type(data.id)}): ${file.typeOf(type)} ${body}`;
}
