// An interactive API reference, served from the swagger-ui-dist package and no other host.
import { readFile } from 'node:fs/promises';
import { endpoint, oneOf } from 'safe-input';
import { asIs, view } from 'safe-input/engine';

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

export const referencePage = endpoint({
  route: 'GET /reference',
  openapi: false,
  execute: () => PAGE,
  respond: view((page: string) => page),
});

export const referenceFile = endpoint({
  route: 'GET /reference/:name',
  openapi: false,
  required: { name: oneOf(['swagger-ui.css', 'swagger-ui-bundle.js']) },
  async execute({ name }) {
    const bytes = await readFile(new URL(import.meta.resolve(`swagger-ui-dist/${name}`)));
    return new Response(bytes, { headers: { 'content-type': `${TYPES[name]}; charset=utf-8` } });
  },
  respond: asIs(),
});
