import { XSI_NIL } from '../xml/tag.js';
import { Adder, type Setting } from './adder.js';
import { NEW_ELEMENT, type Edit, type Token } from './draft.js';
import { leadOf, lineEndAfter, removals, spaceBefore, startsLine, withComments } from './layout.js';
import { matchChildren } from './matching.js';
import { joinName, needsNoDefault, TagScope } from './names.js';
import { declarationsIn, haveSameName, resolveIn, type AttributeNode, type ElementNode } from './nodes.js';

/** An element of the old and of the new value, and the prefixes that the result has in it. */
interface Change {
  readonly old: ElementNode;
  readonly next: ElementNode;
  readonly source: ElementNode;
  readonly names: TagScope;
  readonly setting: Setting;
}

const WRITTEN_ATTRIBUTE = /([ \t\n\r]+)([^ \t\n\r=]+)[ \t\n\r]*=[ \t\n\r]*(["'])([^]*?)\3/g;

function textIn({ text, children }: ElementNode): string {
  return children.reduce((whole, { tail }) => whole + tail, text);
}

function isNil({ attributes }: ElementNode): boolean {
  return attributes.some((attribute) => haveSameName(attribute, XSI_NIL) && attribute.value === 'true');
}

/** Copies the original's elements, with the changes that lead from the old value to the new. */
export class Patcher extends Adder {
  /** Writes `next` where `old` stood. */
  put(old: ElementNode, next: ElementNode, setting: Setting): void {
    const source = old.source!;
    if (old.id === next.id) return this.draft.copy(source.start, source.end);
    let scope = setting.scope === source.outerScope ? source.scope : setting.scope;
    if (scope !== source.scope)
      for (const own of declarationsIn(source.scope, source.outerScope)) scope = { ...own, outer: scope };
    // Binding a prefix anew would change the meaning of what is kept.
    const needs = Object.entries({ ...next.needs, ...(needsNoDefault(next) && { '': '' }) });
    const rebinds = needs.some(([prefix, namespace]) => (resolveIn(scope, prefix) ?? namespace) !== namespace);
    const hasMoved = ({ id, children }: ElementNode): boolean => children.length > 0 && this.twins[id] !== undefined;
    if (rebinds || !haveSameName(old, next) || hasMoved(old) || hasMoved(next))
      return this.add(next, { ...setting, model: source });
    const names = new TagScope(scope, next.scope);
    for (const [prefix, namespace] of needs) names.bind(prefix, namespace);
    this.patch({ old, next, source, names, setting });
  }

  private patch(change: Change): void {
    const { draft } = this;
    const { old, next, source, names } = change;
    if (old.text !== next.text) names.spell(next.text);
    const edits = this.attributeEdits(change);
    const isText = old.isMixed || next.isMixed || textIn(old) !== textIn(next) || (isNil(next) && !isNil(old));
    const content = isText ? this.textEdits(change) : this.childEdits(change);
    const { start, end, contentStart } = source;
    if (contentStart < end) return draft.apply(start, end, edits.concat(content));
    if (content.length === 0 || (next.text === '' && next.children.length === 0)) return draft.apply(start, end, edits);
    draft.apply(start, spaceBefore(draft.source, end - 2), edits);
    draft.add('>');
    draft.apply(end, end, content);
    draft.add(`</${joinName(source.prefix, source.local)}>`);
  }

  private attributeEdits({ old, next, source, names }: Change): Edit[] {
    const { draft } = this;
    const edits: Edit[] = [];
    const ranges = new Map<number, [start: number, valueStart: number, valueEnd: number]>();
    let [space, mark] = [' ', '"'];
    let end = source.start + 1 + joinName(source.prefix, source.local).length;
    for (const match of draft.source.slice(end, source.contentStart).matchAll(WRITTEN_ATTRIBUTE)) {
      const start = end;
      [space, mark, end] = [match[1]!, match[3]!, start + match[0].length];
      ranges.set(start + space.length, [start, end - 1 - match[4]!.length, end - 1]);
    }
    const among = ({ attributes }: ElementNode, name: AttributeNode): AttributeNode | undefined =>
      attributes.find((other) => haveSameName(other, name));
    // Where namespaces are ignored, the original may have it in another.
    const writtenAs = (name: AttributeNode): AttributeNode | undefined =>
      among(source, name) ??
      (among(old, name)?.isDefault === false
        ? source.attributes.find((other) => other.local === name.local && !among(old, other))
        : undefined);
    for (const attribute of old.attributes) {
      const range = among(next, attribute) ? undefined : ranges.get(writtenAs(attribute)?.start ?? -1);
      if (range !== undefined) edits.push([range[0], range[2] + 1]);
    }
    let [added, reached] = ['', -1];
    for (const attribute of next.attributes) {
      const [was, written] = [among(old, attribute), writtenAs(attribute)];
      // From the first that is out of its old order, untyped attributes are written at the end.
      if (attribute.isUntyped) reached = was !== undefined && was.start > reached ? was.start : Infinity;
      const [before, moves] = [was?.value, attribute.isUntyped && reached === Infinity];
      if (written === undefined ? attribute.isDefault : before === attribute.value && !moves) continue;
      const range = ranges.get(written?.start ?? -1);
      const value = names.spell(attribute.value, next.needs);
      if (range === undefined || moves) {
        if (range !== undefined) edits.push([range[0], range[2] + 1]);
        const prefix = names.choose(attribute.namespace, false, attribute.prefix);
        added += this.attribute(joinName(prefix, attribute.local), value, space, mark);
      } else {
        const [, from, to] = range;
        const own = draft.source[to]!;
        edits.push([from, to, () => draft.changeValue(draft.tokenize(from, to, own), before ?? '', value, own)]);
      }
    }
    added = this.declarations(names, space, mark) + added;
    if (added !== '') edits.push([end, end, () => draft.add(added)]);
    return edits;
  }

  /** For content in which white space is data. The text between two children that stay is one value. */
  private textEdits({ old, next, source, names, setting }: Change): Edit[] {
    const { draft } = this;
    const partners = matchChildren(old.children, next.children);
    const staying = new Set(partners);
    const olds = new Map(old.children.map((child) => [child.source!, child]));
    const inner = { scope: names.scope, lead: '', unit: setting.unit, model: source };
    const edits: Edit[] = [];
    let [from, before, j] = [source.contentStart, old.text, 0];
    let passed: ElementNode[] = [];
    const endText = (to: number): void => {
      const [start, within, oldText, added] = [from, passed, before, [] as ElementNode[]];
      let text = j === 0 ? next.text : next.children[j - 1]!.tail;
      for (; j < partners.length && partners[j] === undefined; j++) {
        added.push(next.children[j]!);
        text += NEW_ELEMENT + next.children[j]!.tail;
      }
      if (text === oldText && !within.some((child) => olds.has(child)) && !isNil(next)) return;
      const write = (): void => {
        const tokens: Token[] = [];
        let at = start;
        for (const child of within) {
          draft.tokenize(at, child.start, '', tokens);
          // One that reading skipped stays, as a comment does.
          if (!olds.has(child))
            tokens.push({ from: child.start, to: child.end, text: '', isPlain: false, isInCdata: false });
          at = child.end;
        }
        added.reverse();
        draft.tokenize(at, to, '', tokens);
        draft.changeValue(tokens, oldText, names.spell(text), '', () => this.add(added.pop()!, inner));
      };
      edits.push([start, to, write]);
    };
    for (const child of source.children) {
      const was = olds.get(child);
      if (was === undefined || !staying.has(was)) {
        passed.push(child);
        before += was?.tail ?? '';
        continue;
      }
      endText(child.start);
      const [partner, node] = [partners[j]!, next.children[j++]!];
      if (partner !== was || partner.id !== node.id)
        edits.push([child.start, child.end, () => this.put(partner, node, inner)]);
      [from, before, passed] = [child.end, was.tail, []];
    }
    endText(source.contentEnd);
    return edits;
  }

  /** For content that is only elements. Those that stay share out the places that they had. */
  private childEdits(change: Change): Edit[] {
    const { draft } = this;
    const { old, next, source, names } = change;
    // Unchanged `$unknown` stays where it is, also where the child that it followed does not.
    const unknownIn = ({ children }: ElementNode): string =>
      children.reduce((ids, { isUnknown, id }) => (isUnknown ? `${ids} ${id}` : ids), '');
    const keepsUnknown = unknownIn(old) === unknownIn(next) && !draft.isLiteral;
    const counts = ({ isUnknown }: ElementNode): boolean => !(isUnknown && keepsUnknown);
    const [olds, news] = [old.children.filter(counts), next.children.filter(counts)];
    const partners = matchChildren(olds, news);
    const staying = new Set(partners);
    const places = olds.filter((child) => staying.has(child)).map((child) => child.source!);
    const gone = olds.filter((child) => !staying.has(child)).map((child) => child.source!);
    const edits: Edit[] = removals(
      draft.source,
      gone.map(({ start, end }) => [start, end]),
    );
    if (places.length === 0) return news.length === 0 ? edits : [this.firstChildren(change, news)];

    const settingAt = (place: ElementNode, node: ElementNode): Setting => {
      const lead = leadOf(draft.source, place.start);
      const model = place.local === node.local ? place : (this.childLike(source, node) ?? place);
      return { scope: names.scope, lead, unit: this.unitOf(change.setting, lead), model };
    };
    let [count, goesBefore] = [0, true];
    news.forEach((node, j) => {
      const [partner, previous, place] = [partners[j], places[count - 1], places[count]];
      if (partner !== undefined) {
        [count, goesBefore] = [count + 1, false];
        const { start, end } = partner.source!;
        const put = (): void => this.put(partner, node, settingAt(place!, node));
        if (partner.source !== place) {
          const [from, to] = withComments(draft.source, start, end);
          const move = (): void => draft.apply(from, to, [[start, end, put]]);
          edits.push([...withComments(draft.source, place!.start, place!.end), move]);
        } else if (partner.id !== node.id) edits.push([start, end, put]);
        return;
      }
      // The first of a list goes beside the second, wherever the schema lets that stand.
      goesBefore ||= place?.local === node.local && previous!.local !== node.local;
      const [isBefore, beside] = [goesBefore, goesBefore ? place! : previous!];
      const at = isBefore
        ? withComments(draft.source, beside.start, beside.end)[0]
        : lineEndAfter(draft.source, beside.end);
      const insert = (): void => {
        const setting = settingAt(beside, node);
        if (!isBefore) draft.add(setting.lead);
        this.add(node, setting);
        if (isBefore) draft.add(setting.lead);
      };
      edits.push([at, at, insert]);
    });
    return edits;
  }

  /** Fills an element that had no children. */
  private firstChildren({ source, names, setting }: Change, children: ElementNode[]): Edit {
    const { draft } = this;
    const closing = leadOf(draft.source, source.contentEnd);
    const isOpen = source.contentStart < source.contentEnd && startsLine(closing);
    const outer = isOpen ? closing : startsLine(setting.lead) ? setting.lead : '';
    const inner = { scope: names.scope, lead: outer && outer + setting.unit, unit: setting.unit, model: source };
    const at = Math.max(source.contentEnd - closing.length, source.contentStart);
    const write = (): void => {
      for (const child of children) {
        draft.add(inner.lead);
        this.add(child, inner);
      }
      draft.add(outer);
    };
    return [at, source.contentEnd, write];
  }

  /** What a child's indentation adds to its parent's. */
  private unitOf(parent: Setting, lead: string): string {
    return startsLine(parent.lead) && lead.startsWith(parent.lead) ? lead.slice(parent.lead.length) : parent.unit;
  }
}
