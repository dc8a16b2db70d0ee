export { checkEndpoint } from './check-endpoint.js';
export { checkEngine } from './check-engine.js';
export { EndpointCheckError } from './check-error.js';
export type { Counts } from './check-options.js';
export { encode, type Encoded } from './encode.js';
export { testFile } from './files.js';
export { invalidInputs, type InvalidInput } from './invalid-inputs.js';
export { safeInputFor } from './safe-input-for.js';
export { validInputs } from './valid-inputs.js';
