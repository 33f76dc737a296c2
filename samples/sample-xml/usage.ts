// minimal.xml and full.xml are what `xsd-ts sample timetable.xsd` prints, without and with --full.
import { parseTimetable, type Timetable } from './generated/index.js';

/** Test data: a sample document has every required field, so a test sets only those that it is about. */
export function timetableFrom(sample: string, changes: Partial<Timetable>): Timetable {
  return { ...parseTimetable(sample), ...changes };
}
