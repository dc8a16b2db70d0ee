import type { XMLParser } from 'fast-xml-parser';
import type { SaxesParser } from 'saxes';

interface Packages {
  readonly fastXmlParser: { XMLParser: typeof XMLParser };
  readonly saxes: { SaxesParser: typeof SaxesParser };
}

// Sound: these are the packages' own types.
export = (): Packages => ({
  fastXmlParser: require('fast-xml-parser') as Packages['fastXmlParser'],
  saxes: require('saxes/saxes.js') as Packages['saxes'],
});
