import { unique } from '../common/collections.js';
import type { Compositor, Field, Part, Site } from './model.js';

export function isSite(part: Part): part is Site {
  return !('parts' in part);
}

/** The sites that fill the fields of the part's own struct. */
export function sitesOf(part: Part): Site[] {
  return isSite(part) ? [part] : part.parts.flatMap(sitesOf);
}

export function fieldsOf(part: Part): Field[] {
  return unique(sitesOf(part).map(({ field }) => field));
}

export function partsOfGroup({ struct }: Extract<Site, { kind: 'group' }>): Compositor {
  return { kind: 'sequence', parts: struct.body.kind === 'elements' ? struct.body.parts : [], isOptional: false };
}

export function canBeEmpty(part: Part): boolean {
  if (isSite(part)) return part.min === 0;
  return part.isOptional || (part.kind === 'choice' ? part.parts.some(canBeEmpty) : part.parts.every(canBeEmpty));
}

export type ElementSite = Exclude<Site, { kind: 'group' }>;

/** The sites that the part can start with, also inside repeated sequences. */
export function firstSites(part: Part): ElementSite[] {
  if (isSite(part)) return part.kind === 'group' ? firstSites(partsOfGroup(part)) : [part];
  const stop = part.kind === 'sequence' ? part.parts.findIndex((inner) => !canBeEmpty(inner)) : -1;
  return (stop < 0 ? part.parts : part.parts.slice(0, stop + 1)).flatMap(firstSites);
}

/** All sites, also inside repeated sequences. */
export function deepSites(part: Part): ElementSite[] {
  if (isSite(part) && part.kind !== 'group') return [part];
  return sitesOf(part).flatMap((site) => (site.kind === 'group' ? deepSites(partsOfGroup(site)) : [site]));
}

/**
 * The sites whose elements show that the part is there. Where no name is used twice, a later one
 * does as well as the first, and a document that lacks the first gets the better message.
 */
export function guardOf(part: Part, hasDistinctNames: boolean): ElementSite[] {
  return hasDistinctNames ? sitesOf(part).flatMap(firstSites) : firstSites(part);
}

/** Whether the part is an element that may be absent. Most are, so compiled code tests for them with no call. */
export function isSkippable(part: Part): part is Extract<Site, { kind: 'element' }> {
  return part.kind === 'element' && part.min === 0;
}
