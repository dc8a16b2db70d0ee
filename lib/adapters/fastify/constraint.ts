import type { IncomingMessage } from 'node:http';
import type { FastifyInstance } from 'fastify';

type Storage = ReturnType<Parameters<FastifyInstance['addConstraintStrategy']>[0]['storage']>;
type Stored = Parameters<Storage['set']>[1];

const CLAIMED = 'claimed';

let made = 0;

/**
 * Route constraints that hold for the requests which pass a test. A wildcard with them can stand
 * beside another plugin's, such as those of @fastify/cors and @fastify/static.
 */
export function constraintsFor(
  scope: FastifyInstance,
  claims: (request: IncomingMessage) => boolean,
): Record<string, string> {
  const name = `safeInput${++made}`;
  scope.addConstraintStrategy({
    name,
    storage() {
      const handlers = new Map<unknown, Stored>();
      return {
        get: (value) => handlers.get(value) ?? null,
        set: (value, handler) => void handlers.set(value, handler),
      };
    },
    deriveConstraint: (request) => (claims(request) ? CLAIMED : ''),
  });
  return { [name]: CLAIMED };
}
