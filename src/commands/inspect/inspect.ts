/** Describes a schema to someone who is new to it, with the names that generated code would have. */
import type { Binding } from '../../bind/model.js';
import type { BindOptions } from '../../bind/options.js';
import { unique } from '../../common/collections.js';
import { Diagnostics } from '../../common/diagnostics.js';
import { withDownloadedInputs } from '../../load/download/inputs.js';
import { clarkName } from '../../load/xml-file.js';
import { load, type Loaded, type LoadOptions } from '../../pipeline.js';
import { shortened } from './labels.js';
import { outlineOf } from './outline.js';
import { printOverview } from './overview.js';
import { printPage } from './page.js';
import { printTree } from './print.js';
import { Trees, type Branch } from './tree.js';

export interface InspectOptions extends LoadOptions, Omit<BindOptions, 'elements'> {
  /** A global element, and optionally a path of children from it: `order/item`. */
  element?: string | undefined;
  depth?: number | undefined;
}

function childElementsOf({ children }: Branch): Branch[] {
  return (children?.() ?? []).flatMap((child) => (child.local === undefined ? childElementsOf(child) : [child]));
}

function descend(root: Branch, steps: string[], diagnostics: Diagnostics): Branch | undefined {
  const [step, ...rest] = steps;
  if (step === undefined) return root;
  const children = childElementsOf(root);
  const child = children.find(({ xml }) => xml === step) ?? children.find(({ local }) => local === step);
  if (child !== undefined) return descend(child, rest, diagnostics);
  const hint =
    children.length > 0 ? shortened(`It has ${unique(children.map(({ xml }) => xml)).join(', ')}.`, 400) : '';
  diagnostics.error(undefined, `The element "${root.xml}" has no child "${step}"`, hint);
  return undefined;
}

function printElement({ schema, bind }: Loaded, binding: Binding, path: string, depth: number | undefined): string[] {
  const diagnostics = new Diagnostics();
  // A namespace in braces has slashes of its own.
  const [wanted = path, ...steps] = path.match(/(?:\{[^}]*\})?[^/]+/g) ?? [];
  const trees = new Trees(binding);
  // Names are shown with a prefix also where the schema binds none.
  const shown = wanted.includes(':') && schema.elements.find(({ name }) => trees.labels.name(name) === wanted);
  // The name is looked up as --element does when generating. An abstract element gives its substitutes.
  const { roots } = bind({ elements: [shown ? clarkName(shown.name) : wanted] }, diagnostics);
  const names = roots.map(({ name }) => clarkName(name));
  if (names.length === 0 && !diagnostics.hasErrors)
    diagnostics.error(undefined, `The element "${wanted}" is abstract, and no other can stand for it`);
  const parts = names.map((name) => {
    const root = trees.root(schema.elements.find((other) => clarkName(other.name) === name)!);
    const branch = descend(root, steps, diagnostics);
    return branch ? printTree(branch, path, depth) : [];
  });
  diagnostics.throwIfFailed();
  return parts.flatMap((lines, i) => (i === 0 ? lines : ['', ...lines]));
}

/** Throws GenerateError where the schema has errors; its warnings are left to generating. */
function withBinding<T>(options: InspectOptions, describe: (loaded: Loaded, binding: Binding) => T): Promise<T> {
  return withDownloadedInputs(options, async (local) => {
    const diagnostics = new Diagnostics();
    const loaded = await load(local, diagnostics);
    const binding = loaded.bind(local, diagnostics);
    diagnostics.throwIfFailed();
    return describe(loaded, binding);
  });
}

/** Lines of text. */
export function inspect(options: InspectOptions, command: string): Promise<string[]> {
  return withBinding(options, (loaded, binding) =>
    options.element === undefined
      ? printOverview(loaded.schema, binding, command)
      : printElement(loaded, binding, options.element, options.depth),
  );
}

/** A web page that needs no other file. */
export function inspectAsPage(options: InspectOptions): Promise<string> {
  return withBinding(options, ({ schema }, binding) => printPage(outlineOf(schema, binding)));
}
