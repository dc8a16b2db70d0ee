export { EndpointCheckError, checkEndpoint } from './check-endpoint.js';
export { encode } from './encode.js';
export { testFile } from './files.js';
export { invalidInputs } from './invalid-inputs.js';
export { safeInputFor } from './safe-input-for.js';
export { validInputs } from './valid-inputs.js';
