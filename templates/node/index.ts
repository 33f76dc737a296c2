/** All that a generated node.ts imports. */
export { edit, load, save, type Path } from './files.js';
