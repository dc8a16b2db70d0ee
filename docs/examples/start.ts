// npm start               one order in three formats, then a bad one
// npm start -- FILE       your own .json, .xml or .form file through the same spec
// npm start -- --serve    the accounts app, on loopback; set PORT to choose the port
import { resolve } from 'node:path';
import { showFile, showTour } from './orders/tour.js';

const [argument] = process.argv.slice(2);

if (argument === undefined) {
  showTour();
} else if (argument === '--serve') {
  const { serve } = await import('./accounts/server.js');
  const { url, admin } = await serve(Number(process.env.PORT ?? 3000));
  console.log(`Open ${url}/ to sign up, sign in and try the API.`);
  console.log(`The admin signs in with ${JSON.stringify(admin)}`);
} else {
  // npm runs scripts in the package's folder, and leaves the user's own in INIT_CWD.
  process.exitCode = showFile(resolve(process.env.INIT_CWD ?? '.', argument));
}
