import { textual, type SimpleType } from './simple-type.js';

/** Whether the day exists in the month. The last four digits of a year decide whether it leaps. */
function hasRealDay(text: string): boolean {
  const [, year = 0, month, day] = /(\d{4})?-(\d\d)-(\d\d)/.exec(text)!;
  return new Date(Date.UTC(Number(year) + 2000, Number(month) - 1, Number(day))).getUTCDate() === Number(day);
}

const YEAR_10 = '-?(?!0000)(?:[1-9]\\d{3,}|0\\d{3})';
/** XSD 1.1 added the year 0000. */
const YEAR_11 = '-?(?:[1-9]\\d{3,}|0\\d{3})';
const MONTH_FORM = '-(?:0[1-9]|1[0-2])';
const DAY_FORM = '-(?:0[1-9]|[12]\\d|3[01])';
const TIME_FORM = '(?:(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)';
const ZONE_FORM = '(?:Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))';
/** Rules out, before a month and its day, those that some years lack. */
const SURE_DAY = '(?!-02-(?:29|3)|-(?:0[469]|11)-31)';

/** `parts` are the patterns of its fields. A zone may follow, and must where the last part is that. */
/* @__NO_SIDE_EFFECTS__ */
function calendar(name: string, example: string, parts: string[], primitive = name): SimpleType<string> {
  const form = parts.join('') + (parts.includes(ZONE_FORM) ? '' : `${ZONE_FORM}?`);
  const pattern = new RegExp(`^${form}$`);
  const usual = form.replace(MONTH_FORM + DAY_FORM, `${SURE_DAY}$&`);
  const isValid = (text: string): boolean => pattern.test(text) && (usual === form || hasRealDay(text));
  return textual(name, primitive, `a ${name} such as ${example}`, usual, isValid);
}

const INSTANT = '2024-05-31T13:20:00Z';

export const dateTime = calendar('dateTime', INSTANT, [YEAR_10, MONTH_FORM, DAY_FORM, 'T', TIME_FORM]);
export const date = calendar('date', '2024-05-31', [YEAR_10, MONTH_FORM, DAY_FORM]);
export const time = calendar('time', '13:20:00', [TIME_FORM]);
export const gYearMonth = calendar('gYearMonth', '2024-05', [YEAR_10, MONTH_FORM]);
export const gYear = calendar('gYear', '2024', [YEAR_10]);
export const gMonthDay = calendar('gMonthDay', '--05-31', ['-', MONTH_FORM, DAY_FORM]);
export const gMonth = calendar('gMonth', '--05', ['-', MONTH_FORM]);
export const gDay = calendar('gDay', '---31', ['--', DAY_FORM]);

export const dateTimeStamp = calendar(
  'dateTimeStamp',
  INSTANT,
  [YEAR_11, MONTH_FORM, DAY_FORM, 'T', TIME_FORM, ZONE_FORM],
  'dateTime',
);
export const dateTime11 = calendar('dateTime', INSTANT, [YEAR_11, MONTH_FORM, DAY_FORM, 'T', TIME_FORM]);
export const date11 = calendar('date', '2024-05-31', [YEAR_11, MONTH_FORM, DAY_FORM]);
export const gYearMonth11 = calendar('gYearMonth', '2024-05', [YEAR_11, MONTH_FORM]);
export const gYear11 = calendar('gYear', '2024', [YEAR_11]);

export const DURATION =
  /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?|\.\d+)S)?)?$/;

const USUAL_DURATION = 'P\\d+[YMD]|PT(?!$)(?:\\d+H)?(?:\\d+M)?(?:\\d+(?:\\.\\d+)?S)?';

export const duration = /* @__PURE__ */ textual(
  'duration',
  'duration',
  'a duration such as P1DT2H',
  USUAL_DURATION,
  (text) => DURATION.test(text),
);
export const dayTimeDuration = /* @__PURE__ */ textual(
  'dayTimeDuration',
  'duration',
  'a duration of days and time, such as P1DT2H',
  'P\\d+D|PT\\d+[HMS]',
  (text) => DURATION.test(text) && !/^[^T]*[YM]/.test(text),
);
export const yearMonthDuration = /* @__PURE__ */ textual(
  'yearMonthDuration',
  'duration',
  'a duration of years and months, such as P1Y6M',
  'P\\d+[YM]',
  (text) => DURATION.test(text) && !/[DT]/.test(text),
);

export function hasTimezone(text: string): boolean {
  return /(?:Z|[+-]\d\d:\d\d)$/.test(text);
}
