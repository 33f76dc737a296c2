import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { compile, folderWith, runCli, schema } from '../../support/index.js';

const SCH = 'xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
const rules = (body, attributes = 'queryBinding="xslt2"') => `<schema ${SCH} ${attributes}>${body}</schema>`;
const rule = (body, context = '/*') => `<pattern><rule context="${context}">${body}</rule></pattern>`;

const FILES = {
  'shop.sch': rules(
    `<ns prefix="f" uri="urn:f"/>
    <let name="limit" value="10"/>
    <let name="units"><u xmlns="">kg</u><u xmlns="">l</u></let>
    <xsl:key name="products" match="product" use="@code"/>
    <xsl:function name="f:digitSum" as="xs:integer">
      <xsl:param name="text" as="xs:string"/>
      <xsl:variable name="rest" select="substring($text, 2)"/>
      <xsl:choose>
        <xsl:when test="$text = ''"><xsl:value-of select="0"/></xsl:when>
        <xsl:otherwise><xsl:sequence select="xs:integer(substring($text, 1, 1)) + f:digitSum($rest)"/></xsl:otherwise>
      </xsl:choose>
    </xsl:function>
    <xsl:function name="f:forever"><xsl:param name="n"/><xsl:if test="true()"><xsl:sequence select="f:forever($n)"/></xsl:if></xsl:function>
    <phase id="usual"><active pattern="lines"/><active pattern="named"/></phase>
    <phase id="tight"><let name="limit" value="1"/><active pattern="lines"/></phase>
    <phase id="contexts"><active pattern="contexts"/></phase>
    <phase id="annexes"><active pattern="annexes"/></phase>
    <include href="parts/required.sch"/>
    <pattern id="named" is-a="required"><param name="owner" value="product"/><param name="ownerField" value="@name"/></pattern>
    <pattern id="lines">
      <rule abstract="true" id="counted">
        <let name="count" value="xs:integer(@count)"/>
        <assert id="most" test="$count le $limit" flag="fatal" diagnostics="advice">The <name/> has
          <emph><value-of select="$count"/></emph>.</assert>
      </rule>
      <rule context="line[@free]"><report id="loop" test="@free = 'loop' and f:forever(1)">Never</report></rule>
      <rule context="order/line" role="warning">
        <extends rule="counted"/>
        <assert id="known" test="key('products', @code)">It's unknown: */ \${x} \\</assert>
        <report id="digits" test="f:digitSum(@code) = 13">Unlucky</report>
        <assert id="country" test="not($country) or document('codes.xml')/codes/list[@id = 1]/code[@value = $country]">Country</assert>
        <let name="country" value="@country"/>
        <assert id="unit" test="not(@unit) or @unit = $units/u">Unit</assert>
      </rule>
    </pattern>
    <pattern id="contexts">
      ${[
        '/',
        'a[2]',
        'b//c/@x',
        '(a | b)[@y]/c',
        'comment()',
        'c/text()',
        'key(&quot;products&quot;, &quot;1&quot;)',
        'a[xs:int(@y) = 1]',
      ]
        .map((context, i) => `<rule context="${context}"><report id="${i}" test="true()"/></rule>`)
        .join('')}
    </pattern>
    <pattern id="annexes" documents="//@annex"><rule context="note"><report id="note" test="true()">Noted</report></rule></pattern>
    <diagnostics><diagnostic id="advice">Order <value-of select="$count - $limit"/> fewer.</diagnostic></diagnostics>`,
    'queryBinding="xslt2" defaultPhase="usual"',
  ),
  'parts/required.sch': `<pattern ${SCH} abstract="true" id="required"><rule context="$owner"><extends href="check.sch"/></rule></pattern>`,
  'parts/check.sch': `<rule ${SCH}><assert id="required" test="$ownerField">Missing $ownerField.</assert></rule>`,
  'codes.xml': '<codes><list id="1"><code value="DE"/></list><list id="2"><code value="FR"/></list></codes>',
};

const order = (lines) => `<order><product code="1" name="Tea"/>\n${lines}</order>`;

