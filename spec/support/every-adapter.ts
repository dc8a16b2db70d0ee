import express from 'express';
import { Engine } from 'safe-input/engine';
import { handle } from 'safe-input/express';
import { route } from 'safe-input/fastify';
import { ENGINE_SERVERS, listen, listenWithFastify } from './servers.ts';

const WITH_ENGINE = Object.entries(ENGINE_SERVERS).map(([name, start]) => [
  name,
  (it, options) => start(new Engine({ endpoints: { it }, ...options })),
]);

const WITHOUT_ENGINE = Object.entries({
  'Express, handle()': (it) => listen(express().all(it.route.split(' ')[1], handle(it))),
  'Fastify, route()': (it) => listenWithFastify((app) => app.register(route(it.route, it))),
});

function suites(servers, title, define) {
  for (const [name, start] of servers) {
    describe(`${title} in ${name}`, () => {
      const running = [];
      afterEach(() => Promise.all(running.splice(0).map((app) => app.close())));
      define(async (endpoint, options) => {
        const reported = [];
        const onError = (error) => reported.push(error);
        const app = await start({ route: 'GET /', ...endpoint }, { onError, ...options });
        running.push(app);
        return { ...app, reported };
      });
    });
  }
}

/** `define` is given `serve(endpoint)`, which starts a server for one test. */
export const inEveryAdapter = (title, define) =>
  suites([...WITH_ENGINE, ...WITHOUT_ENGINE], title, define);

/** As `inEveryAdapter`, where `serve` also takes an engine's options and tells what was `reported`. */
export const inEveryEngineAdapter = (title, define) => suites(WITH_ENGINE, title, define);
