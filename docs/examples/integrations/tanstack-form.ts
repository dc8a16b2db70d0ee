import { FormApi } from '@tanstack/form-core';
import { email, list, object, text } from 'safe-input';

const subscribe = object({ required: { email: email(), topics: list(text(), { min: 1 }) } });

// In React, useForm() takes the same options.
export const form = new FormApi({
  defaultValues: { email: '', topics: ['news'] },
  validators: { onSubmit: subscribe },
});
