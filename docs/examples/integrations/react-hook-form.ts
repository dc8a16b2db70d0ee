import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { email, integer, line, object } from 'safe-input';

// The server can use the same spec.
const address = object({ required: { city: line({ min: 1 }), zip: line({ min: 4 }) } });
export const subscribe = {
  required: { email: email() },
  optional: { age: integer({ min: 13 }), address },
};

// In a component: useForm({ resolver }). Inputs hold text, which .coerce() reads as the server
// reads a posted form, so an address that is left blank is null.
export const resolver = standardSchemaResolver(object(subscribe).coerce({ blanks: 'form' }));
