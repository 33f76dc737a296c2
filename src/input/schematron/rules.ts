/** Reads the rules of a pattern. */
import type { Diagnostics } from '../../common/diagnostics.js';
import { attributePosition, type XmlNode } from '../../load/xml-file.js';
import { itemKindOf } from '../../schema/xpath/analysis.js';
import { callOf, CONTEXT, type Expression } from '../../schema/xpath/model.js';
import type { Declarations } from './declarations.js';
import { childrenNamed, isAbstract, isSchematron, isXslt, XSLT_NAMESPACE } from './includes.js';
import { extended, type Lookup } from './instructions.js';
import type { Check, Message, Rule } from './model.js';

export class RuleReader {
  private readonly declarations: Declarations;
  private readonly diagnostics: Diagnostics;
  private readonly abstractRules: XmlNode[];
  private readonly explanations: Map<string | undefined, XmlNode>;
  private hasWarnedOfForeignRule = false;

  constructor(schema: XmlNode, patterns: readonly XmlNode[], declarations: Declarations, diagnostics: Diagnostics) {
    this.declarations = declarations;
    this.diagnostics = diagnostics;
    this.abstractRules = [...childrenNamed(schema, 'rules'), ...patterns]
      .flatMap((parent) => childrenNamed(parent, 'rule'))
      .filter(isAbstract);
    const explanations = childrenNamed(schema, 'diagnostics').flatMap((parent) => childrenNamed(parent, 'diagnostic'));
    this.explanations = new Map(explanations.map((node) => [node.attributes.get('id'), node]));
  }

  read(node: XmlNode, pattern: XmlNode): Rule {
    const { reader } = this.declarations;
    let lookup = this.declarations.lookupIn(pattern);
    const rule: Rule = {
      id: node.attributes.get('id'),
      context: reader.xpath(node, 'context', lookup),
      variables: [],
      checks: [],
    };
    if (
      ['string', 'boolean'].includes(itemKindOf(rule.context.expression)) ||
      rule.context.expression.kind === 'number'
    )
      this.diagnostics.error(attributePosition(node, 'context'), `The context selects no nodes: ${rule.context.text}`);
    const names = new Set<string>();
    const checks: [XmlNode, Lookup][] = [];
    for (const child of this.contentOf(node, pattern, [node])) {
      if (isSchematron(child, 'assert', 'report')) checks.push([child, lookup]);
      else if (isSchematron(child, 'let') || isXslt(child, 'variable')) {
        const [name, variable] = [reader.nameOf(child), reader.variable(child, 'local', lookup)];
        if (names.has(name))
          this.diagnostics.warning(
            child,
            `The variable $${name} is declared twice in this rule`,
            'The later one hides the earlier.',
          );
        names.add(name);
        rule.variables.push(variable);
        lookup = extended(lookup, name, variable);
      } else if (
        child.namespace === XSLT_NAMESPACE ||
        (child.namespace === node.namespace && !isSchematron(child, 'p', 'title'))
      )
        this.diagnostics.error(child, `<${child.local}> is not supported in a rule`);
    }
    // A variable may be declared after the check that uses it.
    rule.checks = checks.map(([child, before]) => this.check(child, node, (name) => before(name) ?? lookup(name)));
    return rule;
  }

  /** Its children, with those of the rules that it extends in their places. */
  private contentOf(rule: XmlNode, pattern: XmlNode, within: readonly XmlNode[]): XmlNode[] {
    return rule.children.flatMap((child) => {
      if (!isSchematron(child, 'extends')) return [child];
      const id = child.attributes.get('rule') ?? '';
      const isNamed = ({ attributes }: XmlNode): boolean => attributes.get('id') === id;
      const own = childrenNamed(pattern, 'rule').find(isNamed);
      const base = own ?? this.abstractRules.find(isNamed);
      if (base === undefined || within.includes(base)) {
        this.diagnostics.error(child, base ? `The rule "${id}" extends itself` : `There is no abstract rule "${id}"`);
        return [];
      }
      if (!own && !this.hasWarnedOfForeignRule) {
        this.hasWarnedOfForeignRule = true;
        this.diagnostics.warning(
          child,
          `The abstract rule "${id}" is not in this pattern`,
          'It is used all the same, and so are others like it.',
        );
      }
      return this.contentOf(base, pattern, [...within, base]);
    });
  }

  private check(node: XmlNode, rule: XmlNode, lookup: Lookup): Check {
    const inherited = (name: string): string | undefined => node.attributes.get(name) ?? rule.attributes.get(name);
    const diagnostics = (node.attributes.get('diagnostics')?.match(/\S+/g) ?? []).flatMap(
      (id): Check['diagnostics'] => {
        const explanation = this.explanations.get(id);
        if (!explanation)
          this.diagnostics.warning(attributePosition(node, 'diagnostics'), `There is no diagnostic "${id}"`);
        return explanation ? [[id, this.message(explanation, lookup)]] : [];
      },
    );
    return {
      kind: node.local as Check['kind'],
      id: node.attributes.get('id'),
      flag: inherited('flag'),
      role: inherited('role') ?? inherited('severity'),
      test: this.declarations.reader.xpath(node, 'test', lookup),
      message: this.message(node, lookup),
      diagnostics,
    };
  }

  private message(node: XmlNode, lookup: Lookup): Message {
    const { reader } = this.declarations;
    return node.content.flatMap((part): Message => {
      if (typeof part === 'string') return [part];
      if (isSchematron(part, 'value-of') || isXslt(part, 'value-of')) return [reader.valueOf(part, lookup)];
      if (part.namespace === XSLT_NAMESPACE) return [callOf('#value-of', reader.instructions([part], lookup))];
      if (!isSchematron(part, 'name')) return this.message(part, lookup);
      const path: Expression = part.attributes.has('path') ? reader.xpath(part, 'path', lookup).expression : CONTEXT;
      // Some write the path to a node, and others an expression that gives its name.
      return [callOf(itemKindOf(path, 'node') === 'node' ? 'name' : '#value-of', path)];
    });
  }
}
