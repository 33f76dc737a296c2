/** Looks nearby for the files that a WSDL's imports do not lead to. */
import type { Diagnostics } from '../../common/diagnostics.js';
import { identityOf, isRemote } from '../../load/locations.js';
import { describeCandidates, NearbyFiles, shownFrom, type NearbyFile } from '../../load/nearby.js';
import { attributePosition, type XmlNode } from '../../load/xml-file.js';
import { Flaw } from './flaws.js';
import { locationOf } from './nodes.js';

export class MissingFiles {
  private readonly nearby: NearbyFiles;
  private readonly candidates = new Map<XmlNode, string[]>();
  private readonly diagnostics: Diagnostics;

  constructor(roots: readonly XmlNode[], diagnostics: Diagnostics) {
    this.nearby = new NearbyFiles(roots.map(({ file }) => file.path));
    this.diagnostics = diagnostics;
  }

  /** The one file that an import can mean, among those whose root `fits`. */
  search(
    node: XmlNode,
    kind: NearbyFile['kind'],
    namespaces: string[],
    fits: (root: XmlNode, identity: string) => boolean,
  ): string | undefined {
    const { nearby } = this;
    const isFit = (file: string): boolean => {
      const root = nearby.rootOf(file);
      return root !== undefined && fits(root, identityOf(file));
    };
    const choose = (files: NearbyFile[]): NearbyFile[] => files.filter(({ path }) => isFit(path));
    const wanted = { from: node.file.path, kind, namespaces, choose };
    const named = nearby.find({ ...wanted, location: locationOf(node) }).filter(isFit);
    const files = named.length > 0 ? named : nearby.find(wanted);
    if (files.length > 1) this.candidates.set(node, files);
    if (files.length !== 1) return undefined;
    const { at, message } = this.flawOf(node);
    const taken = `${message}; ${shownFrom(node.file.path, files[0]!)} is taken for it`;
    this.diagnostics.warning(at, taken, 'To choose for yourself, map it with --catalog.');
    return files[0];
  }

  /** Says that an import has no file, and what to do about it. */
  flawOf(node: XmlNode): Flaw {
    const location = locationOf(node);
    const attribute = node.attributes.has('location') ? 'location' : 'schemaLocation';
    const what =
      location === undefined
        ? `a schema for namespace "${node.attributes.get('namespace') ?? ''}"`
        : `the ${attribute === 'location' ? 'import' : 'schema'} "${location}"`;
    const candidates = this.candidates.get(node);
    const hint = candidates
      ? describeCandidates(node.file.path, candidates)
      : isRemote(location ?? '')
        ? 'Nothing is downloaded unasked. Save that file beside the WSDL, under any name with "xsd" or "wsdl" in it, or run "npx xsd-ts vendor" on the WSDL.'
        : 'Put the file there or nearby, map it with --catalog, or name it as another input.';
    return new Flaw(attributePosition(node, attribute), `Cannot find ${what}`, hint);
  }
}
