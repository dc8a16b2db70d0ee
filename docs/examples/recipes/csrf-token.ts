import { createHmac, timingSafeEqual } from 'node:crypto';
import { parseCookie } from 'cookie';
import { html } from 'hono/html';
import { line, text } from 'safe-input';
import { AccessError, defineApp, formFlow, type Advice, type Http } from 'safe-input/engine';
import { en } from 'safe-input/locales';

const app = defineApp();

/** `key` is a long random secret of the server's. Signing in has set the cookie `sid`. */
export function protectedForm(key: string, rename: (name: string) => void) {
  const sessionOf = ({ headers }: Http) => parseCookie(headers.cookie ?? '').sid ?? '';

  /** It is tied to the session, so the token that an attacker gets for their own is of no use. */
  const tokenFor = (http: Http) => createHmac('sha256', key).update(sessionOf(http)).digest('hex');

  const checkToken: Advice = async (call, next) => {
    const { http } = call;
    if (http === undefined || call.showsForm) return next();
    // This validates the input, so a form with mistakes is shown again, and nothing is saved.
    const { csrf } = call.values({ maskSecrets: false });
    const sent = Buffer.from(typeof csrf === 'string' ? csrf : '');
    const expected = Buffer.from(tokenFor(http));
    const matches = sent.length === expected.length && timingSafeEqual(sent, expected);
    if (!matches || sessionOf(http) === '') throw new AccessError(403);
    return next();
  };

  return app.endpoint({
    route: 'POST /profile',
    advices: [checkToken],
    required: { name: line({ min: 1 }) },
    optional: { csrf: text().secret() },
    execute({ name }) {
      rename(name);
    },
    respond: formFlow({
      view: ({ values, message }, { http }) =>
        html`<form method="post">
          <p role="alert">${message}</p>
          <input type="hidden" name="csrf" value="${tokenFor(http)}" />
          <label>Name <input name="name" value="${values.name}" /></label>
          <button>Save</button>
        </form>`,
      redirect: '/profile',
      messages: en,
      // The page holds the token, so no cache may keep it.
      headers: { 'cache-control': 'no-store' },
    }),
  });
}
