/** All that generated clients import. Of this, only what a generated index.ts exports is meant for users. */
export { Encoding } from './encoding.js';
export { SoapError, type SoapErrorCode } from './errors.js';
export { isFault, SoapFault } from './fault.js';
export type { HeaderTable, Operation } from './operation.js';
export type { SoapAttachment, SoapCallOptions, SoapClientOptions, SoapRequest, SoapResponse } from './options.js';
export { Port } from './port.js';
