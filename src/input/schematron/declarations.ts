/** What the expressions of one Schematron schema may refer to: prefixes, global variables, functions, keys and files. */
import path from 'node:path';
import { XSD_NAMESPACE } from '../../../templates/xml/tag.js';
import { remember } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import type { XmlNode } from '../../load/xml-file.js';
import { FUNCTION_NAMESPACE } from '../../schema/xpath/calls.js';
import {
  callOf,
  EMPTY,
  StaticError,
  stringLiteral,
  type EmbeddedXml,
  type Expression,
  type Key,
  type StaticContext,
  type UserFunction,
  type Variable,
} from '../../schema/xpath/model.js';
import { childrenNamed, isSchematron, isXslt, XSLT_NAMESPACE, type RuleFiles } from './includes.js';
import { ExpressionReader, extended, type Lookup } from './instructions.js';

export class Declarations {
  readonly reader: ExpressionReader;
  private readonly schema: XmlNode;
  private readonly patterns: readonly XmlNode[];
  private readonly files: RuleFiles;
  private readonly diagnostics: Diagnostics;
  private readonly declaredPrefixes: [string, string][];
  private readonly prefixes = new Map<object, Map<string, string>>();
  private readonly lets = new Map<XmlNode, Map<string, XmlNode>>();
  /** Null while its value is being read. */
  private readonly variables = new Map<XmlNode, Variable | null>();
  private readonly phased = new Map<string, Variable>();
  private readonly functions = new Map<string, UserFunction>();
  private readonly keys = new Map<string, Key>();
  private readonly documents = new Map<XmlNode, EmbeddedXml>();

  constructor(schema: XmlNode, patterns: readonly XmlNode[], files: RuleFiles, diagnostics: Diagnostics) {
    this.schema = schema;
    this.patterns = patterns;
    this.files = files;
    this.diagnostics = diagnostics;
    this.declaredPrefixes = childrenNamed(schema, 'ns').map(({ attributes }) => [
      attributes.get('prefix') ?? '',
      attributes.get('uri') ?? '',
    ]);
    this.reader = new ExpressionReader((node) => this.contextAt(node), diagnostics);

    // Any of them may refer to any other, so all are declared before one is read.
    const xslt = [schema, ...patterns].flatMap(({ children }) => children);
    const readers = [
      ...xslt.filter((node) => isXslt(node, 'function')).map((node) => this.declareFunction(node)),
      ...xslt.filter((node) => isXslt(node, 'key')).map((node) => this.declareKey(node)),
    ];
    for (const read of readers) read();
    for (const scope of [schema, ...childrenNamed(schema, 'phase'), ...patterns]) {
      for (const [name, node] of this.letsOf(scope)) {
        this.variableIn(scope, name);
        if (isSchematron(scope, 'pattern') && this.letsOf(schema).has(name))
          diagnostics.warning(
            node,
            `The variable $${name} hides that of the schema`,
            'In this pattern, its own value is used.',
          );
      }
    }
  }

  /** The global variables, as a pattern, a phase or the schema sees them. */
  lookupIn(scope: XmlNode): Lookup {
    return (name) => {
      const variable = (scope === this.schema ? undefined : this.variableIn(scope, name)) ?? this.globalVariable(name);
      if (!variable && [...this.variables].some(([node, value]) => value === null && this.reader.nameOf(node) === name))
        throw new StaticError(`The variable $${name} depends on itself`);
      return variable;
    };
  }

