/**
 * Tries the packed package where users will: `node .ci/compatibility/run.js [check...]`.
 * It needs `npm ci`, git, Chromium and the npm registry.
 */
import { checkBrowser } from './browser.js';
import { checkGettingStarted } from './getting-started.js';
import { checkInspectPage } from './inspect-page.js';
import { checkGitInstall, checkPackInstall } from './install.js';
import { checkPackage } from './package.js';
import { checkToolchains } from './toolchains.js';
import { checkTypeScript } from './typescript.js';

const CHECKS = {
  package: checkPackage,
  'pack-install': checkPackInstall,
  'git-install': checkGitInstall,
  'getting-started': checkGettingStarted,
  typescript: checkTypeScript,
  toolchains: checkToolchains,
  browser: checkBrowser,
  'inspect-page': checkInspectPage,
};

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(CHECKS);
for (const name of wanted) {
  try {
    if (!Object.hasOwn(CHECKS, name)) throw new Error(`The checks are ${Object.keys(CHECKS).join(', ')}`);
    await CHECKS[name]();
    console.log(`passed: ${name}`);
  } catch (error) {
    console.error(`FAILED: ${name}\n${error.message}`);
    process.exitCode = 1;
  }
}
