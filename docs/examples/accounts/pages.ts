import { readFileSync } from 'node:fs';
import { html, raw } from 'hono/html';
import type { Form } from 'safe-input/engine';
import { control, rows, type Markup } from './controls.js';
import type { Account, Team } from './model.js';
import { textsIn } from './texts.js';

const STYLE = readFileSync(new URL('style.css', import.meta.url), 'utf8');

function page(title: string, content: Markup, language = 'en'): Markup {
  return html`<!doctype html>
    <html lang="${language}">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title}</title>
        ${raw(`<style>${STYLE}</style>`)}
      </head>
      <body>
        <main>
          <h1>${title}</h1>
          ${content}
        </main>
      </body>
    </html>`;
}

export function homePage(): Markup {
  return page(
    'Accounts',
    html`<p>This is an example app, with its data in memory.</p>
      <ul>
        <li><a href="/sign-up">Sign up</a> through a form, and then edit your account.</li>
        <li>Try the API in its <a href="/reference">interactive reference</a>.</li>
        <li>Sign in there as the admin, and <a href="/accounts.csv">download the accounts</a>.</li>
        <li>Read its <a href="/openapi.json">OpenAPI document</a>.</li>
      </ul>`,
  );
}

function notice({ errors, message, language }: Form): Markup | undefined {
  const text = Object.keys(errors).length > 0 ? textsIn(language).fix : message;
  return text === undefined ? undefined : html`<p role="alert">${text}</p>`;
}

// Both forms have `novalidate`, so that it is the server's messages which you see.

export function signUpPage(form: Form, teams: Team[]): Markup {
  const texts = textsIn(form.language);
  const draw = (...names: string[]): Markup[] => names.map((name) => control(form, name));
  const choices = teams.map(({ id, name }) => ({
    value: String(id),
    text: name,
    selected: form.values.team === String(id),
  }));
  const content = html`${notice(form)}
    <form method="post" enctype="multipart/form-data" novalidate>
      ${draw('name', 'email', 'password')} ${control(form, 'team', choices)}
      ${draw('address[city]', 'address[street]', 'born', 'experience')}
      ${draw('interests', 'photo', 'newsletter')}
      <button class="wide">${texts.create}</button>
    </form>`;
  return page(texts.signUp, content, form.language);
}

export function editPage(form: Form, isSaved: boolean): Markup {
  const texts = textsIn(form.language);
  const names = ['name', 'born', 'experience', 'interests', 'newsletter'];
  const content = html`${isSaved ? html`<p role="status">${texts.saved}</p>` : notice(form)}
    <form method="post" action="edit" novalidate>
      ${names.map((name) => control(form, name))} ${rows(form, 'phones', ['kind', 'number'])}
      <button class="wide">${texts.save}</button>
    </form>`;
  return page(texts.edit, content, form.language);
}

export function welcomePage(account: Account): Markup {
  const facts = {
    'E-mail': account.email,
    Address: account.address,
    Born: account.born,
    Experience: account.experience,
    Interests: account.interests.join(', ') || null,
    Newsletter: account.newsletter ? 'yes' : 'no',
    Photo: account.photoBytes === null ? null : `${account.photoBytes} bytes`,
  };
  const entries = Object.entries(facts).map(
    ([label, value]) =>
      html`<dt>${label}</dt>
        <dd>${value ?? 'not given'}</dd>`,
  );
  return page(
    `Welcome, ${account.name}`,
    html`<dl>${entries}</dl>
      <p><a href="/accounts/${account.id}/edit">Edit your account</a></p>`,
  );
}
