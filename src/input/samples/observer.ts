import { collapse, intern, isBlank, isNcName } from '../../../templates/xml/characters.js';
import type { Scanner, Visitor } from '../../../templates/xml/scanner.js';
import { isInstanceAttribute, XSD_NAMESPACE, XSI_NAMESPACE, XSI_NIL, XSI_TYPE } from '../../../templates/xml/tag.js';
import type { QName, Tag } from '../../../templates/xml/tag.js';
import { remember, sortedBy } from '../../common/collections.js';
import { clarkName } from '../../load/xml-file.js';
import { BUILTINS } from '../../schema/builtins.js';
import { EDGE, link, Shape, type Name, type Observations } from './shapes.js';
import { LONGEST_TYPED_TEXT, Values } from './values.js';

/** No schema of a user's may declare names in these. */
export function isReserved(namespace: string): boolean {
  return namespace === XSD_NAMESPACE || namespace === XSI_NAMESPACE;
}

interface OpenElement {
  element: Shape;
  /** The element's own shape, or that of its xsi:type. */
  shape: Shape;
  isNil: boolean;
  lastChild: Name;
  changesOfName: number;
  text: string;
  /** The nearest open element of the same name. */
  namesake: Shape | undefined;
}

/** Builds shapes from the events of any number of documents. */
export class Observer {
  private readonly names = new Map<string, Map<string, Name>>();
  /**
   * A place is an element's name with its parent's and its grandparent's. Whole paths would tell more
   * apart, but a document of freely nested markup has about as many paths as elements.
   */
  private readonly elements = new Map<string, Shape>();
  private readonly places = new Map<Shape, string[]>();
  private readonly roots = new Set<Shape>();
  private readonly types = new Map<Name, Shape>();
  private readonly qualifiedAttributes = new Set<Name>();
  private readonly prefixes = new Map<string, Set<string>>();

  get observations(): Observations {
    const inOrder = (shapes: Iterable<Shape>): Shape[] =>
      sortedBy(shapes, (shape) => this.places.get(shape)!.join(' '));
    const [elements, types] = [inOrder(this.elements.values()), inOrder(this.types.values())];
    const qualifiedAttributes = new Map([...this.qualifiedAttributes].map((name) => [name, new Values()]));
    for (const shape of [...elements, ...types])
      for (const [name, { values }] of shape.attributes) qualifiedAttributes.get(name)?.absorb(values);
    return { roots: inOrder(this.roots), elements, types, qualifiedAttributes, prefixes: this.prefixes };
  }

  /** For one document. What no schema could accept is thrown as an XmlError. */
  visit(scanner: Scanner): Visitor {
    const open: OpenElement[] = [];
    const innermost = new Map<Name, Shape | undefined>();
    /** How deep the scanner is inside an element that only a wildcard can take. */
    let skipped = 0;
    const refuseContent = ({ element }: OpenElement, offset: number): never =>
      scanner.fail(`<${element.name.local}> is nil but not empty, which no schema allows`, offset, 'invalid-nil');

    return {
      enter: () => {
        if (skipped > 0) return void skipped++;
        const parent = open.at(-1);
        const { tag, start } = scanner;
        const isWild = isReserved(tag.namespace);
        if (parent?.isNil) refuseContent(parent, start);
        if (isWild && !parent)
          scanner.fail(`No schema may declare <${tag.local}> in this namespace`, start, 'wrong-root');
        const name = this.nameOf(isWild ? { namespace: tag.namespace, local: '*' } : tag);
        const element = parent ? this.childOf(parent, name) : this.elementAt([], name);
        if (isWild) return void skipped++;
        if (!parent) this.roots.add(element);
        this.notePrefix(name.namespace, scanner.path.open.name.prefix);

        const namesake = innermost.get(name);
        if (namesake !== undefined) element.enclosing.add(namesake);
        innermost.set(name, element);
        const entered = {
          element,
          shape: element,
          isNil: false,
          lastChild: EDGE,
          changesOfName: 0,
          text: '',
          namesake,
        };
        this.readInstanceAttributes(scanner, entered);
        this.readAttributes(scanner, entered.shape);
        entered.shape.count++;
        open.push(entered);
      },
      text: (text, start) => {
        if (skipped > 0) return;
        const current = open.at(-1)!;
        if (current.isNil) refuseContent(current, start);
        current.shape.hasText ||= !isBlank(text);
        if (current.lastChild === EDGE && current.text.length <= LONGEST_TYPED_TEXT) current.text += text;
      },
      leave: () => {
        if (skipped > 0) return void skipped--;
        const { element, shape, isNil, lastChild, text, namesake } = open.pop()!;
        innermost.set(element.name, namesake);
        if (isNil) return;
        link(shape.successors, lastChild, EDGE);
        if (lastChild !== EDGE) return;
        shape.values.add(text, scanner.bindings);
        shape.hasBlank ||= text !== '' && isBlank(text);
      },
    };
  }

