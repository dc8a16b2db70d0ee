// One of the servers of uploads.mjs, in a process of its own. An upload is kept under the URL's name.
import { createReadStream, createWriteStream, openAsBlob } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { finished, pipeline } from 'node:stream/promises';

const [who, directory] = process.argv.slice(2);

async function withEngine() {
  const { file, text } = await import('safe-input');
  const { Engine } = await import('safe-input/engine');
  const { listener, saveFile } = await import('safe-input/node');
  const upload = {
    route: 'POST /:name',
    uploads: { directory },
    limits: { multipartBytes: 2 ** 31 },
    required: { name: text(), video: file() },
    execute: ({ name, video }) => saveFile(video, join(directory, name)),
  };
  return listener(new Engine({ endpoints: { upload } }));
}

async function withBusboy() {
  const { default: busboy } = await import('busboy');
  return (request, response) => {
    const parser = busboy({ headers: request.headers }).on('file', async (_name, stream) => {
      await finished(stream.pipe(createWriteStream(join(directory, request.url))));
      response.writeHead(204).end();
    });
    request.pipe(parser);
  };
}

const big = () => join(directory, 'big');

async function downloading(execute) {
  const { Engine, asIs } = await import('safe-input/engine');
  const { listener } = await import('safe-input/node');
  return listener(new Engine({ endpoints: { get: { route: 'GET /', execute, respond: asIs() } } }));
}

const SERVERS = {
  'safe-input': withEngine,
  busboy: withBusboy,
  'a Node stream': () => downloading(() => createReadStream(big())),
  'a File': () => downloading(async () => new File([await openAsBlob(big())], 'big')),
  'pipeline()': () => (_request, response) => pipeline(createReadStream(big()), response),
};

const server = createServer(await SERVERS[who]());
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('message', () => process.send(process.resourceUsage().maxRSS / 1024));
process.on('disconnect', () => process.exit());
