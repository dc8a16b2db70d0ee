import { dateTime, line, list, object, text, xmlParser } from 'safe-input';
import { defineApp } from 'safe-input/engine';

const app = defineApp();

const ATOM = 'http://www.w3.org/2005/Atom';
const MEDIA = 'http://search.yahoo.com/mrss/';

/** Without a namespace, an extension such as <media:summary> could pass for a missing <summary>. */
const inAtom = { namespace: ATOM };

/** Its type is text, html, xhtml or a media type. XHTML is markup, which we leave unread. */
const content = object({
  optional: {
    type: line().default('text').xml({ attribute: true }),
    text: text().xml({ name: '#text' }),
  },
});

/** An href may be relative. */
const link = object({ required: { href: line() }, optional: { rel: line().default('alternate') } });

export const addEntry = app.endpoint({
  route: 'POST /entries',
  parsers: [xmlParser({ root: 'entry', mediaTypes: ['application/atom+xml'] })],
  // Atom lets anyone add elements and attributes.
  unknown: 'ignore',
  required: {
    id: line({ min: 1 }).xml(inAtom),
    title: content.xml(inAtom),
    updated: dateTime().xml(inAtom),
    links: list(link).xml({ ...inAtom, name: 'link' }),
  },
  optional: {
    content: content.xml(inAtom),
    caption: line().xml({ name: 'title', namespace: MEDIA }),
  },
  execute: (entry) => entry,
});
