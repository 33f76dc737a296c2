/** Only for code that release 0.1 generated with `--runtime package`. A copied runtime leaves this folder out. */
import { declareTag, type Tag } from '../xml/tag.js';
import { addMethods } from './methods.js';

export { attributeText, compareAs } from './alternatives.js';
export type { ReaderMethods, WriterMethods } from './methods.js';

/** That code declares its names before it reads or writes, and no later code calls this. */
export function tag(namespace: string, local: string): Tag {
  addMethods();
  return declareTag(namespace, local);
}
