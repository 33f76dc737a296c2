import { encodeHex } from '../values/binary.js';

export const XOP_NAMESPACE = 'http://www.w3.org/2004/08/xop/include';

/** Browsers offer `crypto.randomUUID` only to pages that came over HTTPS. */
export function randomHex(): string {
  return encodeHex(crypto.getRandomValues(new Uint8Array(16))).toLowerCase();
}

/** Short texts that stand in an envelope for attachments. Each is valid base64, and no data can hold one by chance. */
export class Placeholders<T> {
  private readonly mark = randomHex();
  private readonly values: T[] = [];

  get isEmpty(): boolean {
    return this.values.length === 0;
  }

  add(value: T): string {
    return this.mark + String(this.values.push(value) - 1).padStart(8, '0');
  }

  find(text: string): T | undefined {
    const isOurs = text.length === this.mark.length + 8 && text.startsWith(this.mark);
    return isOurs ? this.values[Number(text.slice(-8))] : undefined;
  }

  replaceIn(text: string, replace: (value: T, start: number, end: number) => string): string {
    if (!text.includes(this.mark)) return text;
    return text.replace(new RegExp(`${this.mark}\\d{8}`, 'g'), (found, at: number) =>
      replace(this.find(found)!, at, at + found.length),
    );
  }
}
