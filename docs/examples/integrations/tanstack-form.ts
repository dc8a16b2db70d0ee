import { FormApi } from '@tanstack/form-core';
import { email, line, list, object, text, type InputOf } from 'safe-input';

const address = object({ required: { city: line({ min: 1 }) } });
const spec = {
  required: { email: email(), topics: list(text(), { min: 1 }) },
  optional: { address },
};

// This reads the inputs as the server reads a posted form, so an address may be left blank.
const subscribe = object(spec).coerce({ blanks: 'form' });
const defaultValues: InputOf<typeof subscribe> = {
  email: '',
  topics: ['news'],
  address: { city: '' },
};

// In React, useForm() takes the same options.
export const form = new FormApi({ defaultValues, validators: { onSubmit: subscribe } });
