/** Finds what XML Schema would refuse, so that the fault is reported at the user's line. */
import { remember } from '../../common/collections.js';
import type { Diagnostics } from '../../common/diagnostics.js';
import { clarkName } from '../../load/xml-file.js';
import { globalsOf, spellingsOf, xmlNameOf, type Global } from './globals.js';
import { ancestorsOf, declaredMembers, type Model, type ModelType, type ObjectType } from './model.js';

function checkNames(type: ObjectType, diagnostics: Diagnostics): void {
  const holders = new Map<string, string>();
  for (const declarer of [...ancestorsOf(type).reverse(), type]) {
    for (const member of declaredMembers(declarer).flatMap((declared) => spellingsOf(declared, declarer))) {
      const what = member.role === 'text' ? 'the text' : `the ${member.role} ${clarkName(xmlNameOf(member, declarer))}`;
      const other = holders.get(what);
      const label = `${declarer.name}.${member.key}`;
      if (other === undefined) holders.set(what, label);
      else diagnostics.error(member.at, `${label} and ${other} are both ${what}`, 'Give one of them another name.');
    }
  }
}

function checkText({ name, members, base }: ObjectType, diagnostics: Diagnostics): void {
  const text = members.find(({ role }) => role === 'text');
  const element = members.find(({ role }) => role === 'element');
  if (text && element) {
    const message = `${name}.${element.key} cannot be an element beside the text of ${name}.${text.key}`;
    diagnostics.error(element.at, message, 'Make it an attribute with @xmlAttribute.');
  } else if (text && base && !base.members.some(({ role }) => role === 'text')) {
    const message = `${name}.${text.key} cannot be the text, since XML Schema lets no subtype add text to its base`;
    diagnostics.error(text.at, message, `Move it to ${base.name}, or put @xmlIgnore on that type to copy its members.`);
  }
}

function checkGlobals(model: Model, diagnostics: Diagnostics): void {
  const firsts = new Map<string, Global>();
  const identify = (type: ModelType): unknown => (type.kind === 'scalar' ? `${type.holder} ${type.dataType}` : type);
  for (const global of globalsOf(model)) {
    const what = `the global ${global.role} ${clarkName(global.name)}`;
    const first = remember(firsts, what, () => global);
    if (identify(first.type) !== identify(global.type) || first.isNillable !== global.isNillable)
      diagnostics.error(global.at, `Two different types claim ${what}`, 'Give one of them another name.');
  }
}

export function checkModel(model: Model, diagnostics: Diagnostics): void {
  for (const type of model.types) {
    if (type.kind !== 'object') continue;
    checkNames(type, diagnostics);
    checkText(type, diagnostics);
  }
  checkGlobals(model, diagnostics);
}
