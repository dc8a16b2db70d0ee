import { readFileSync } from 'node:fs';
import { html, raw } from 'hono/html';
import type { Problem } from 'safe-input';
import type { Markup } from './controls.js';
import { INTEREST_LABELS } from './fields.js';
import { ADMIN, type Account } from './model.js';
import { textsIn } from './texts.js';

const STYLE = readFileSync(new URL('style.css', import.meta.url), 'utf8');
const LONG_DAY = { dateStyle: 'long', timeZone: 'UTC' } as const;

interface Reader {
  readonly language: string;
  readonly isSignedIn: boolean;
}

export function page(title: string, content: Markup, { language, isSignedIn }: Reader): Markup {
  const texts = textsIn(language);
  const links = isSignedIn
    ? html`<a href="/me">${texts.account}</a>
        <form method="post" action="/sign-out"><button>${texts.signOut}</button></form>`
    : html`<a href="/sign-in">${texts.signIn}</a> <a href="/sign-up">${texts.signUp}</a>`;
  return html`<!doctype html>
    <html lang="${language}">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        ${raw(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <nav><a href="/">${texts.home}</a> ${links}</nav>
        <main>
          <h1>${title}</h1>
          ${content}
        </main>
      </body>
    </html>`;
}

type About = Pick<Reader, 'language'>;

export function homePage(user: string | null, { language }: About): Markup {
  const texts = textsIn(language);
  const content = html`<p>${texts.about}</p>
    <ul>
      <li><a href="/reference">${texts.reference}</a></li>
      <li><a href="/openapi.json">${texts.document}</a></li>
      ${user === ADMIN && html`<li><a href="/accounts.csv">${texts.download}</a></li>`}
    </ul>`;
  return page(texts.site, content, { language, isSignedIn: user !== null });
}

export function welcomePage(account: Account, { language }: About): Markup {
  const texts = textsIn(language);
  const { facts } = texts;
  const interests = account.interests.map(
    (one) => INTEREST_LABELS[one][language === 'de' ? 'de' : 'en'],
  );
  const entries = [
    [facts.email, account.email],
    [facts.address, account.address],
    [facts.born, account.born && new Date(account.born).toLocaleDateString(language, LONG_DAY)],
    [facts.experience, account.experience],
    [facts.interests, interests.join(', ') || null],
    [facts.newsletter, account.newsletter ? texts.yes : texts.no],
    [facts.photo, account.photoBytes === null ? null : texts.yes],
  ].map(
    ([label, value]) =>
      html`<dt>${label}</dt>
        <dd>${value ?? texts.notGiven}</dd>`,
  );
  const content = html`<dl>${entries}</dl>
    <p><a href="/accounts/${account.id}/edit">${texts.edit}</a></p>`;
  return page(texts.welcome(account.name), content, { language, isSignedIn: true });
}

/** A 403 is for someone who is signed in. */
export function errorPage({ status, detail, title }: Problem, { language }: About): Markup {
  const content = html`<p role="alert">${detail ?? title}</p>`;
  return page(textsIn(language).sorry, content, { language, isSignedIn: status === 403 });
}
