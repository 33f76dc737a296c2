import { expect, test } from 'vitest';
import { CookieJar } from '../../../templates/soap/cookies.js';

test.each([
  [['a=1', 'b=2; Path=/', 'c=3; Path=/app/soap'], 'https://a.shop.example/app/soap', 'c=3; a=1; b=2'],
  [['a=1'], 'https://a.shop.example/apple', ''],
  [['a=1'], 'https://x.a.shop.example/app', ''],
  [['a=1; Domain=.Shop.example'], 'https://b.shop.example/app', 'a=1'],
  [['a=1; Domain=example', 'b=2; Domain=hop.example', 'c=3; Domain=b.shop.example'], 'https://b.shop.example/app', ''],
  [['a=1; Secure', 'b=2; HttpOnly'], 'http://a.shop.example/app', 'b=2'],
  [['a=1', 'b=2', 'a=x=y'], 'https://a.shop.example/app', 'a=x=y; b=2'],
  [['a=1', 'a=; Max-Age=0', 'b=2; Expires=Thu, 01-Jan-70 00:00:01 GMT', 'none'], 'https://a.shop.example/app', ''],
  [
    ['a=1; Max-Age=60; Expires=Thu, 01 Jan 1970 00:00:01 GMT', 'b=2; Expires=0'],
    'https://a.shop.example/app',
    'a=1; b=2',
  ],
])('%j gives %s the header %j', (lines, url, header) => {
  const jar = new CookieJar();
  jar.store(new Headers(lines.map((line) => ['Set-Cookie', line])), new URL('https://a.shop.example/app/login'));
  expect(jar.headerFor(new URL(url))).toBe(header);
});