  private nameOf({ namespace, local }: QName): Name {
    const known = this.names.get(namespace)?.get(local);
    if (known !== undefined) return known;
    const name = { namespace, local: intern(local), key: intern(clarkName({ namespace, local })) };
    remember(this.names, namespace, () => new Map()).set(name.local, name);
    return name;
  }

  private notePrefix(namespace: string, prefix: string): void {
    if (!this.prefixes.get(namespace)?.has(prefix))
      remember(this.prefixes, namespace, () => new Set()).add(intern(prefix));
  }

  private shapeAt(place: string[], name: Name): Shape {
    const shape = new Shape(name);
    this.places.set(shape, place);
    return shape;
  }

  private elementAt(outerPlace: string[], name: Name): Shape {
    const place = [...outerPlace.slice(-2), name.key];
    return remember(this.elements, JSON.stringify(place), () => this.shapeAt(place, name));
  }

  private childOf(parent: OpenElement, name: Name): Shape {
    const { shape, lastChild } = parent;
    link(shape.successors, lastChild, name);
    if (name !== lastChild) parent.changesOfName++;
    parent.lastChild = name;
    let child = shape.children.get(name);
    if (child === undefined) {
      child = { shape: this.elementAt(this.places.get(shape)!, name), earliest: Infinity };
      shape.children.set(name, child);
    }
    child.earliest = Math.min(child.earliest, parent.changesOfName);
    return child.shape;
  }

  private readInstanceAttributes(scanner: Scanner, entered: OpenElement): void {
    for (let i = 0; i < scanner.attributeCount; i++) {
      const tag = scanner.attributes[i]!.tag;
      if (tag !== XSI_NIL && tag !== XSI_TYPE) continue;
      const [text, start] = [collapse(scanner.attributes[i]!.value), scanner.attributes[i]!.start];
      if (tag === XSI_TYPE) entered.shape = this.readType(scanner, entered.element, text, start);
      else {
        if (!/^(?:true|false|1|0)$/.test(text)) scanner.fail('xsi:nil must be true or false', start, 'invalid-nil');
        entered.element.isNillable = true;
        entered.isNil = text === 'true' || text === '1';
      }
    }
  }

  /** Returns the shape that the element's content counts towards. */
  private readType(scanner: Scanner, element: Shape, text: string, start: number): Shape {
    const colon = text.indexOf(':');
    const [prefix, local] = [text.slice(0, Math.max(colon, 0)), text.slice(colon + 1)];
    const namespace = scanner.bindings.resolve(prefix);
    const refuse = (fault: string): never => scanner.fail(`The xsi:type "${text}" ${fault}`, start, 'invalid-type');
    if (namespace === undefined) return refuse('has a prefix that is not declared');
    if (!isNcName(local)) refuse('is not a name');
    if (isReserved(namespace)) {
      if (namespace !== XSD_NAMESPACE || !(BUILTINS.has(local) || local === 'anyType')) refuse('is no built-in type');
      element.hasBuiltinType = true;
      return element;
    }
    this.notePrefix(namespace, prefix);
    const name = this.nameOf({ namespace, local });
    const type = remember(this.types, name, () => this.shapeAt([`xsi:type=${name.key}`], name));
    element.types.add(type);
    return type;
  }

  private readAttributes(scanner: Scanner, shape: Shape): void {
    for (let i = 0; i < scanner.attributeCount; i++) {
      const tag: Tag = scanner.attributes[i]!.tag;
      if (isReserved(tag.namespace)) {
        if (!isInstanceAttribute(tag)) shape.reservedNamespaces.add(tag.namespace);
        continue;
      }
      const name = this.nameOf(tag);
      if (name.namespace !== '') {
        this.qualifiedAttributes.add(name);
        this.notePrefix(name.namespace, scanner.attributes[i]!.name.prefix);
      }
      const attribute = remember(shape.attributes, name, () => ({ count: 0, values: new Values() }));
      attribute.count++;
      attribute.values.add(scanner.attributes[i]!.value, scanner.bindings);
    }
  }
}
