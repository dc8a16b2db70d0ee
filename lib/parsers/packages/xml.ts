import { XMLParser } from 'fast-xml-parser';
import { SaxesParser } from 'saxes';

export default (): { XMLParser: typeof XMLParser; SaxesParser: typeof SaxesParser } => ({
  XMLParser,
  SaxesParser,
});
