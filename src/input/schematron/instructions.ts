/** Reads variables, and the XSLT instructions that they and functions hold, as XPath expressions. */
import { isBlank } from '../../../templates/xml/characters.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { clarkName, textOf, type XmlNode } from '../../load/xml-file.js';
import { parseAttribute } from '../../schema/xpath/attribute.js';
import {
  callOf,
  EMPTY,
  sequenceOf,
  stringLiteral,
  type Expression,
  type SequenceType,
  type StaticContext,
  type Variable,
  type XPath,
} from '../../schema/xpath/model.js';
import { parseType, parseXPath } from '../../schema/xpath/parse.js';
import { expandName } from '../../schema/xpath/types.js';
import { printFragment } from './fragments.js';
import { isSchematron, isXslt, XSLT_NAMESPACE } from './includes.js';

export type Lookup = (name: string) => Variable | undefined;

export function extended(outer: Lookup, name: string, variable: Variable): Lookup {
  return (wanted) => (wanted === name ? variable : outer(wanted));
}

function holdsInstructions(node: XmlNode): boolean {
  return node.children.some(
    (child) => child.namespace === XSLT_NAMESPACE || isSchematron(child, 'value-of') || holdsInstructions(child),
  );
}

export class ExpressionReader {
  private readonly contextAt: (node: XmlNode) => StaticContext;
  private readonly diagnostics: Diagnostics;

  constructor(contextAt: (node: XmlNode) => StaticContext, diagnostics: Diagnostics) {
    this.contextAt = contextAt;
    this.diagnostics = diagnostics;
  }

  xpath(node: XmlNode, attribute: string, variable: Lookup): XPath {
    const parse = (text: string): Expression => parseXPath(text, { ...this.contextAt(node), variable });
    return {
      text: node.attributes.get(attribute) ?? '',
      expression: parseAttribute(node, attribute, this.diagnostics, parse) ?? EMPTY,
    };
  }

  /** Its `name`, as `{namespace}local`. */
  nameOf(node: XmlNode): string {
    return (
      parseAttribute(node, 'name', this.diagnostics, (text) =>
        clarkName(expandName(text.trim(), this.contextAt(node))),
      ) ?? ''
    );
  }

  typeOf(node: XmlNode): SequenceType | undefined {
    return node.attributes.has('as')
      ? parseAttribute(node, 'as', this.diagnostics, (text) => parseType(text, this.contextAt(node)))
      : undefined;
  }

  /** A `let` or an `xsl:variable`. */
  variable(node: XmlNode, kind: 'global' | 'local', lookup: Lookup): Variable {
    const type = this.typeOf(node);
    const attribute = ['value', 'select'].find((name) => node.attributes.has(name));
    let value: Expression;
    if (attribute) value = this.xpath(node, attribute, lookup).expression;
    else if (node.children.length > 0 && !holdsInstructions(node)) {
      value = { kind: 'embedded', content: { name: this.nameOf(node), xml: printFragment(node), isFragment: true } };
      if (type?.node?.kind === 'element')
        value = {
          kind: 'path',
          left: value,
          right: { kind: 'step', axis: 'child', test: { kind: 'element' }, predicates: [] },
        };
    } else if (type) value = this.instructions(node.content, lookup);
    else if (node.children.length === 0 && isBlank(textOf(node))) value = stringLiteral('');
    else value = callOf('#document', callOf('#value-of', this.instructions(node.content, lookup)));
    return {
      name: node.attributes.get('name') ?? '',
      kind,
      isAtNode: node.namespace !== XSLT_NAMESPACE,
      value: type ? { kind: 'convert', operands: [value], type } : value,
    };
  }

  /** A sequence constructor. */
  instructions(content: readonly (XmlNode | string)[], lookup: Lookup): Expression {
    const items: Expression[] = [];
    for (const [i, part] of content.entries()) {
      if (typeof part === 'string') {
        if (!isBlank(part)) items.push(callOf('#text', stringLiteral(part)));
      } else if (isXslt(part, 'variable') || isSchematron(part, 'let')) {
        const variable = this.variable(part, 'local', lookup);
        const body = this.instructions(content.slice(i + 1), extended(lookup, this.nameOf(part), variable));
        return sequenceOf([...items, { kind: 'let', variable, body }]);
      } else if (!isXslt(part, 'param') && !(isXslt(part, 'message') && part.attributes.get('terminate') !== 'yes'))
        items.push(this.instruction(part, lookup));
    }
    return sequenceOf(items);
  }

  /** The string of a `value-of`. */
  valueOf(node: XmlNode, lookup: Lookup): Expression {
    const hasSelect = node.attributes.has('select') || node.namespace !== XSLT_NAMESPACE;
    const separator = node.attributes.get('separator') ?? (hasSelect ? undefined : '');
    const value = hasSelect ? this.xpath(node, 'select', lookup).expression : this.instructions(node.content, lookup);
    return callOf('#value-of', value, ...(separator === undefined ? [] : [stringLiteral(separator)]));
  }

  private instruction(node: XmlNode, lookup: Lookup): Expression {
    const body = (parent: XmlNode): Expression => this.instructions(parent.content, lookup);
    const branch = (otherwise: Expression, when: XmlNode): Expression =>
      isXslt(when, 'otherwise')
        ? body(when)
        : { kind: 'if', operands: [this.xpath(when, 'test', lookup).expression, body(when), otherwise] };
    switch (node.namespace === XSLT_NAMESPACE || isSchematron(node, 'value-of') ? node.local : '') {
      case 'sequence':
      case 'copy-of':
        return this.xpath(node, 'select', lookup).expression;
      case 'value-of':
        return callOf('#text', this.valueOf(node, lookup));
      case 'text':
        return callOf('#text', stringLiteral(textOf(node)));
      case 'if':
        return branch(EMPTY, node);
      case 'choose':
        return node.children.reduceRight(branch, EMPTY);
      case 'for-each':
        return { kind: 'map', left: this.xpath(node, 'select', lookup).expression, right: body(node) };
      case 'message':
        return callOf('error', stringLiteral('XTMM9000'), this.valueOf(node, lookup));
      default: {
        const hint =
          'The instructions that are compiled are variable, sequence, copy-of, value-of, text, if, choose and for-each.';
        this.diagnostics.error(
          node,
          `<${node.namespace === XSLT_NAMESPACE ? 'xsl:' : ''}${node.local}> is not supported here`,
          hint,
        );
        return EMPTY;
      }
    }
  }
}
