import { InputError, ParsedInput, email, endpoint } from 'safe-input';
import { readInput } from 'safe-input/fetch';

const subscribe = endpoint({
  required: { email: email() },
  // React adds hidden inputs, and SvelteKit names its action in the query.
  ignore: [/^\$ACTION_/],
  unknown: { query: 'ignore' },
});

function failed(error: unknown) {
  if (!(error instanceof InputError)) throw error;
  return { message: error.message, errors: error.fieldErrors() };
}

/** SvelteKit and React Router give an action the Request. */
export async function action({ request }: { request: Request }) {
  try {
    const input = await readInput(request, subscribe);
    return { subscribed: input.email };
  } catch (error) {
    return failed(error);
  }
}

/** Next gives a server action the FormData. */
export async function serverAction(_state: unknown, form: FormData) {
  try {
    const input = await ParsedInput.from(form).validateAsync(subscribe);
    return { subscribed: input.email };
  } catch (error) {
    return failed(error);
  }
}
