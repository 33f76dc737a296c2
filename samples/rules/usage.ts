import { readFileSync } from 'node:fs';
import { checkRules, validateDocument } from './generated/index.js';

const xml = readFileSync('claim.xml');

// The schema, with its assertion, and then the Schematron rules.
for (const { line, message } of validateDocument(xml)) console.log(`line ${line}: ${message}`);
for (const { line, rule, flag, message } of checkRules(xml)) console.log(`line ${line}: ${flag} ${rule}: ${message}`);
