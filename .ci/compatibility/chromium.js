import { existsSync } from 'node:fs';
import path from 'node:path';

/** The browser is to reach our own files and server, and nothing else. */
export const OFFLINE_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-quic',
  '--disable-sync',
  '--no-first-run',
  '--no-proxy-server',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

export function chromiumPath() {
  const onPath = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, 'chromium'));
  const file = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (file === undefined) throw new Error('Put chromium on the PATH, or set CHROMIUM to its full path');
  return file;
}
