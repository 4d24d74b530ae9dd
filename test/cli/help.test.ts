import { expect, test } from 'vitest';
import { cli } from '../support/helpers.js';

/** The command and all below it, as their help lists them. */
async function helpPages(words = []) {
  const { code, out } = await cli([...words, '--help']);
  const names = [...(out.split('Commands:')[1] ?? '').split('\n\n')[0].matchAll(/^ {2}(?!help)(\w+)/gm)];
  const below = await Promise.all(names.map(([, name]) => helpPages([...words, name])));
  return [{ words, code, out }, ...below.flat()];
}

test('every command has --help with an example of itself', async () => {
  const pages = await helpPages();
  expect(pages.map(({ words }) => words.join(' '))).toContain('fixtures add');
  for (const { words, code, out } of pages)
    expect([code, out.split('Example:')[1]]).toEqual([
      0,
      expect.stringContaining(['admm-verify', ...words].join(' ')),
    ]);
});
