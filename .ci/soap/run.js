/**
 * Calls servers that others wrote, all started here on 127.0.0.1: `node .ci/soap/run.js [check...]`.
 * It needs a build, openssl, a JDK, and Debian's php-cli, php-soap and libjaxws-java.
 */
import { checkJaxWs } from './jax-ws.js';
import { checkPhp } from './php.js';
import { checkSigning } from './signing.js';
import { checkTls } from './tls.js';

const CHECKS = { php: checkPhp, 'jax-ws': checkJaxWs, tls: checkTls, signing: checkSigning };

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS)) {
  try {
    if (!Object.hasOwn(CHECKS, name)) throw new Error(`The checks are ${Object.keys(CHECKS).join(', ')}`);
    await CHECKS[name]();
    console.log(`passed: ${name}`);
  } catch (error) {
    console.error(`FAILED: ${name}\n${error.stack}`);
    process.exitCode = 1;
  }
}
// Leaving stops the servers.
process.exit();
