/** The functions on dates, times and durations. */
import {
  durationSpan,
  epochSeconds,
  momentAt,
  momentOf,
  momentValue,
  secondsValue,
  spanParts,
  type Moment,
} from './calendar.js';
import { castAtom } from './casts.js';
import { Decimal, integerOf } from './decimal.js';
import { raise } from './errors.js';
import { evaluation } from './evaluation.js';
import {
  isUntyped,
  itemText,
  optionalAtom,
  primitiveOf,
  raiseType,
  withAtom,
  type AtomicValue,
  type Sequence,
} from './items.js';
import { NONE } from './nodes.js';

function textOfType(atom: AtomicValue, type: string): string {
  const value = isUntyped(atom) ? castAtom(atom, type) : atom;
  return primitiveOf(value) === type ? itemText(value) : raiseType(atom, `an xs:${type}`);
}

export function withMoment(value: Sequence, type: string, use: (moment: Moment) => Sequence): Sequence {
  return withAtom(value, (atom) => use(momentOf(textOfType(atom, type))));
}

/** `year-from-date` and its like. */
export function momentPart(value: Sequence, type: string, part: keyof Moment): Sequence {
  return withMoment(value, type, (moment) => {
    if (part === 'second') return moment.second;
    if (part !== 'zone') return integerOf(moment[part]);
    return moment.zone === undefined ? NONE : secondsValue(integerOf(moment.zone * 60));
  });
}

/** `years-from-duration` and its like. */
export function durationPart(value: Sequence, part: string): Sequence {
  const index = ['years', 'months', 'days', 'hours', 'minutes', 'seconds'].indexOf(part);
  return withAtom(value, (atom) => spanParts(durationSpan(textOfType(atom, 'duration')))[index]!);
}

export function implicitTimezone(): Sequence {
  return secondsValue(integerOf(0));
}

/** `current-date` and its like. The clock is read once for a document. */
export function currentMoment(type: string): Sequence {
  return momentValue(type, momentAt(new Decimal(BigInt((evaluation().startTime ??= Date.now())), 3), 0));
}

export function adjustToTimezone(type: string, value: Sequence, timezone = implicitTimezone()): Sequence {
  const atom = optionalAtom(timezone);
  const zone = atom === undefined ? undefined : durationSpan(textOfType(atom, 'duration')).seconds.toNumber() / 60;
  if (zone !== undefined && !(Number.isInteger(zone) && Math.abs(zone) <= 14 * 60))
    raise('FODT0003', `${itemText(atom!)} is no time zone`);
  return withMoment(value, type, (moment) =>
    momentValue(
      type,
      zone === undefined || moment.zone === undefined ? { ...moment, zone } : momentAt(epochSeconds(moment), zone),
    ),
  );
}

/** `fn:dateTime`. */
export function joinDateTime(day: Sequence, clock: Sequence): Sequence {
  return withMoment(day, 'date', (a) =>
    withMoment(clock, 'time', ({ hour, minute, second, zone = a.zone }) =>
      zone === (a.zone ?? zone)
        ? momentValue('dateTime', { ...a, hour, minute, second, zone })
        : raise('FORG0008', 'The date and the time have different time zones'),
    ),
  );
}
