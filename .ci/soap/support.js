import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { generate } from '../../dist/src/index.js';
import { newFolder, ROOT, run, SAMPLES, writeFiles } from '../compatibility/support.js';

export const HERE = path.join(ROOT, '.ci/soap');

export const TRACKED = `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Body>
<TrackResponse xmlns="urn:example:parcels"><status>delivered</status></TrackResponse></s:Body></s:Envelope>`;

/** Generates from local files, of which the first is the input, and loads the output. Nothing is downloaded. */
export async function clientsOf(files) {
  const folder = newFolder('soap');
  writeFiles(folder, { ...files, 'package.json': { type: 'module' } });
  symlinkSync(path.join(ROOT, 'node_modules'), path.join(folder, 'node_modules'));
  const outDir = path.join(folder, 'generated');
  await generate({ inputs: [path.join(folder, Object.keys(files)[0])], outDir, format: false });
  const bundle = path.join(folder, 'bundle.js');
  buildSync({ entryPoints: [path.join(outDir, 'index.ts')], bundle: true, format: 'esm', outfile: bundle });
  return { ...(await import(pathToFileURL(bundle))), folder, bundle };
}

export function checkTypes(folder, file) {
  run(
    folder,
    'node_modules/.bin/tsc',
    ...'--noEmit --strict --skipLibCheck --module nodenext --lib es2022,dom'.split(' '),
    file,
  );
}

let parcels;
export function parcelClients() {
  return (parcels ??= clientsOf({
    'parcels.wsdl': readFileSync(path.join(SAMPLES, 'parcel-service/parcels.wsdl'), 'utf8'),
  }));
}

/** Starts a server for as long as this process lives, and gives the origin that it prints. */
export function startServer(command, args) {
  const child = spawn(command, args);
  process.on('exit', () => child.kill());
  return new Promise((resolve, reject) => {
    let output = '';
    const read = (data) => {
      const origin = /(http:\/\/127\.0\.0\.1:\d+)\D/.exec((output += data))?.[1];
      if (origin) resolve(origin);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    child.on('error', reject).on('exit', () => reject(new Error(`${command} has ended:\n${output}`)));
  });
}

export async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `127.0.0.1:${server.address().port}`;
}

/** A self-signed certificate for 127.0.0.1. Its `pfx` has the passphrase "open sesame". */
export function certificate(name) {
  const folder = newFolder(name);
  const request = `req -x509 -newkey rsa:2048 -nodes -days 1 -keyout key -out cert -subj /CN=${name}`;
  run(folder, 'openssl', ...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1');
  run(folder, 'openssl', ...'pkcs12 -export -in cert -inkey key -out pfx -passout'.split(' '), 'pass:open sesame');
  const read = (file, encoding) => readFileSync(path.join(folder, file), encoding);
  return { cert: read('cert', 'utf8'), key: read('key', 'utf8'), pfx: read('pfx') };
}

export function rejectionOf(promise) {
  return promise.then(
    () => Promise.reject(new Error('Nothing was thrown')),
    (error) => error,
  );
}

/** A value without its classes and its absent fields. */
export function plain(value) {
  return JSON.parse(JSON.stringify(value));
}
