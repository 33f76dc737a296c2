/** What the codecs of the user's own types call. None of it is meant for users. */
export { bestFit, branchOf, chosenOf, fitOf, isInstance, isOneOf, itemOf, refuseType } from './alternatives.js';
export { eachOf, entriesOf, listOf, mapOf, propertiesOf, setOf, unlessEmpty } from './containers.js';
export { readAsObject, readThrough, retyped, setMember, writeAsObject, writeThrough } from './conversion.js';
export { namedValues } from './named-values.js';
