import { once } from 'node:events';
import { connect, createServer } from 'node:http2';
import Fastify from 'fastify';
import { Engine } from 'safe-input/engine';
import { mount, route } from 'safe-input/fastify';
import { listener } from 'safe-input/node';
import { answerFrom } from './servers.ts';

async function running(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const session = connect(`http://127.0.0.1:${server.address().port}`);
  const open = (line, headers) => {
    const [method, path] = line.split(' ');
    return session.request({ ':method': method, ':path': path, ...headers }, { endStream: false });
  };
  return {
    server,
    open,
    async send(line, { type, body = '', headers } = {}) {
      const request = open(line, { ...(type && { 'content-type': type }), ...headers });
      for (const chunk of Array.isArray(body) ? body : [body]) request.write(chunk);
      const [received] = await once(request.end(), 'response');
      return answerFrom(received[':status'], received, request);
    },
    close() {
      session.destroy();
      return new Promise((resolve) => server.close(resolve));
    },
  };
}

async function withFastify(plugins) {
  const app = Fastify({ http2: true });
  for (const plugin of plugins) app.register(plugin);
  await app.ready();
  return running(app.server);
}

/** Every way to serve a map of endpoints over HTTP/2. */
export const HTTP2_SERVERS = {
  'Node over HTTP/2, listener()': (endpoints, options, onError) =>
    running(createServer(listener(new Engine({ endpoints, onError }), options))),
  'Fastify over HTTP/2, mount()': (endpoints, options) =>
    withFastify([mount(new Engine({ endpoints }), options)]),
  'Fastify over HTTP/2, route()': (endpoints, options) =>
    withFastify(Object.values(endpoints).map((spec) => route(spec.route, spec, options))),
};
