import { textual, type SimpleType } from './simple-type.js';

/** Whether the day exists in the month. The last four digits of a year decide whether it leaps. */
function hasRealDay(text: string): boolean {
  const dash = text.indexOf('-', 1);
  const day = (text.charCodeAt(dash + 4) - 0x30) * 10 + text.charCodeAt(dash + 5) - 0x30;
  if (day <= 28) return true;
  const month = Number(text.slice(dash + 1, dash + 3));
  if (month !== 2) return day <= 30 || ![4, 6, 9, 11].includes(month);
  const year = dash < 4 ? 0 : Number(text.slice(dash - 4, dash));
  return day === 29 && year % 4 === 0 && (year % 100 !== 0 || year % 400 === 0);
}

/** `layout` has Y, M, D and t for the year, month, day and time. XSD 1.1 added the year 0000. */
/* @__NO_SIDE_EFFECTS__ */
function calendar(name: string, layout: string, example: string, hasYearZero = false): SimpleType<string> {
  const fields: Record<string, string> = {
    Y: `-?${hasYearZero ? '' : '(?!0000)'}(?:[1-9]\\d{3,}|0\\d{3})`,
    M: '(?:0[1-9]|1[0-2])',
    D: '(?:0[1-9]|[12]\\d|3[01])',
    // A month and a day that every year has.
    d: '(?:(?:0[1-9]|1[0-2])-(?:0[1-9]|1\\d|2[0-8])|(?:0[13-9]|1[0-2])-(?:29|30)|(?:0[13578]|1[02])-31)',
    t: '(?:(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)',
  };
  const zone = `(?:Z|[+-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))${name === 'dateTimeStamp' ? '' : '?'}`;
  const formOf = (shape: string): string => shape.replace(/[YMDtd]/g, (field) => fields[field]!) + zone;
  const pattern = new RegExp(`^${formOf(layout)}$`);
  const isValid = (text: string): boolean => pattern.test(text) && (!layout.includes('M-D') || hasRealDay(text));
  const primitive = name === 'dateTimeStamp' ? 'dateTime' : name;
  return textual(name, primitive, `a ${name} such as ${example}`, formOf(layout.replace('M-D', 'd')), isValid);
}

export const dateTime = calendar('dateTime', 'Y-M-DTt', '2024-05-31T13:20:00Z');
export const date = calendar('date', 'Y-M-D', '2024-05-31');
export const time = calendar('time', 't', '13:20:00');
export const gYearMonth = calendar('gYearMonth', 'Y-M', '2024-05');
export const gYear = calendar('gYear', 'Y', '2024');
export const gMonthDay = calendar('gMonthDay', '--M-D', '--05-31');
export const gMonth = calendar('gMonth', '--M', '--05');
export const gDay = calendar('gDay', '---D', '---31');

export const dateTimeStamp = calendar('dateTimeStamp', 'Y-M-DTt', '2024-05-31T13:20:00Z', true);
export const dateTime11 = calendar('dateTime', 'Y-M-DTt', '2024-05-31T13:20:00Z', true);
export const date11 = calendar('date', 'Y-M-D', '2024-05-31', true);
export const gYearMonth11 = calendar('gYearMonth', 'Y-M', '2024-05', true);
export const gYear11 = calendar('gYear', 'Y', '2024', true);

export const DURATION =
  /^(-?)P(?!$)(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?(?:T(?!$)(?:(\d+)H)?(?:(\d+)M)?(?:(\d+(?:\.\d+)?|\.\d+)S)?)?$/;

const USUAL_TIME_SPAN = 'P\\d+D|PT(?!$)(?:\\d+H)?(?:\\d+M)?(?:\\d+(?:\\.\\d+)?S)?';

export const duration = /* @__PURE__ */ textual(
  'duration',
  'duration',
  'a duration such as P1DT2H',
  `P\\d+[YM]|${USUAL_TIME_SPAN}`,
  (text) => DURATION.test(text),
);
export const dayTimeDuration = /* @__PURE__ */ textual(
  'dayTimeDuration',
  'duration',
  'a duration of days and time, such as P1DT2H',
  USUAL_TIME_SPAN,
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
