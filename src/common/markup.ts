/** Prints small XML trees whose prefixes are already chosen. */

export interface Markup {
  name: string;
  /** One that is undefined is left out. */
  attributes: Record<string, string | undefined>;
  /** Text, or children, which each get a line. */
  content: string | Markup[];
}

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function escape(text: string, special: RegExp): string {
  return text.replace(special, (character) => ESCAPES[character] ?? `&#${character.charCodeAt(0)};`);
}

export function printMarkup({ name, attributes, content }: Markup, indent = ''): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? '' : ` ${key}="${escape(value, /[&<"\t\n\r]/g)}"`,
  );
  const start = `${indent}<${name}${pairs.join('')}`;
  if (content.length === 0) return `${start}/>\n`;
  if (typeof content === 'string') return `${start}>${escape(content, /[&<>\r]/g)}</${name}>\n`;
  return `${start}>\n${content.map((child) => printMarkup(child, `${indent}  `)).join('')}${indent}</${name}>\n`;
}
