import type { BoundComplex, ModelBinding } from '../../bind/code-first/binding.js';
import { remember } from '../../common/collections.js';
import type { ComplexType, Construction, Export, Member, ModelType, ObjectType } from '../../input/typescript/model.js';
import { call, code, id, key, type Code, type Value } from '../code.js';
import { GeneratedFile, pathOf } from '../generated-file.js';
import type { EmitOptions } from '../options.js';
import { printType } from '../values.js';

export const RUNTIME_FOLDER = 'code-first';

/** One of the two generated modules that know the user's types. */
export class ModelFile extends GeneratedFile {
  readonly model: ModelBinding;
  /** The names that types.ts exports generic classes under, since their instances go by others. */
  readonly generics: Map<Export, string>;

  constructor(file: 'types' | 'codecs', model: ModelBinding, options: EmitOptions, generics: Map<Export, string>) {
    super(pathOf({ module: model.module, file }), model.binding, options);
    this.model = model;
    this.generics = generics;
  }

  bound(type: ComplexType): BoundComplex {
    return this.model.complex.get(type)!;
  }

  /** A call of the runtime's helpers for the user's types. */
  helper(name: string, ...values: Value[]): Code {
    return call(this.helperName(name), ...values);
  }

  helperName(name: string): Code {
    return this.from(`runtime/${RUNTIME_FOLDER}/index`, name);
  }

  typeOf(type: ModelType): Code {
    return printType(this, this.model.typeOf(type));
  }

  classOf(type: ObjectType, { class: source, isGeneric }: Construction): Code {
    const own = this.bound(type).id;
    if (!isGeneric) return this.value(own);
    const wish = source.name === 'default' ? `${own.name}Class` : source.name;
    return this.value({ ...own, name: remember(this.generics, source, () => this.binding.claim(wish)) });
  }

  /** A member's field in the record `data`. */
  field({ key: name }: Member): Code {
    return code`data.${id(this.model.fieldNameOf(name))}`;
  }
}

/** A member of `value`. Brackets reach a private one too. */
export function property({ key: name, access }: Member): Code {
  return access.isPrivate || key(name).text !== name ? code`value[${name}]` : code`value.${id(name)}`;
}
