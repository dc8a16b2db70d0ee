// An interactive API reference, served from the swagger-ui-dist package and no other host.
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { oneOf } from 'safe-input';
import { asIs, view } from 'safe-input/engine';
import { app } from './types.js';

const require = createRequire(import.meta.url);

const TYPES = { 'swagger-ui.css': 'text/css', 'swagger-ui-bundle.js': 'text/javascript' };

const PAGE = `<!doctype html>
<html lang="en">
  <meta charset="utf-8" />
  <meta name="viewport" content="width=device-width, initial-scale=1" />
  <title>API reference</title>
  <link rel="stylesheet" href="/reference/swagger-ui.css" />
  <div id="reference"></div>
  <script src="/reference/swagger-ui-bundle.js"></script>
  <script>
    SwaggerUIBundle({ url: '/openapi.json', dom_id: '#reference', validatorUrl: null });
  </script>
</html>`;

const group = app.group({ prefix: '/reference' });

const page = group.endpoint({
  route: 'GET /',
  openapi: false,
  execute: () => PAGE,
  respond: view((markup: string) => markup),
});

const file = group.endpoint({
  route: 'GET /:name',
  openapi: false,
  required: { name: oneOf(['swagger-ui.css', 'swagger-ui-bundle.js']) },
  async execute({ name }) {
    const bytes = await readFile(require.resolve(`swagger-ui-dist/${name}`));
    return new Response(bytes, { headers: { 'content-type': `${TYPES[name]}; charset=utf-8` } });
  },
  respond: asIs(),
});

export const reference = { page, file };
