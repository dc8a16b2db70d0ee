export { checkEndpoint } from './check/check-endpoint.js';
export { checkEngine } from './check/check-engine.js';
export { EndpointCheckError } from './check/check-error.js';
export type { Counts } from './send/subject.js';
export { encode, type Encoded } from './encode/encode.js';
export { testFile } from './encode/files.js';
export { invalidInputs, type InvalidInput } from './generate/invalid-inputs.js';
export { safeInputFor } from './generate/safe-input-for.js';
export { validInputs } from './generate/valid-inputs.js';
