/** How inputs that are not schemas join the pipeline. */
import type { Binding } from '../bind/model.js';
import type { Addition, Files } from '../emit/emit.js';
import type { EmitOptions } from '../emit/options.js';
import type { XmlNode } from '../load/xml-file.js';

/** What a WSDL or a set of samples amounts to. */
export interface FrontEnd {
  /** `<schema>` elements, which count as inputs. */
  schemas: XmlNode[];
  /** Schemas, as text by namespace, that stand in where nothing else declares a name. */
  fallbacks?: ReadonlyMap<string, string>;
  /** The files that were read, beyond the inputs. */
  sources?: string[];
  /** Where only what some global elements reach is wanted: their names, as `{namespace}local`. */
  elements?: string[];
  /** Runs once the schemas are bound. */
  emit?(binding: Binding, options: EmitOptions): Addition | Promise<Addition>;
}

export interface Compiled {
  files: Files;
  /** What a user would import first. */
  starters: string[];
}
