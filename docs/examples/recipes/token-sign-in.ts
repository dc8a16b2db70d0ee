import { SignJWT, jwtVerify } from 'jose';
import { line, object, text } from 'safe-input';
import { defineApp, mapError } from 'safe-input/engine';
import { handler } from 'safe-input/fetch';

interface Services {
  readonly key: Uint8Array;
  readonly isPassword: (name: string, password: string) => Promise<boolean>;
}

class WrongPassword extends Error {}

const app = defineApp<Services, { name: string }>({
  scheme: { type: 'http', scheme: 'bearer', bearerFormat: 'JWT' },
});

const signIn = app.endpoint({
  route: 'POST /tokens',
  required: { name: line({ min: 1 }), password: text().secret() },
  returns: object({ required: { token: text() } }),
  async execute({ name, password }, { services }) {
    if (!(await services.isPassword(name, password))) throw new WrongPassword();
    const claims = new SignJWT({ sub: name }).setProtectedHeader({ alg: 'HS256' });
    return { token: await claims.setExpirationTime('1h').sign(services.key) };
  },
});

const me = app.endpoint({
  route: 'GET /me',
  advices: [app.authorize()],
  returns: object({ required: { name: line() } }),
  execute: (_, { user }) => user,
});

/** A token that is missing, forged or too old gives no user, and so a 401 from `authorize`. */
async function userOf(request: Request, key: Uint8Array) {
  const [, token = ''] = /^Bearer (\S+)$/i.exec(request.headers.get('authorization') ?? '') ?? [];
  const verified = await jwtVerify(token, key, { algorithms: ['HS256'] }).catch(() => undefined);
  const name = verified?.payload.sub;
  return name === undefined ? undefined : { name };
}

export function tokenApp(services: Services) {
  const errors = [mapError(WrongPassword, 401, 'The name or password is wrong')];
  const engine = app.engine({ endpoints: { signIn, me }, services, errors });
  return handler(engine, {
    caller: async (request) => ({ user: await userOf(request, services.key) }),
  });
}
