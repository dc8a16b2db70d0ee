// Prints every sentence of some locales with real values: npm run sentences -- de fr
import * as exported from 'safe-input/locales';
import { everyMessage } from './every-message.ts';

const known = Object.keys(exported).filter((name) => name !== 'defineLocale');
const wanted = process.argv.slice(2);
if (wanted.length === 0 || !wanted.every((name) => known.includes(name))) {
  console.error(`Name one or more of these locales: ${known.join(' ')}`);
  process.exit(2);
}

for (const language of wanted) {
  let heading;
  for (const { topic, code, message } of await everyMessage(exported[language])) {
    if (topic !== heading) console.log(`\n${language}: ${(heading = topic)}`);
    console.log(`  ${code.padEnd(18)} ${message}`);
  }
}
