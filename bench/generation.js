/** Benchmarks of the generator, as a whole process. */
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { schemaXml } from './inputs.js';
import { CLI, isInstalled, JUDGE, measure, ROOT, save, scratch, table } from './support.js';

const emptyFolder = () => mkdtempSync(path.join(scratch, 'out-'));
const run = (inputs, ...flags) => measure(process.execPath, [CLI, ...inputs, '-o', emptyFolder(), '--quiet', ...flags]);

/** Without this, xjc gives up on a type that has both lang and xml:lang. */
const XJC_BINDINGS = `<bindings xmlns="http://java.sun.com/xml/ns/jaxb" version="2.1">
  <bindings scd="x-schema::xml" if-exists="true" xmlns:xml="http://www.w3.org/XML/1998/namespace">
    <bindings scd="@xml:lang"><property name="xmlLang"/></bindings>
  </bindings>
</bindings>`;

export function schemaScale() {
  const [small, large] = [1000, 10_000].map((count) => run([save('scale.xsd', schemaXml(count))], '--no-format'));
  const rows = Object.entries({ seconds: 'seconds', 'peak memory, MB': 'megabytes' });
  table(
    'Ten times the schema',
    ['', '1,000 types', '10,000 types', 'ratio'],
    rows.map(([label, key]) => [label, small[key], large[key], large[key] / small[key]]),
  );
}

export function generation() {
  if (!existsSync(JUDGE)) return;
  const folders = execFileSync(process.execPath, [path.join(JUDGE, 'judge'), '--where'], {
    cwd: ROOT,
    encoding: 'utf8',
  })
    .trim()
    .split('\n');
  const cases = folders.flatMap((folder) =>
    JSON.parse(readFileSync(path.join(folder, 'cases.json'), 'utf8')).map((entry) => ({ ...entry, folder })),
  );
  const rows = ['ubl', 'fhir', 'netex'].map((family) => {
    const { entries, folder } = cases.find(({ suite, name }) => suite === 'real' && name === family);
    const inputs = entries.map((entry) => path.join(folder, entry));
    const [plain, formatted] = [run(inputs, '--no-format'), run(inputs)];
    const flags = ['-quiet', '-extension', '-XautoNameResolution', '-b', save('lang.xjb', XJC_BINDINGS)];
    const xjc = isInstalled('xjc') ? measure('xjc', [...flags, '-d', emptyFolder(), ...inputs]) : undefined;
    return [
      family,
      plain.seconds,
      formatted.seconds,
      xjc?.failed ? `fails after ${xjc.seconds.toFixed(1)}` : xjc?.seconds,
      Math.max(plain.megabytes, formatted.megabytes),
    ];
  });
  table('Generating', ['', '--no-format, s', 'formatted, s', 'xjc, s', 'peak memory, MB'], rows);
}
