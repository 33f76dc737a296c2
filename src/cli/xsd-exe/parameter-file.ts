/** Reads the XML file of `/parameters`, which spells the command line another way. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { alternatives } from '../../../templates/errors.js';
import { Diagnostics } from '../../common/diagnostics.js';
import { attributePosition, readXmlFile, textOf, type XmlNode } from '../../load/xml-file.js';
import { UsageError } from '../report.js';
import type { Switch, SwitchName } from './switches.js';

const NAMESPACE = 'http://microsoft.com/dotnet/tools/xsd/';

type Meaning = SwitchName | 'input';

/** For each element that holds others, the switches that its attributes and the texts of its children stand for. */
const GRAMMAR: Record<string, { attributes: Record<string, Meaning>; texts: Record<string, Meaning> }> = {
  xsd: { attributes: { output: 'outputdir', nologo: 'nologo', help: 'help' }, texts: {} },
  generateClasses: {
    attributes: { language: 'language', namespace: 'namespace', uri: 'uri', options: 'fields' },
    texts: { schema: 'input', element: 'element' },
  },
  generateSchemas: { attributes: {}, texts: { assembly: 'input', xml: 'input', xdr: 'input', type: 'type' } },
};

export interface Parameters {
  switches: Switch[];
  inputs: string[];
}

class ParameterReader {
  readonly parameters: Parameters = { switches: [], inputs: [] };
  private readonly diagnostics: Diagnostics;

  constructor(diagnostics: Diagnostics) {
    this.diagnostics = diagnostics;
  }

  read(node: XmlNode): void {
    const { attributes, texts } = GRAMMAR[node.local]!;
    for (const [name, value] of node.attributes) {
      if (Object.hasOwn(attributes, name)) this.readAttribute(name, attributes[name]!, value.trim());
      else if (!name.startsWith('{'))
        this.diagnostics.error(attributePosition(node, name), `<${node.local}> has no attribute ${name}`);
    }
    const groups = node.local === 'xsd' ? ['generateClasses', 'generateSchemas'] : [];
    for (const child of node.children) {
      const { local } = child;
      if (groups.includes(local)) this.read(child);
      else if (Object.hasOwn(texts, local)) this.readText(child, texts[local]!);
      else if (local === 'generateDataSet') this.add('dataset', '', `<${local}>`);
      else if (local === 'schemaImporterExtensions')
        this.diagnostics.error(
          child,
          `<${local}> loads .NET code, which does not apply; use "overrides" in the config`,
        );
      else {
        const expected = [...groups, ...Object.keys(texts)].map((name) => `<${name}>`);
        this.diagnostics.error(child, `Found <${local}>, expected ${alternatives(expected)}`);
      }
    }
  }

  private readAttribute(name: string, meaning: Meaning, value: string): void {
    if (name === 'options' && /\benableDataBinding\b/i.test(value))
      this.add('enabledatabinding', '', 'enableDataBinding');
    else if (name === 'help' ? value === 'true' || value === '1' : value !== '')
      this.add(meaning as SwitchName, value, name);
  }

  private readText(node: XmlNode, meaning: Meaning): void {
    const text = textOf(node).trim();
    if (text === '') this.diagnostics.error(node, `<${node.local}> is empty`);
    else if (meaning === 'input') this.parameters.inputs.push(localPath(text));
    else this.add(meaning, text, `<${node.local}>`);
  }

  private add(name: SwitchName, value: string, shown: string): void {
    this.parameters.switches.push({ name, value: name === 'outputdir' ? localPath(value) : value, shown });
  }
}

/** Such files are written on Windows. As in xsd.exe, their paths start at the working folder. */
function localPath(text: string): string {
  return text.replaceAll('\\', path.sep);
}

export function readParameterFile(name: string): Parameters {
  const diagnostics = new Diagnostics();
  const file = !existsSync(name) && existsSync(`${name}.xml`) ? `${name}.xml` : name;
  const root = readXmlFile(path.resolve(file), diagnostics);
  const reader = new ParameterReader(diagnostics);
  if (root?.local === 'xsd' && [NAMESPACE, ''].includes(root.namespace)) reader.read(root);
  else if (root) diagnostics.error(root, `Found <${root.local}>, expected <xsd xmlns="${NAMESPACE}">`);
  if (diagnostics.hasErrors) throw new UsageError(diagnostics.all);
  return reader.parameters;
}