  private contextAt(node: XmlNode): StaticContext {
    const usual: [string, string][] = [
      ['xs', XSD_NAMESPACE],
      ['xsd', XSD_NAMESPACE],
      ['fn', FUNCTION_NAMESPACE],
    ];
    // Schematron's own expressions take their prefixes from <ns>, and those of XSLT from the XML around them.
    const [weak, strong] =
      node.namespace === XSLT_NAMESPACE
        ? [this.declaredPrefixes, node.prefixes]
        : [node.prefixes, this.declaredPrefixes];
    return {
      prefixes: remember(this.prefixes, node, () => new Map([...usual, ...weak, ...strong])),
      userFunction: (name, arity) => this.functions.get(`${name}#${arity}`),
      key: (name) => this.keys.get(name),
      document: (location) => {
        const root = this.files.open(location, node.file.path);
        const embed = ({ file }: XmlNode): EmbeddedXml => ({
          name: path.parse(file.path).name,
          xml: file.text,
          isFragment: false,
        });
        return typeof root === 'string' ? root : remember(this.documents, root, () => embed(root));
      },
    };
  }

  private letsOf(scope: XmlNode): Map<string, XmlNode> {
    return remember(this.lets, scope, () => {
      const lets = new Map<string, XmlNode>();
      for (const node of scope.children.filter(
        (child) => isSchematron(child, 'let') || isXslt(child, 'variable', 'param'),
      )) {
        const name = this.reader.nameOf(node);
        if (lets.has(name))
          this.diagnostics.error(node, `The variable $${name} is declared twice in this <${scope.local}>`);
        lets.set(name, node);
      }
      return lets;
    });
  }

  private variableIn(scope: XmlNode, name: string): Variable | undefined {
    const node = this.letsOf(scope).get(name);
    if (node !== undefined && !this.variables.has(node)) {
      this.variables.set(node, null);
      this.variables.set(node, this.reader.variable(node, 'global', this.lookupIn(scope)));
    }
    return (node && this.variables.get(node)) ?? undefined;
  }

  /** That of the active phase, or else that of the schema, or else that of any pattern. */
  private globalVariable(name: string): Variable | undefined {
    const owner = [this.schema, ...this.patterns].find((scope) => this.letsOf(scope).has(name));
    const usual = owner && this.variableIn(owner, name);
    const phases = childrenNamed(this.schema, 'phase').filter((phase) => this.variableIn(phase, name));
    if (phases.length === 0) return usual;
    const reference = (variable: Variable): Expression => ({ kind: 'variable', variable });
    const value = phases.reduce(
      (otherwise, phase): Expression => ({
        kind: 'if',
        operands: [
          callOf('#is-phase', stringLiteral(phase.attributes.get('id') ?? '')),
          reference(this.variableIn(phase, name)!),
          otherwise,
        ],
      }),
      usual ? reference(usual) : callOf('#not-in-phase', stringLiteral(name)),
    );
    return remember(this.phased, `${name} ${phases.length} ${usual !== undefined}`, () => ({
      name,
      kind: 'global',
      value,
    }));
  }

  private declareFunction(node: XmlNode): () => void {
    const { reader } = this;
    let lookup = this.lookupIn(this.schema);
    const parameters = node.children
      .filter((child) => isXslt(child, 'param'))
      .map((child) => {
        const variable: Variable = { name: child.attributes.get('name') ?? '', kind: 'parameter' };
        lookup = extended(lookup, reader.nameOf(child), variable);
        return { variable, type: reader.typeOf(child) };
      });
    const declared: UserFunction = {
      name: node.attributes.get('name') ?? '',
      parameters,
      type: reader.typeOf(node),
      body: EMPTY,
    };
    this.functions.set(`${reader.nameOf(node)}#${parameters.length}`, declared);
    return () => (declared.body = reader.instructions(node.content, lookup));
  }

  private declareKey(node: XmlNode): () => void {
    const { reader } = this;
    const lookup = this.lookupIn(this.schema);
    const { parts } = remember(this.keys, reader.nameOf(node), () => ({
      name: node.attributes.get('name') ?? '',
      parts: [],
    }));
    return () => {
      const use = node.attributes.has('use')
        ? reader.xpath(node, 'use', lookup).expression
        : reader.instructions(node.content, lookup);
      parts.push({ match: reader.xpath(node, 'match', lookup).expression, use });
    };
  }
}