describe('checkRules', () => {
  let api;
  const ids = (xml, options) => api.checkRules(xml, options).map(({ rule, code }) => rule ?? code);

  beforeAll(async () => {
    api = await compile(FILES);
    rmSync(path.join(api.outDir, '../codes.xml'));
  });

  test('finds nothing in a sound document, as text or bytes', () => {
    const xml = order('<line code="1" count="10" country="DE" unit="kg"/>');
    expect([api.checkRules(xml), api.checkRules(Buffer.from(`\uFEFF${xml}`, 'utf16le')), api.warnings]).toEqual([
      [],
      [],
      [],
    ]);
  });

  test('gives the place, the labels, the filled-in text and the diagnostics', () => {
    expect(api.checkRules(order('<line code="1" count="1"/><line code="1" count="012"/>'))).toEqual([
      {
        code: 'rule-violation',
        message: 'The line has 12.',
        path: '/order/line[2]',
        line: 2,
        column: 27,
        rule: 'most',
        flag: 'fatal',
        role: 'warning',
        diagnostics: [{ id: 'advice', message: 'Order 2 fewer.' }],
      },
    ]);
  });

  test('runs keys, functions, abstract patterns, embedded files and variables with content', () => {
    const xml = order('<product/><line code="49" count="1" country="FR" unit="m"/>');
    expect(ids(xml)).toEqual(['required', 'known', 'digits', 'country', 'unit']);
    expect(api.checkRules(xml).slice(0, 2)).toMatchObject([
      { message: 'Missing @name.' },
      { message: "It's unknown: */ ${x} \\" },
    ]);
  });

  test('applies only the first rule of a pattern that matches', () => {
    expect(ids(order('<line free="" count="99"/>'))).toEqual([]);
  });

  test('a phase chooses the patterns, and may set a variable', () => {
    const xml = order('<product/><line code="1" count="2"/>');
    expect([ids(xml), ids(xml, { phase: 'tight' }), ids(xml, { phase: '#ALL' })]).toEqual([
      ['required'],
      ['most'],
      ['0', '6', 'required'],
    ]);
    expect(api.checkRules(xml, { phase: 'nope' })).toMatchObject([
      { code: 'rule-error', message: 'There is no phase "nope"' },
    ]);
  });

  test('a context may be any pattern, and one that raises an error does not match', () => {
    const xml = '<r><a y="x"><c/></a><a/><b><a><c x="">t<!---->u</c></a></b><product code="1"/></r>';
    expect(api.checkRules(xml, { phase: 'contexts' }).map(({ rule, path }) => `${rule} ${path}`)).toEqual([
      '0 /',
      '3 /r/a/c',
      '1 /r/a[2]',
      '2 /r/b/a/c/@x',
      '5 /r/b/a/c',
      '4 /r/b/a/c',
      '5 /r/b/a/c',
      '6 /r/product',
    ]);
  });

  test('a pattern on other documents gets them from the options', () => {
    const xml = '<note annex="a.xml"/>';
    expect(api.checkRules(xml, { phase: 'annexes', documents: { 'a.xml': '<x><note/></x>' } })).toMatchObject([
      { rule: 'note', path: '/x/note', document: 'a.xml' },
    ]);
    expect(api.checkRules(xml, { phase: 'annexes' })).toMatchObject([
      { code: 'rule-error', message: expect.stringContaining('"a.xml"') },
    ]);
  });

  test('a dynamic error is an issue of its rule, and the others still run', () => {
    expect(api.checkRules(order('<line free="loop"/><line code="2" count="many"/>'))).toMatchObject([
      { code: 'rule-error', rule: 'loop' },
      { code: 'rule-error', rule: 'most', flag: 'fatal', message: expect.stringContaining('"many" to xs:integer') },
      { code: 'rule-violation', rule: 'known' },
    ]);
  });

  test('bad input gives an issue, and the limits apply', () => {
    expect([ids('<a><b></a>'), ids(null), ids(new Uint8Array([60, 97, 62, 255]))]).toEqual([
      ['malformed-xml'],
      ['malformed-xml'],
      ['bad-encoding'],
    ]);
    expect(ids('<a>'.repeat(2000))).toEqual(['limit-exceeded']);
    expect(ids(order('<product/>'.repeat(9)), { limits: { issues: 2 } })).toEqual([
      'required',
      'required',
      'limit-exceeded',
    ]);
    expect(api.checkRules(order('<line code="1" count="000001"/>'), { limits: { digits: 5 } })).toMatchObject([
      { code: 'rule-error', rule: 'most' },
    ]);
  });

  test('the code shows each id and expression', () => {
    expect(readFileSync(path.join(api.outDir, 'rules/shop.ts'), 'utf8')).toContain(
      '// assert most: $count le $limit\n',
    );
  });
});

