import { beforeAll, expect, test } from 'vitest';
import { compile, typeErrors } from '../../support/index.js';
import { DOCUMENT, XPATH_1, XPATH_2 } from './cases.js';

const escape = (text) => text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);

const reporting = (cases, binding) => `
  <schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="${binding}">
    <ns prefix="p" uri="urn:p"/>
    <pattern><rule context="/*">
      ${cases.map(([text], i) => `<report id="${binding}-${i}" test="true()"><value-of select="${escape(text)}"/></report>`).join('')}
    </rule></pattern>
  </schema>`;

let api, results;

beforeAll(async () => {
  const files = { 'one.sch': reporting(XPATH_1, 'xslt'), 'two.sch': reporting(XPATH_2, 'xslt2') };
  api = await compile(files, { inputs: Object.keys(files) });
  const shown = ({ code, message }) => (code === 'rule-error' ? `!${/\((\w+)\)$/.exec(message)?.[1]}` : message);
  results = new Map(api.checkRules(DOCUMENT).map((issue) => [issue.rule, shown(issue)]));
});

test.each(XPATH_2.map((row, i) => [...row, i]))('XPath 2.0: %s', (_, expected, i) => {
  expect(results.get(`xslt2-${i}`)).toBe(expected);
});

test.each(XPATH_1.map((row, i) => [...row, i]))('XPath 1.0: %s', (_, expected, i) => {
  expect(results.get(`xslt-${i}`)).toBe(expected);
});

test('the code for all of these passes the strictest type check', async () => {
  expect(await typeErrors(api.outDir)).toEqual([]);
});
