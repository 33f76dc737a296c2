/** A schema to a document that is valid against it. */
import { unique } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import type { ElementDeclaration, Schema, TypeDefinition } from '../../schema/model.js';
import { Builder } from './builder.js';
import { settleIds } from './ids.js';
import { settleKeys } from './keys.js';
import { explainImpossible } from './obstacle.js';
import { printDocument } from './print.js';
import { Repairs } from './repairs.js';
import { chooseRoot } from './root.js';
import { Sizes } from './sizes.js';
import { descendantsOf, slotsOf, type SampleElement } from './tree.js';
import { ValueFinder } from './values.js';

export interface SampleOptions {
  /** The root, as `local`, `prefix:local` or `{namespace}local`. Left out, the likeliest is taken. */
  element?: string | undefined;
  /** Includes every optional part. */
  full?: boolean | undefined;
}

const LARGEST_SIZE = 5_000_000;

function hasAssertions(type: TypeDefinition | undefined): boolean {
  return type !== undefined && (type.assertions.length > 0 || hasAssertions(type.base));
}

function warnOfAssertions(root: SampleElement, diagnostics: Diagnostics): void {
  const types = descendantsOf(root).flatMap((element) => [element.type, ...slotsOf(element).map(({ type }) => type)]);
  for (const type of unique(types).filter(hasAssertions))
    diagnostics.warning(type.at, 'The sample may not meet the assertions of this type', 'Check that part by hand.');
}

/** Makes any number of samples of one schema. */
export class Sampler {
  private readonly schema: Schema;
  private readonly values = new ValueFinder();
  private readonly sizes: Sizes;

  constructor(schema: Schema) {
    this.schema = schema;
    this.sizes = new Sizes(schema, this.values);
  }

  /** Undefined where no document could be made. That is reported, as is any fault that is left in one. */
  sample({ element, full = false }: SampleOptions, diagnostics: Diagnostics): string | undefined {
    const declaration = chooseRoot(this.schema, element, diagnostics);
    if (declaration === undefined || !this.isPossible(declaration, diagnostics)) return undefined;
    const builder = new Builder(this.schema, this.sizes, this.values, full);
    const root = builder.build(declaration);
    const repairs = new Repairs(builder, this.sizes, this.values);
    const faults = repairs.run(() => {
      settleKeys(root, repairs);
      settleIds(root, repairs);
    });
    for (const fault of faults)
      diagnostics.error(declaration.at, `The sample is not valid: it has ${fault}`, 'Mend that part by hand.');
    warnOfAssertions(root, diagnostics);
    return printDocument(root, this.schema);
  }

  private isPossible(root: ElementDeclaration, diagnostics: Diagnostics): boolean {
    const size = this.sizes.ofElement(root);
    if (size === Infinity) {
      const { at, cause } = explainImpossible(root, this.sizes);
      diagnostics.error(at, `Cannot make a valid <${root.name.local}>: ${cause}`);
    } else if (size > LARGEST_SIZE)
      diagnostics.error(root.at, `The smallest <${root.name.local}> is too large to print`);
    return size <= LARGEST_SIZE;
  }
}
