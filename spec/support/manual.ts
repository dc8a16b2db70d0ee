import { readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from './programs.ts';

/** Every page of the manual, by its path from the root. The guide's are in their order. */
export const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'), { recursive: true })
    .filter((name) => name.endsWith('.md'))
    .map((name) => join('docs', name))
    .sort(),
];

export const GUIDE = PAGES.filter((page) => dirname(page) === join('docs', 'guide'));

export const textOf = (page) => readFileSync(join(ROOT, page), 'utf8');

export const captures = (text, pattern) =>
  Array.from(text.matchAll(pattern), ([, capture]) => capture);

const FENCED = /^```(\w*)\n([^]*?)^```/gm;

/** A first line such as "// app.ts" names the file that a block is saved as. */
export const blocksOf = (page) =>
  Array.from(textOf(page).matchAll(FENCED), ([, language, code]) => ({
    language,
    code,
    name: /^\/\/ ([\w-]+)\.ts\n/.exec(code)?.[1],
  }));

export const proseOf = (page) => textOf(page).replace(FENCED, '');

/** The links to our own files in some text of a page. */
export const linksIn = (text, page) =>
  captures(text, /(?:\]\(|^\[[^\]]+\]: +)(?!https:| )([^)\s]+)/gm).map((link) => {
    const [path, anchor] = link.split('#');
    return { link, anchor, target: path === '' ? page : join(dirname(page), path) };
  });

/** Each table as its headings and its rows of cells. */
export const tablesIn = (text) =>
  captures(text, /((?:^\|.*\n)+)/gm).map((table) => {
    const [headings, , ...rows] = table
      .trim()
      .split('\n')
      .map((row) => captures(row, /\|((?:\\\||[^|])+)(?=\|)/g).map((cell) => cell.trim()));
    return { headings, rows };
  });
