import { expect, test } from 'vitest';
import { watchText } from './watch';

test('only a version that has settled is reported, and only once', async () => {
  const versions = ['old', 'old', null, null, '', '', 'ne', 'new', 'new', 'new', 'old', 'old'];
  const stop = new AbortController();
  const seen = [];
  const pause = async () => void (versions.length || stop.abort());
  await watchText(
    async () => versions.shift(),
    'old',
    async (text) => void seen.push(text),
    stop.signal,
    pause,
  );
  expect(seen).toEqual(['new', 'old']);
});
