/** All that a generated node.ts imports. */
export { load, save, type Path } from './files.js';
