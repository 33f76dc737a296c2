import assert from 'node:assert/strict';
import path from 'node:path';
import { newFolder } from '../compatibility/support.js';
import { clientsOf, HERE, plain, rejectionOf, startServer } from './support.js';

const array = (name, item) => `<xs:complexType name="${name}"><xs:complexContent><xs:restriction base="enc:Array">
  <xs:attribute ref="enc:arrayType" wsdl:arrayType="${item}"/></xs:restriction></xs:complexContent></xs:complexType>`;

const TYPES = `<xs:complexType name="Item"><xs:sequence><xs:element name="name" type="xs:string"/>
  <xs:element name="price" type="xs:double" nillable="true"/><xs:element name="photo" type="xs:base64Binary"/></xs:sequence></xs:complexType>
  ${array('Items', 't:Item[]') + array('Names', 'xs:string[]') + array('Grid', 'xs:int[][]')}`;

/** The types of each operation's input and output. */
const OPERATIONS = {
  item: ['t:Item', 't:Item'],
  names: ['t:Names', 't:Names'],
  count: ['xs:int', 'xs:int'],
  refuse: ['t:Item', 'xs:int'],
  twice: ['t:Item', 't:Items'],
  grid: ['t:Grid', 't:Grid'],
  tally: ['axis:Map', 'axis:Map'],
};

function wsdlFor(style, use, version) {
  const each = (print) =>
    Object.entries(OPERATIONS)
      .map(([name, types]) => print(name, ...types))
      .join('\n');
  const wrapper = (name, field, type) =>
    `<xs:element name="${name}"><xs:complexType><xs:sequence><xs:element name="${field}" type="${type}"/></xs:sequence></xs:complexType></xs:element>`;
  const message = (name, field, type) =>
    `<message name="${name}"><part ${style === 'rpc' ? `name="${field}" type="${type}"` : `name="parameters" element="t:${name}"`}/></message>`;
  const both = (print) =>
    each((name, input, output) => print(name, 'in', input) + print(`${name}Response`, 'out', output));
  const encoding =
    version === '1.1' ? 'http://schemas.xmlsoap.org/soap/encoding/' : 'http://www.w3.org/2003/05/soap-encoding';
  const how = `use="${use}" namespace="urn:shop"${use === 'encoded' ? ` encodingStyle="${encoding}"` : ''}`;
  const ifRefusing = (name, markup) => (name === 'refuse' ? markup : '');
  return `<definitions xmlns="http://schemas.xmlsoap.org/wsdl/" xmlns:wsdl="http://schemas.xmlsoap.org/wsdl/"
  xmlns:soap="http://schemas.xmlsoap.org/wsdl/soap${version === '1.1' ? '' : '12'}/" xmlns:xs="http://www.w3.org/2001/XMLSchema"
  xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" xmlns:axis="http://xml.apache.org/xml-soap" xmlns:t="urn:shop" targetNamespace="urn:shop">
<types><xs:schema targetNamespace="urn:shop">${TYPES}<xs:element name="refused" type="t:Item"/>${style === 'rpc' ? '' : both(wrapper)}</xs:schema></types>
${both(message)}<message name="Refused"><part name="fault" ${use === 'encoded' ? 'type="t:Item"' : 'element="t:refused"'}/></message>
<portType name="Shop">${each((name) => `<operation name="${name}"><input message="t:${name}"/><output message="t:${name}Response"/>${ifRefusing(name, '<fault name="Refused" message="t:Refused"/>')}</operation>`)}</portType>
<binding name="ShopBinding" type="t:Shop"><soap:binding style="${style}" transport="http://schemas.xmlsoap.org/soap/http"/>
${each((name) => `<operation name="${name}"><soap:operation soapAction="urn:shop#${name}"/><input><soap:body ${how}/></input><output><soap:body ${how}/></output>${ifRefusing(name, `<fault name="Refused"><soap:fault name="Refused" ${how}/></fault>`)}</operation>`)}</binding>
<service name="ShopService"><port name="ShopPort" binding="t:ShopBinding"><soap:address location="http://127.0.0.1/"/></port></service></definitions>`;
}

const ITEM = { name: 'Tea & <cake> é', price: null, photo: Uint8Array.of(0, 255) };

async function checkStyle(origin, style, use, version) {
  const { ShopClient, parseMarkup, folder } = await clientsOf({ 'shop.wsdl': wsdlFor(style, use, version) });
  const endpoint = `${origin}/?style=${style}&wsdl=${encodeURIComponent(path.join(folder, 'shop.wsdl'))}`;
  const client = new ShopClient({ endpoint, cookies: true });
  const call = async (name, value, by = client) => plain((await by[name]({ in: value })).out);

  assert.deepEqual(await call('item', ITEM), plain(ITEM));
  assert.deepEqual((await call('names', { item: ['a', 'b'] })).item, ['a', 'b']);
  assert.deepEqual(
    [await call('count', 2), await call('count', 3), await call('count', 4, new ShopClient({ endpoint }))],
    [2, 5, 4],
  );
  const fault = await rejectionOf(call('refuse', ITEM));
  assert.deepEqual([fault.reason, plain(fault.detail?.value ?? fault.message)], ['Sold out', plain(ITEM)]);
  if (use === 'literal') return;

  assert.deepEqual((await call('twice', ITEM)).item, plain([ITEM, ITEM]));
  assert.deepEqual((await call('names', { item: ['a', null] })).item, ['a', null]);
  const grid = { item: [{ item: [1, 2] }, { item: [3] }] };
  assert.deepEqual(await call('grid', grid), grid);
  const entry = (key, value) => ({
    key: parseMarkup(`<key>${key}</key>`),
    value: parseMarkup(`<value>${value}</value>`),
  });
  const { item } = await call('tally', { item: [entry('a', 1), entry('b', 2)] });
  assert.deepEqual(
    item.flatMap(({ key, value }) => [...key.children, ...value.children]),
    ['sum', '3', 'keys', 'a,b'],
  );
}

export async function checkPhp() {
  const settings = ['-d', `session.save_path=${newFolder('sessions')}`];
  const origin = await startServer('php', [...settings, '-S', '127.0.0.1:0', path.join(HERE, 'server.php')]);
  for (const version of ['1.1', '1.2'])
    for (const style of ['document', 'rpc'])
      for (const use of ['literal', 'encoded'])
        await checkStyle(origin, style, use, version).catch((error) => {
          throw new Error(`${style}/${use}, SOAP ${version}: ${error.stack}`, { cause: error });
        });
}
