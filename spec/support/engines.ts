import { Engine } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';

/** Serves an engine in memory. `send('POST /a', form)` gives the status, headers and parsed body. */
export function inMemory(options, serving) {
  const reported = [];
  const engine = new Engine({ onError: (error) => reported.push(error), ...options });
  const serve = handler(engine, serving);
  async function send(route, form, headers) {
    const [method, path] = route.split(' ');
    const body = form && new URLSearchParams(form);
    const reply = await serve(new Request(`http://localhost${path}`, { method, body, headers }));
    const text = await reply.text();
    const isJson = /json/.test(reply.headers.get('content-type'));
    return {
      status: reply.status,
      headers: Object.fromEntries(reply.headers),
      body: isJson ? JSON.parse(text) : text,
    };
  }
  return { engine, serve, send, reported };
}
