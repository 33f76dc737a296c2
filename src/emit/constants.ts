/** Prints the constants that compiled functions refer to. Each is lazy or plain, so that modules load in any order. */
import type { ItemSet, ItemTerm, Module, SimpleDeclaration, WildcardBinding } from '../bind/model.js';
import { leavesOfTerm } from '../bind/ts-types.js';
import { sortedBy } from '../common/collections.js';
import type { QName } from '../schema/model.js';
import { array, call, code, constants, FEW, id, KEEP_LAYOUT, lines, object, paragraphs, type Code } from './code.js';
import type { GeneratedFile } from './generated-file.js';
import { distinct, printFunction } from './slots.js';
import { printCodec, printType } from './values.js';

export function printTags(file: GeneratedFile, { namespace, tags }: Module): Code {
  const declarations = sortedBy(tags, ([local]) => local).map(
    ([local, name]) => code`${id(name)} = declareTag(${local})`,
  );
  return paragraphs(
    lines(
      code`/* @__NO_SIDE_EFFECTS__ */`,
      code`function declareTag(local: string): ${file.runtimeType('Tag')} {\n  return ${file.runtime('declareTag')}(${namespace}, local);\n}`,
    ),
    constants(declarations),
  );
}

export function printSimpleCodec(file: GeneratedFile, { id: name, definition, type, tag }: SimpleDeclaration): Code {
  return code`export const ${id(name.name)} = /* @__PURE__ */ ${file.runtime('define')}<${printType(file, type)}>(() => ${printCodec(file, definition)}${tag ? code`, ${file.tag(tag)}` : code``});`;
}

export function printWildcard(file: GeneratedFile, { id: name, wildcard }: WildcardBinding): Code {
  const { process, only, except, exceptNames, namesakes, isOpen } = wildcard;
  const printName = ({ namespace, local }: QName): Code => object({ namespace, local });
  const names = exceptNames && array(distinct(exceptNames.map(printName)));
  const fields = object({
    process,
    only: only && array(only),
    except: except && array(except),
    exceptNames: names,
    namesakes:
      namesakes &&
      array(
        namesakes.map(({ name, fitsGlobal, types }) =>
          object({ name: printName(name), fitsGlobal, types: array(types.map(printName)) }),
        ),
      ),
    isOpen,
  });
  return code`export const ${id(name.name)}: ${file.runtimeType('Wildcard')} = ${fields};`;
}

function printTerm(file: GeneratedFile, term: ItemTerm): Code {
  switch (term.kind) {
    case 'member': {
      const { tag, content } = term.element;
      if (content.kind === 'simple')
        return code`${file.runtime('text')}(${term.itemKind}, ${file.tag(tag)}, ${printCodec(file, content.codec)})`;
      return code`${file.runtime('element')}(${term.itemKind}, ${file.tag(tag)}, ${printFunction(file, content, 'read')}, ${printFunction(file, content, 'write')})`;
    }
    case 'wildcard':
      return code`${file.runtime('anyElement')}(${file.value(term.wildcard.id)})`;
    case 'set':
      return code`${file.value(term.set.model)}.term`;
    case 'repeat':
      return call(file.runtime('repeat'), term.min, term.max, printTerm(file, term.term));
    default:
      return call(file.runtime(term.kind), ...term.terms.map((inner) => printTerm(file, inner)));
  }
}

export function printModel(file: GeneratedFile, set: ItemSet): Code {
  const type = code`${file.runtimeType('ContentModel')}<${file.type(set.id)}>`;
  return lines(
    leavesOfTerm(set.term).length > (set === file.binding.documents ? 1 : FEW) && KEEP_LAYOUT,
    code`export const ${id(set.model.name)}: ${type} = /* @__PURE__ */ ${file.runtime('model')}(() => ${printTerm(file, set.term)});`,
  );
}
