// npx tsx docs/examples/planted-bug.ts
import { EndpointCheckError, checkEndpoint } from 'safe-input/testing';
import { splitBill } from './split-bill.js';

try {
  await checkEndpoint(splitBill, { seed: 1 });
} catch (error) {
  if (!(error instanceof EndpointCheckError)) throw error;
  console.log(error.message);
}
