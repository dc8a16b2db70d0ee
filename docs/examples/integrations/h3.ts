import { H3 } from 'h3';
import { email } from 'safe-input';
import { problemResponse, readInput } from 'safe-input/fetch';

const subscribe = { required: { email: email() } };

export const app = new H3().post('/subscribe', async (event) => {
  try {
    const input = await readInput(event.req, subscribe, { path: event.context.params });
    return { subscribed: input.email };
  } catch (error) {
    return problemResponse(error);
  }
});
