import { standardSchemaResolver } from '@hookform/resolvers/standard-schema';
import { email, integer, object } from 'safe-input';

// The server can use the same spec.
export const subscribe = { required: { email: email() }, optional: { age: integer({ min: 13 }) } };

// In a component: useForm({ resolver }). Inputs hold text, which .coerce() converts.
export const resolver = standardSchemaResolver(object(subscribe).coerce());
