import type { Binding } from '../../bind/model.js';
import { code, id, NOTHING, type Code } from '../code.js';
import { GeneratedFile } from '../generated-file.js';
import type { EmitOptions } from '../options.js';

export const SOAP_RUNTIME = 'runtime/soap/index';

/** A generated module that may use the SOAP runtime. */
export class SoapFile extends GeneratedFile {
  private readonly alias: string;

  constructor(path: string, binding: Binding, options: EmitOptions, alias: string) {
    super(path, binding, options);
    this.alias = alias;
  }

  soap(name: string): Code {
    return code`${id(this.alias)}.${id(name)}`;
  }

  importSoap(isValue: boolean): Code {
    return code`import ${isValue ? NOTHING : code`type `}* as ${id(this.alias)} from ${this.specifierOf(SOAP_RUNTIME)};`;
  }
}
