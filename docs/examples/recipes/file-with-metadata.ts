import { embeddedJson, file, list, multipartParser, object, text } from 'safe-input';
import { defineApp } from 'safe-input/engine';

const app = defineApp();

// The metadata may be a text part, or a Blob of type application/json.
export const uploadPhoto = app.endpoint({
  route: 'POST /photos',
  parsers: [multipartParser()],
  limits: { multipartBytes: 6_000_000, files: 2 },
  required: {
    photo: file({ maxBytes: 5_000_000, types: ['image/png', 'image/jpeg'] }),
    metadata: embeddedJson(object({ required: { title: text(), tags: list(text()) } })),
  },
  execute: ({ photo, metadata }) => ({ ...metadata, bytes: photo.size }),
});
