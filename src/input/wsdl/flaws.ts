import { groupBy, unique } from '../../common/collections.js';
import type { Diagnostics, Position } from '../../common/diagnostics.js';

/** A fault in a WSDL that spoils only the header, operation or port that it is in. */
export class Flaw extends Error {
  readonly at: Position;
  readonly hint: string;

  constructor(at: Position, message: string, hint: string) {
    super(message);
    this.at = at;
    this.hint = hint;
  }
}

/** One broken operation should not keep a vendor's other two hundred from their user. */
export class Flaws {
  private readonly found: { flaw: Flaw; victim: string }[] = [];

  /** What `read` gives, or nothing where it meets a flaw. `victim` says what is lost then. */
  guard<T>(victim: string, read: () => T[]): T[] {
    try {
      return read();
    } catch (error) {
      if (!(error instanceof Flaw)) throw error;
      this.found.push({ flaw: error, victim });
      return [];
    }
  }

  /** Flaws are errors where they leave nothing to call. */
  report(diagnostics: Diagnostics, isAnythingLeft: boolean): void {
    // One missing file spoils many operations.
    const groups = groupBy(this.found, ({ flaw: { at, message } }) => `${at.file.path} ${at.offset} ${message}`);
    for (const group of groups.values()) {
      const { at, message, hint } = group[0]!.flaw;
      const [victim, ...others] = unique(group.map((it) => it.victim));
      const lost = others.length > 0 ? `${victim} and ${others.length} more are` : `${victim} is`;
      if (isAnythingLeft) diagnostics.warning(at, `${message}, so ${lost} left out`, hint);
      else diagnostics.error(at, message, hint);
    }
  }
}