test.each([
  [rule('<assert test="a = "/>'), 'Found the end, expected an expression, in the expression: a ='],
  [rule('<assert test="unparsed-text(@a)"/>'), 'unparsed-text() with 1 argument is not declared, or not supported'],
  [rule('<assert test="substring(.)"/>'), 'substring() does not take 1 argument'],
  [rule('<assert test="$nope"/>'), '$nope is not declared'],
  [rule('<assert test="q:a"/>'), 'The prefix "q" is not declared'],
  [rule(`<assert test="matches(., '[a')"/>`), 'a character class is not closed'],
  [rule('<assert test="document(@href)"/>'), 'must be a constant'],
  [rule(`<assert test="doc('missing.xml')"/>`), 'Cannot find the file "missing.xml"'],
  [rule(`<assert test="key('k', .)"/>`), 'The key "k" is not declared'],
  [rule('<assert/>'), 'needs the attribute "test"'],
  [rule('<asert test="a"/>'), '<asert> is not supported in a rule'],
  [rule('<extends rule="nope"/>'), 'There is no abstract rule "nope"'],
  [rule('', 'a = 1'), 'The context selects no nodes'],
  ['<let name="a" value="$b"/><let name="b" value="$a"/>', '$a depends on itself'],
  ['<xsl:strip-space elements="*"/>', '<strip-space> is not supported'],
  ['<include href="rules.sch"/>', 'includes itself'],
  ['<xsl:function name="xs:f"><xsl:number/></xsl:function>', '<xsl:number> is not supported here'],
])('refuses %s with its file and line', async (body, message) => {
  const { diagnostics } = await compile({ 'rules.sch': rules(`\n${body}`) }).catch((error) => error);
  expect(diagnostics[0]).toMatchObject({
    file: expect.stringMatching(/rules\.sch$/),
    line: 2,
    message: expect.stringContaining(message),
  });
});

describe('the command line', () => {
  const files = {
    'in/a.xsd': schema('<xs:element name="a" type="xs:int"/>'),
    'in/a.sch': rules(
      rule('<assert id="odd" test=". != 3" flag="warning">Three</assert><report id="blank" test=". = 0">Zero</report>'),
      '',
    ),
    'three.xml': '<a>3</a>',
    'zero.xml': '<a b="">0</a>',
  };

  test('a folder leaves its rules out, and says so', async () => {
    const cwd = folderWith(files);
    const { stdout } = await runCli(['in', '-o', 'out', '--no-format'], { cwd });
    expect(stdout).toContain(`Schematron in a folder is left out: ${path.join('in', 'a.sch')}`);
    expect(['rules', 'runtime/xpath', 'index.ts'].map((name) => existsSync(path.join(cwd, 'out', name)))).toEqual([
      false,
      false,
      true,
    ]);
  });

  test('validate prints both kinds of issue, and a warning does not fail it', async () => {
    const cwd = folderWith(files);
    const warned = await runCli(['validate', 'in/a.sch', 'three.xml'], { cwd });
    expect([warned.status, warned.stdout]).toEqual([0, 'three.xml:1:1: warning: Three (rule-violation odd at /a)\n']);
    const failed = await runCli(['validate', 'in/a.xsd', 'in/a.sch', 'zero.xml', '--json'], { cwd });
    expect([failed.status, JSON.parse(failed.stdout)]).toMatchObject([
      1,
      [{ code: 'unknown-attribute' }, { rule: 'blank', message: 'Zero' }],
    ]);
  });
});
