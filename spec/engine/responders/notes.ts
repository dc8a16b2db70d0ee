import * as s from 'safe-input';
import { events } from 'safe-input/engine';

export const notes = {
  route: 'GET /notes',
  optional: { after: s.integer().default(0).from('header:last-event-id') },
  returns: s.object({ required: { text: s.text() } }),
  async *execute({ after }) {
    yield { sequence: after + 1, text: 'a\n\ndata: b', secret: 'x' };
  },
  respond: events({ event: 'note', id: (_, { result }) => result.sequence }),
};
