/** One generated file of compiled XPath: the names, constants, variables and functions that its expressions share. */
import { RESERVED_WORDS } from '../../bind/identifiers.js';
import { remember } from '../../common/collections.js';
import { camelCase, isIdentifier, Scope } from '../../common/names.js';
import { selectionOf } from '../../schema/xpath/analysis.js';
import type { Shape } from '../../schema/xpath/library.js';
import type { EmbeddedXml, Key, NodeTest, SequenceType, UserFunction, Variable } from '../../schema/xpath/model.js';
import { subtypesOf } from '../../schema/xpath/types.js';
import { array, block, code, id, join, lines, object, type Code, type Lines } from '../code.js';
import { Compiler, type Dialect } from './compiler.js';
import { arrow, lineComment, NOWHERE, placeAt, xp, type Compiled } from './values.js';

export const XPATH_RUNTIME = 'runtime/xpath/index';

const RESERVED = [
  ...RESERVED_WORDS,
  ...'xp xs node root check rules item position size exports module require'.split(' '),
];

export function pure(made: Code): Code {
  return code`/* @__PURE__ */ ${made}`;
}

/** The shape that a declared type is held in. */
export function shapeOfType(type: SequenceType | undefined): Shape {
  const atomic = type?.min === 1 && type.max === 1 && type.atomic;
  return atomic === 'string' || atomic === 'boolean' ? atomic : type?.node ? 'nodes' : 'any';
}

function printShape(shape: Shape): Code {
  return shape === 'any' ? code`xp.Sequence` : shape === 'nodes' ? code`xp.Nodes` : id(shape);
}

export class XPathModule {
  readonly compiler: Compiler;
  private readonly scope = new Scope(RESERVED);
  private readonly names = new Map<string, { name: Code; locals: Set<string> }>();
  private readonly known = new Map<unknown, Code>();
  private readonly globals = new Map<Variable, Compiled>();
  private readonly constants: Code[] = [];
  private readonly definitions: Code[] = [];
  private readonly isTaken: (name: string) => boolean;

  /** `isTaken` tells the names that the file may import or declare besides. */
  constructor(dialect: Dialect, isTaken: (name: string) => boolean = () => false) {
    this.isTaken = isTaken;
    this.compiler = new Compiler(this, dialect);
  }

  /** A name for the top of the file. Those of focuses end in a number, and those of local variables start with `$`. */
  claim(wish: string): Code {
    const name = this.scope.claim(camelCase(wish).replace(/^(?:item|position|size)\d+$/, '$&_'));
    return this.isTaken(name) ? this.claim(wish) : id(name);
  }

  tag({ namespace = '', local = '', prefix }: NodeTest): Code {
    const group = remember(this.names, namespace, () => ({
      name: this.claim(prefix ?? 'names'),
      locals: new Set<string>(),
    }));
    group.locals.add(local);
    return isIdentifier(local) ? code`${group.name}.${id(local)}` : code`${group.name}[${local}]`;
  }

  /** Declares a value once, however many expressions need it. */
  constant(wish: string, value: Code): Code {
    return remember(this.known, value.text, () => {
      const name = this.claim(wish);
      this.constants.push(code`const ${name} = ${value};`);
      return name;
    });
  }

  /** A function that tells whether an item passes a test. */
  kindTest({ kind, namespace, local, type, root }: NodeTest): Code {
    const parts = [kind, namespace, local];
    const given = parts
      .slice(0, parts.findLastIndex((part) => part !== undefined) + 1)
      .map((part) => part ?? code`undefined`);
    const plain = this.constant(`is ${local ?? ''} ${kind ?? 'node'}`, pure(xp('kindTest', ...given)));
    if (type) return this.constant(`is of ${type}`, pure(xp('typedTest', plain, array(subtypesOf(type)))));
    return root ? this.constant('has root', pure(xp('documentTest', this.kindTest(root)))) : plain;
  }

  sequenceType({ name, min, max, atomic, node }: SequenceType): Code {
    const type = object({
      name,
      min,
      max,
      atomic: atomic && array(subtypesOf(atomic)),
      node: node && this.kindTest(node),
    });
    return this.constant(`${atomic ?? node?.kind ?? 'item'} ${max > 1 ? 'list ' : ''}type`, type);
  }

  embedded({ name, xml, isFragment }: EmbeddedXml): Code {
    return code`${this.constant(name, pure(xp('lazy', code`() => ${xp(isFragment ? 'embeddedFragment' : 'embeddedDocument', xml)}`)))}()`;
  }

  variable(variable: Variable): Compiled {
    return remember(this.globals, variable, () => {
      const name = this.claim(variable.name);
      const value = this.compiler.compile(variable.value!, placeAt('root', true), true);
      this.definitions.push(code`const ${name} = ${pure(xp('variable', arrow([code`root`], value.code)))};`);
      return { code: code`${name}()`, shape: value.shape };
    });
  }

  key(key: Key): Code {
    const { compiler } = this;
    return this.define(key, `${key.name} key`, (name) => {
      const sources = key.parts.map(({ match, use }) => {
        const nodes = compiler.nodes(compiler.compile(selectionOf(match), placeAt('root', true), true));
        return array([nodes, arrow([code`node`], compiler.keys(compiler.compile(use, placeAt('node'))))]);
      });
      return code`const ${name}: (node: xp.TreeNode) => xp.NodeIndex = ${pure(xp('perTree', arrow([code`root`], xp('indexBy', ...sources))))};`;
    });
  }

  userFunction(target: UserFunction): Code {
    const { compiler } = this;
    return this.define(target, target.name.replace(/^.*:/, ''), (name) => {
      let place = NOWHERE;
      const parameters = target.parameters.map(({ variable, type }) => {
        const value = { code: compiler.localName(variable, place), shape: shapeOfType(type) };
        place = { ...place, variables: new Map([...place.variables, [variable, value]]) };
        return value;
      });
      const body = compiler.statements(target.body, place, (result) => compiler.converted(result, target.type).code);
      const list = parameters.map(
        ({ code: own, shape }) => code`${compiler.orUnused(own, body)}: ${printShape(shape)}`,
      );
      return lines(
        lineComment(`The function ${target.name}`),
        code`function ${name}(${join(list)}): ${printShape(shapeOfType(target.type))} ${block(body)}`,
      );
    });
  }

  /** The file's import and shared declarations. Call it when all expressions are compiled. */
  print(specifier: string): Lines {
    return [code`import * as xp from ${specifier};`, this.declarations()];
  }

  declarations(): Lines {
    const names = [...this.names].map(
      ([namespace, { name, locals }]) =>
        code`const ${name} = ${pure(xp('namesIn', namespace, array([...locals].sort())))};`,
    );
    return [lines(names), lines(this.constants), this.definitions];
  }

  /** The name is known before the definition is printed, as that may refer to it. */
  private define(source: object, wish: string, print: (name: Code) => Code): Code {
    if (!this.known.has(source)) {
      const name = this.claim(wish);
      this.known.set(source, name);
      this.definitions.push(print(name));
    }
    return this.known.get(source)!;
  }
}
