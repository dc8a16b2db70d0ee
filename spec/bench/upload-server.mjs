// One of the servers of uploads.mjs, in a process of its own. Both keep the file under the URL's name.
import { createWriteStream } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { finished } from 'node:stream/promises';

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

const server = createServer(await (who === 'busboy' ? withBusboy() : withEngine()));
server.listen(0, '127.0.0.1', () => process.send(server.address().port));
process.on('message', () => process.send(process.resourceUsage().maxRSS / 1024));
process.on('disconnect', () => process.exit());
