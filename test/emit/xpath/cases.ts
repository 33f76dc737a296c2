export const DOCUMENT = `<?xml version="1.0"?><!--top--><shop xmlns:p="urn:p" xml:lang="en-GB">
<item id="a" price="0.10" n="1">Tea<!--c-->pot<?note hi?></item><item id="b" price="0.20" n="2"><p:tag p:k="v">x</p:tag><![CDATA[<y>]]></item><item xml:id="z" id="c" price="12" n="10" ref="a"/>
<day>2024-02-29</day></shop>`;

const rows = (text) =>
  text
    .trim()
    .split('\n')
    .map((line) => line.split('→').map((part) => part.trim()));

/** An expression at the root element, and its items joined by spaces, or `!` and the code of its error. */
export const XPATH_2 = rows(String.raw`
0.1 + 0.2 = 0.3, 0.1e0 + 0.2e0 = 0.3e0 → true false
sum(item/xs:decimal(@price)), sum(item/@n), sum(()) → 12.3 13 0
1 div 3, 2 div 3, 10 div 4, -7 idiv 2, -7 mod 2, 7.5 mod 2 → 0.333333333333333333 0.666666666666666667 2.5 -3 -1 1.5
12345678901234567890 * 10 + 1, 999999999 * 999999999 → 123456789012345678901 999999998000000001
1e6, 1e-7, 123456.5e0, -0e0, 1e0 div 0, 0e0 div 0, xs:float('0.1'), xs:float(1) div 3 → 1.0E6 1.0E-7 123456.5 -0 INF NaN 0.1 0.33333334
1 div 0 → !FOAR0001
round(2.5), round(-2.5), round(-0.4e0), round-half-to-even(2.5), round-half-to-even(3567.812, -2), floor(-1.5), ceiling(1.2), abs(-3) → 3 -2 -0 2 3600 -2 2 3
- - 1, -(1 + 2), 2 - -1, + item[1]/@n, 1 + 2 * 3 → 1 -3 3 1 7
avg((1, 2)), min(item/@n), max(('a', 'b')), max((1, 2.5e0)), count(max(())), max((1, number('x'))) → 1.5 1 b 2.5 0 NaN
(1 to 5)[. mod 2 = 1], (3 to 1), (4, 5, 6)[last()], (4, 5, 6)[1 + 1], (4, 5, 6)[position() > 2] → 1 3 5 6 5 6
item/@n > 9, item[2]/@n > '10', item[3]/@n lt '2', () = (), (1, 2) != (1, 2), count(() eq 1) → true true true false true 0
item/@id = ('b', 'x', 'y'), 'q' = ('b', 'x', 'y'), some $c in tokenize('a b c', ' ') satisfies item[3]/@id = $c → true false true
for $i in item return contains(' a bb c ', concat(' ', $i/@id, ' ')), contains(' a b c ', concat(' ', substring('a b', 1), ' ')) → true false true true
1 = 'a' → !XPTY0004
item[1]/@id = 1 → !FORG0001
normalize-space(item/@id) → !XPTY0004
boolean((1, 2)) → !FORG0006
for $a in (1, 2), $b in ($a, 10) return $a * $b → 1 10 4 20
every $i in item satisfies $i/@id, some $i in item, $j in item satisfies $i/@ref = $j/@id → true true
if (item[4]) then 1 else if (day) then 'd' else (), let $a := 2, $a := $a + 1 return $a * $a → d 9
let $a := (if (day) then 'x' else 'y'), $n := 1 return ($a = 'z', $n = 2, 'a' = 'b', 1 = 2) → false false false false
'a' || 1, (1, 2) ! (. + 1), 'ab' => upper-case() (: a (: nested :) comment :), 'it''s' → a1 2 3 AB it's
item[3]/preceding-sibling::item[1]/@id, (item[3]/preceding-sibling::item)[1]/@id, item[1]/following-sibling::*[last()] → b a 2024-02-29
//p:tag/ancestor::*/name(), //p:tag/ancestor-or-self::*[2]/@id, //@p:k/../name(), //*:tag/@p:* → shop item b p:tag v
count(//p:tag/preceding::*), count(//p:tag/following::*), count(//p:tag/preceding::item), count(item[1]/@id/following::text()), count(//@p:k/preceding::*) → 1 2 1 6 1
count(//node()), count(//@*), count(/comment()), count(item[1]/text()), item[1]/processing-instruction(note), string(item[2]) → 16 13 1 2 hi x<y>
(item[2] | item[1] | item[2])/@id, (item except item[2])/@id, (item intersect *[2])/@id, //(day | p:tag)/local-name() → a b a c b tag day
item[1] is *[1], item[1] << item[2], item[1] >> item[2], count(item/..), count(//item[1]), count(/) → true true false 1 1 1
for $r in item/@ref return //item[@id = $r]/@price, //item[@id = current()/item/@ref and @n = 1]/@n, item[@ref = //item/@id]/@id → 0.10 1 c
count(namespace::*), namespace::p, item/position(), item/last() → 2 urn:p 1 2 3 3 3 3
(1)/a → !XPTY0004
1 instance of xs:decimal, 1.0 instance of xs:integer, xs:byte(1) instance of xs:int, (1, 2) instance of xs:integer?, () instance of empty-sequence() → true false true false true
item instance of element(item)+, item/@id instance of attribute()*, (/) instance of document-node(element(shop)), data(day) instance of xs:untypedAtomic → true true true true
() cast as xs:int → !XPTY0004
() castable as xs:int, count(() cast as xs:int?), 1.5 div 0.25, 1 div 64, round-half-to-even(5, -999999) → false 0 6 0.015625 0
'a' treat as xs:integer → !XPTY0004
'12' castable as xs:byte, '128' castable as xs:byte, '2023-02-29' castable as xs:date, () castable as xs:int?, ' 1 ' castable as xs:boolean, '1e3' castable as xs:decimal → true false false true true false
xs:integer(-2.9), xs:decimal('+01.50'), xs:decimal('-.5'), xs:boolean('0'), xs:double(true()), xs:token(' a  b '), xs:hexBinary(xs:base64Binary('AQI=')), xs:base64Binary(xs:hexBinary('0102')) → -2 1.5 -0.5 false 1 a b 0102 AQI=
xs:date(day) + xs:yearMonthDuration('P1Y'), xs:date(day) - xs:date('2024-01-01'), xs:dateTime('2024-12-31T24:00:00Z'), xs:time('23:30:00') + xs:dayTimeDuration('PT1H') → 2025-02-28 P59D 2025-01-01T00:00:00Z 00:30:00
day > xs:date('2024-02-01'), xs:dateTime('2024-01-01T12:00:00+02:00') eq xs:dateTime('2024-01-01T10:00:00Z'), xs:duration('P1Y') eq xs:duration('P12M') → true true true
xs:dayTimeDuration('PT90M') * 2.5, xs:yearMonthDuration('P1Y') div 5, xs:dayTimeDuration('P1D') div xs:dayTimeDuration('PT6H'), xs:duration('-P14M1DT0.50S'), xs:dayTimeDuration('P0D') → PT3H45M P2M 4 -P1Y2M1DT0.5S PT0S
year-from-date(day), seconds-from-time(xs:time('01:02:03.5')), timezone-from-date(xs:date('2024-01-01-05:00')), hours-from-duration(xs:duration('PT50H')), months-from-duration(xs:duration('-P14M')) → 2024 3.5 -PT5H 2 -2
adjust-dateTime-to-timezone(xs:dateTime('2024-01-01T01:00:00Z'), xs:dayTimeDuration('-PT5H')), adjust-date-to-timezone(xs:date('2024-01-01Z'), ()), dateTime(xs:date(day), xs:time('10:00:00Z')) → 2023-12-31T20:00:00-05:00 2024-01-01 2024-02-29T10:00:00Z
xs:gYearMonth(xs:date(day)), xs:gMonthDay('--02-29'), xs:gDay('---05-05:00'), xs:gMonth('--11Z'), xs:gYear('2024-05:00'), xs:date('-0044-03-15'), current-date() gt xs:date(day) → 2024-02 --02-29 ---05-05:00 --11Z 2024-05:00 -0044-03-15 true
format-date(xs:date(day), '[FNn,*-3] [D] [MNn] [Y] [Y0001][M01][D01] [d]'), format-time(xs:time('15:04:05'), '[h]:[m]:[s] [PN]') → Thu 29 February 2024 20240229 60 3:04:05 PM
format-number(1234567.891, '#,##0.00'), format-number(-0.5, '0.0;(0.0)'), format-number(0.256, '#%'), format-number(7, '000'), format-number(0.5, '#.##') → 1,234,567.89 (0.5) 26% 007 .5
substring('12345', 1.5, 2.6), substring('12345', 0, 3), substring('a😀b', 2, 1), string-length('a😀'), string-length(substring('abc', 0e0 div 0)) → 234 12 😀 2 0
translate('--aaa--', 'a-', 'A'), substring-before('a=b', '='), substring-after('a=b', ''), string-join(item/@id, '-'), concat(1, (), 2.0, true()), compare('a', 'b') → AAA a a=b a-b-c 12true -1
string-to-codepoints('é'), codepoints-to-string((72, 105)), encode-for-uri('a b/é!'), iri-to-uri('a b/é'), resolve-uri('../c?q', 'http://h/a/b/'), string-length(normalize-unicode('é', 'NFD')) → 233 Hi a%20b%2F%C3%A9%21 a%20b/%C3%A9 http://h/a/c?q 2
matches('abc', '^A', 'i'), matches('b', '^[a-c-[b]]$'), matches('é', '^\w\p{IsBasicLatin}?$'), matches('_', '\w'), matches('a-', '^[\w-]+$'), matches('ab', 'a b', 'x'), matches('aa', '^(a)\1$'), matches('٣', '\d') → true false true false true true true true
matches('a/b', '^[^\s]{3}$'), matches('a', '[^\S]'), matches('ab', concat('^', item[1]/@id, '.$')), matches(codepoints-to-string((97, 10, 98)), '^b$', 'm') → true false true true
replace('abcd', '(b)(c)', '$2\$$1'), replace('aaa', 'a+?', 'b'), string-join(tokenize(',a,,b', '(,)'), '|'), count(tokenize('', ',')) → ac$bd bbb |a||b 0
replace('a', 'x*', 'b') → !FORX0003
distinct-values((1, 1.0, 1e0, '1', item/@n)), index-of((1, 2, 1), 1), reverse(1 to 2), subsequence(1 to 5, 4), insert-before((1, 2), 2, 9), remove((1, 2), 1) → 1 1 2 10 1 3 2 1 4 5 1 9 2 2
deep-equal(item[1], item[1]), deep-equal(item[1], item[2]), deep-equal((1, 'a'), (1.0, 'a')), exists(()), empty(()) → true false true false true
exactly-one(item) → !FORG0005
namespace-uri(//p:tag), node-name(//p:tag) eq xs:QName('p:tag'), prefix-from-QName(resolve-QName('p:x', .)), local-name-from-QName(QName('urn:x', 'a:b')), namespace-uri-for-prefix('p', .) → urn:p true p b urn:p
lang('en'), lang('e'), id('z')/@id, root(item[1]) is /, generate-id(item[1]) = generate-id(*[1]), number('x'), number(item[3]/@n) → true false c true true NaN 10
`);

export const XPATH_1 = rows(String.raw`
item/@id → a
concat(xs:date(day) > xs:date('2024-01-01'), count(1 to 3), upper-case(item/@id)) → true3A
0.1 + 0.2 → 0.30000000000000004
concat(1 div 0, ' ', -1 div 0, ' ', 1000000 * 1000000, ' ', 7 mod 4, ' ', -0, ' ', 1 + 'x') → Infinity -Infinity 1000000000000 3 0 NaN
concat(item/@n + 1, ' ', sum(item/@n), ' ', round(item[3]/@price div 5), ' ', floor('1.5'), ' ', number('1e3')) → 2 13 2 1 NaN
concat('10' > '9', 1 = '1.0', item = true(), nothing = false(), 'a' = true(), item/@n > 9, item/@id = 1, nothing != 1) → truetruetruetruetruetruefalsefalse
concat(name(*), string-length(item/@price), substring(12345, '2', 2), contains(item/@id, 'b'), count(item[position() < '3'])) → item423false2
`);
