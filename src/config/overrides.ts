import type {
  Conversion,
  ElementOverride,
  FieldOverride,
  NamespaceOverride,
  OperationOverride,
  Overrides,
  TypeOverride,
} from '../bind/options.js';
import { MODULE } from './paths.js';
import { BOOLEAN, either, listOf, objectOf, recordOf, TEXT } from './shape.js';

const CONVERSION = objectOf<Conversion>(
  {
    module: { shape: MODULE, description: 'A package, or a path that starts with ./ or ../' },
    type: { shape: TEXT, description: 'The type that the module exports' },
    parse: { shape: TEXT, description: 'The exported function from text to a value' },
    format: { shape: TEXT, description: 'The exported function from a value to text' },
  },
  'module',
  'type',
  'parse',
  'format',
);

const FIELD = objectOf<FieldOverride>({
  name: { shape: TEXT, description: 'The name of the property' },
  formerNames: { shape: listOf(TEXT), description: 'XML names that are read as this field too, and never written' },
  deprecated: { shape: either(BOOLEAN, TEXT), description: 'Marks the property @deprecated, with this reason' },
  flatten: { shape: BOOLEAN, description: 'Holds an element that only wraps a list as that list' },
});

const TYPE = objectOf<TypeOverride>({
  name: { shape: TEXT, description: 'The name of the TypeScript type' },
  keys: { shape: recordOf(TEXT), description: "The keys of an enumeration's constants, by value" },
  fields: { shape: recordOf(FIELD), description: "By the element's name, or by @ and the attribute's" },
  convert: { shape: CONVERSION, description: 'Holds a simple type, and those that restrict it, as a type of yours' },
});

const NAMESPACE = objectOf<NamespaceOverride>({
  module: { shape: TEXT, description: "The name of the namespace's folder" },
  prefix: { shape: TEXT, description: 'Its prefix in documents, and in a kind where two namespaces share a name' },
});

const ELEMENT = objectOf<ElementOverride>({
  name: { shape: TEXT, description: 'What follows parse and serialize in the names of its functions' },
});

const OPERATION = objectOf<OperationOverride>({ name: { shape: TEXT, description: 'The name of its method' } });

export const OVERRIDES = objectOf<Overrides>({
  namespaces: { shape: recordOf(NAMESPACE), description: 'By namespace; the empty key stands for no namespace' },
  types: { shape: recordOf(TYPE), description: 'By name, prefix:name or {namespace}name' },
  elements: { shape: recordOf(ELEMENT), description: 'Global elements, by name, prefix:name or {namespace}name' },
  operations: { shape: recordOf(OPERATION), description: "A WSDL's operations, by name; overloads by name/inputName" },
});
