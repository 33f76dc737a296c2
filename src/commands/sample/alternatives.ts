/** XSD 1.1 lets an element's attributes choose its type. */
import { compileFunction } from 'node:vm';
import { declareTag, type Tag } from '../../../templates/xml/tag.js';
import * as xp from '../../../templates/xpath/index.js';
import { remember } from '../../common/collections.js';
import { array, code, lines } from '../../emit/code.js';
import { printTest } from '../../emit/conditions.js';
import { XPathModule } from '../../emit/xpath/module.js';
import { clarkName } from '../../load/xml-file.js';
import type { ElementDeclaration, QName, TypeDefinition } from '../../schema/model.js';
import { partsOf } from '../../schema/xpath/analysis.js';
import type { Expression } from '../../schema/xpath/model.js';

/** The texts of attributes, by Clark name. */
export type AttributeTexts = ReadonlyMap<string, string>;

type Tests = ((element: xp.TreeNode) => boolean)[];

const compiledTests = new WeakMap<ElementDeclaration, Tests>();

/** The very tests that generated code has, which need no type annotations. */
function compileTests({ alternatives }: ElementDeclaration): Tests {
  const module = new XPathModule({ isXPath1: false, isTyped: false });
  const tests = alternatives.map(({ condition }) => (condition ? printTest(module, condition) : code`() => true`));
  const run = compileFunction(lines(module.declarations(), code`return ${array(tests)};`).text, ['xp']);
  return (run as (runtime: typeof xp) => Tests)(xp);
}

export function selectedType(element: ElementDeclaration, attributes: readonly [QName, string][]): TypeDefinition {
  const tagOf = ({ namespace, local }: QName): Tag => declareTag(namespace, local);
  const node = xp.elementWith(
    tagOf(element.name),
    attributes.map(([name, text]) => [tagOf(name), text]),
  );
  return (
    element.alternatives[
      xp.firstThatHolds(
        remember(compiledTests, element, () => compileTests(element)),
        node,
      )
    ]?.type ?? element.type
  );
}

/** The attributes that a test compares with a constant, set to that constant. */
export function attributesFor(test: Expression | undefined): [name: string, text: string][] {
  if (test?.kind !== 'operator') return [];
  if (test.operator === 'and' || test.operator === 'or') return test.operands.flatMap(attributesFor);
  if (!['=', '<=', '>=', 'eq', 'le', 'ge'].includes(test.operator)) return [];
  const operands = test.operands.map((operand) =>
    operand.kind === 'cast' || operand.kind === 'sequence' ? partsOf(operand)[0] : operand,
  );
  const [name] = operands.flatMap((one) =>
    one?.kind === 'step' && one.axis === 'attribute' ? [{ namespace: '', local: '', ...one.test }] : [],
  );
  const [text] = operands.flatMap((one) =>
    one?.kind === 'string'
      ? one.value
      : one?.kind === 'number'
        ? one.text
        : one?.kind === 'call' && /^(?:true|false)$/.test(one.name)
          ? one.name
          : [],
  );
  return name && text !== undefined ? [[clarkName(name), text]] : [];
}
