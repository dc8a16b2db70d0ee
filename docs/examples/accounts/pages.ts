// Hono's `html` tag escapes every value that is put into it. Any template library would do.
import { readFileSync } from 'node:fs';
import { html, raw } from 'hono/html';
import type { FormState } from 'safe-input/engine';
import { INTERESTS, type Account, type Team } from './model.js';

type Markup = ReturnType<typeof html>;

const STYLE = readFileSync(new URL('style.css', import.meta.url), 'utf8');

function page(title: string, content: Markup): Markup {
  return html`<!doctype html>
    <html lang="en">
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
        <li><a href="/sign-up">Sign up</a> through a form.</li>
        <li>Try the API in its <a href="/reference">interactive reference</a>.</li>
        <li>Sign in there as the admin, and <a href="/accounts.csv">download the accounts</a>.</li>
        <li>Read its <a href="/openapi.json">OpenAPI document</a>.</li>
      </ul>`,
  );
}

export function signUpPage({ values, lists, errors, message }: FormState, teams: Team[]): Markup {
  const row = (name: string, label: string, control: (common: Markup) => Markup): Markup => {
    const error = errors[name];
    const invalid = error && html`aria-invalid="true" aria-describedby="${name}-error"`;
    return html`<div>
      <label for="${name}">${label}</label>
      ${control(html`id="${name}" name="${name}" ${invalid}`)}
      ${error && html`<p class="error" id="${name}-error">This ${error}.</p>`}
    </div>`;
  };
  const input = (name: string, label: string, type = 'text'): Markup =>
    row(name, label, (common) => html`<input ${common} type="${type}" value="${values[name]}" />`);
  const option = (name: string, value: string, label = value): Markup =>
    html`<option value="${value}" ${lists[name]?.includes(value) && 'selected'}>${label}</option>`;

  const teamOptions = teams.map(({ id, name }) => option('team', String(id), name));
  const interestOptions = INTERESTS.map((interest) => option('interests', interest));
  const rows = [
    input('name', 'Name'),
    input('email', 'E-mail', 'email'),
    input('password', 'Password', 'password'),
    row(
      'team',
      'Team',
      (common) =>
        html`<select ${common}>
          ${teamOptions}
        </select>`,
    ),
    input('address[city]', 'City'),
    input('address[street]', 'Street (optional)'),
    input('born', 'Date of birth (optional)', 'date'),
    input('experience', 'Years of experience (optional)'),
    row(
      'interests',
      'Interests',
      (common) =>
        html`<select ${common} multiple>
          ${interestOptions}
        </select>`,
    ),
    input('photo', 'Photo (optional)', 'file'),
  ];
  const notice = Object.keys(errors).length > 0 ? 'Please fix the marked fields.' : message;
  return page(
    'Sign up',
    html`${notice && html`<p role="alert">${notice}</p>`}
      <form method="post" enctype="multipart/form-data" novalidate>
        ${rows}
        <label class="wide">
          <input type="checkbox" name="newsletter" ${values.newsletter && 'checked'} />
          Send me the newsletter
        </label>
        <button class="wide">Create account</button>
      </form>`,
  );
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
  const rows = Object.entries(facts).map(
    ([label, value]) =>
      html`<dt>${label}</dt>
        <dd>${value ?? 'not given'}</dd>`,
  );
  return page(`Welcome, ${account.name}`, html`<dl>${rows}</dl>`);
}
