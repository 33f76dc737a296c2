/** Checks XSD 1.1's xs:assert and xs:assertion. Only the validator of a schema that has some is extended to do so. */
import { allBindings } from '../xml/bindings.js';
import type { QName } from '../data.js';
import type { ValidatorExtension } from '../validate/declarations.js';
import type { Validator } from '../validate/validator.js';
import { encodeHex } from '../values/binary.js';
import type { Atom, SimpleType } from '../values/simple-type.js';
import type { Tag } from '../xml/tag.js';
import { castAtom, unlessRaised } from './casts.js';
import { describeError } from './errors.js';
import { evaluateIn, type Evaluation } from './evaluation.js';
import { Atomic, floatOf, itemText, type AtomicValue, type Sequence } from './items.js';
import { NONE, Tree, type TreeNode } from './nodes.js';
import { addOpenElement } from './tree-builder.js';

export interface Assertion {
  test: string;
  /** Whether it looks at more of its element than the attributes and the simple value. */
  needsContent?: boolean;
  /** That of a simple type uses no element. */
  holds(value: Sequence, element: TreeNode): boolean;
}

function typedAtom({ builtin, primitive, value }: Atom): AtomicValue {
  if (primitive === 'QName' || primitive === 'NOTATION')
    return new Atomic(builtin, (value as QName).local, primitive, (value as QName).namespace);
  if (primitive === 'double' || primitive === 'boolean') return value as number | boolean;
  if (primitive === 'float') return floatOf(value as number);
  if (primitive.endsWith('Binary'))
    return castAtom(new Atomic('hexBinary', encodeHex(value as Uint8Array).toUpperCase()), builtin);
  const untyped = new Atomic('untypedAtomic', String(value));
  return unlessRaised(() => castAtom(untyped, builtin)) ?? untyped;
}

/** The assertions that do not hold, each with the error that it raised, if any. */
function failuresOf(
  assertions: readonly Assertion[],
  opened: Evaluation,
  value: Sequence,
  element?: TreeNode,
): string[] {
  return evaluateIn(opened, () =>
    assertions.flatMap((assertion) => {
      try {
        return assertion.holds(value, element!) ? [] : [assertion.test];
      } catch (error) {
        return [`${assertion.test}, which cannot be evaluated: ${describeError(error)}`];
      }
    }),
  );
}

/** An assertion sees its element as the root of a tree, and with no type of its own. */
function asRoot<T>(element: TreeNode, use: (value: Sequence) => T): T {
  const { parent, typed, tree } = element;
  element.parent = element.typed = undefined;
  tree.top = element.order;
  const result = use(typed ?? NONE);
  [element.parent, element.typed] = [parent, typed];
  return result;
}

function withAssertions(
  base: typeof Validator,
  table: Readonly<Record<string, readonly Assertion[]>>,
): typeof Validator {
  return class extends base {
    /** The innermost open element, while any that is open has assertions. The tree grows as the validator reads. */
    private openNode: TreeNode | undefined = undefined;
    private readonly waiting = new Map<TreeNode, string>();
    /** By depth, the open elements whose content is not kept, as their assertions do not look at it. */
    private readonly shallow = new Map<number, TreeNode>();
    private readonly startTime = Date.now();

    override assert(name: string): void {
      this.openNode ??= addOpenElement(this, new Tree(), undefined);
      this.openNode.declarations = allBindings(this.bindings);
      this.waiting.set(this.openNode, name);
    }

    failedAssertion(name: string, atoms: readonly Atom[]): string | undefined {
      return failuresOf(table[name]!, { limits: this.limits, startTime: this.startTime }, atoms.map(typedAtom))[0];
    }

    override readText(): string {
      const text = super.readText();
      if (text !== '') this.openNode?.tree.add('text', this.openNode, text);
      return text;
    }

    override leave(): void {
      const element = this.openNode ?? this.shallow.get(this.depth);
      if (element !== undefined) {
        this.shallow.delete(this.depth);
        element.last = element.tree.nodes.length - 1;
        this.openNode = element.parent;
        if (this.waiting.has(element)) this.checkElement(element, table[this.waiting.get(element)!]!);
        this.waiting.delete(element);
      }
      super.leave();
    }

    protected override readStartTag(start: number): void {
      super.readStartTag(start);
      const parent = this.openNode;
      if (parent === undefined) return;
      const isKept = parent.parent !== undefined || table[this.waiting.get(parent)!]!.some((one) => one.needsContent);
      if (!isKept) this.shallow.set(this.depth - 1, parent);
      this.openNode = isKept ? addOpenElement(this, parent.tree, parent) : undefined;
    }

    /** Only an element whose children are out of order is read again. Those around it are then not checked. */
    protected override backTo(position: number, depth: number, issueCount: number): void {
      this.openNode = undefined;
      this.waiting.clear();
      this.shallow.clear();
      super.backTo(position, depth, issueCount);
    }

    protected override isOfInterest(type: SimpleType<unknown>): boolean {
      return this.openNode !== undefined || super.isOfInterest(type);
    }

    protected override note(attribute: Tag | undefined, type: SimpleType<unknown> | undefined, value: unknown): void {
      super.note(attribute, type, value);
      const element = this.openNode;
      if (element === undefined || (type === undefined && value !== null)) return;
      const typed = type?.atoms(value).map(typedAtom) ?? NONE;
      let node = attribute === undefined ? element : element.attributes.find(({ tag }) => tag === attribute);
      // An attribute that is left out has its default.
      node ??= element.tree.add('attribute', element, typed.map(itemText).join(' '), attribute, attribute!.local);
      node.typed = typed;
    }

    private checkElement(element: TreeNode, assertions: readonly Assertion[]): void {
      const opened = { limits: this.limits, startTime: this.startTime };
      for (const failure of asRoot(element, (value) => failuresOf(assertions, opened, value, element)))
        this.report('assertion-failed', `<${element.tag.local}> fails the assertion ${failure}`, this.path.open.start);
    }
  };
}

/** What extends a validator, from the assertions by the names that read functions and codecs give. */
export function assertionsOf(table: Readonly<Record<string, readonly Assertion[]>>): ValidatorExtension {
  const extended = new Map<unknown, unknown>();
  return (base) => {
    if (!extended.has(base)) extended.set(base, withAssertions(base, table));
    return extended.get(base) as typeof base;
  };
}
