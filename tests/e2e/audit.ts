import axe from 'axe-core';
import type { Page } from 'playwright-core';
import { expect } from 'vitest';

/** The themes differ only in their colours. */
const RULES = { dark: { runOnly: ['color-contrast', 'link-in-text-block'] }, light: {} };

/** Runs axe's rules, as they come, on what the window shows, in both themes. */
export async function audit(page: Page, screen: string) {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(axe.source);
  for (const colorScheme of ['dark', 'light'] as const) {
    await page.emulateMedia({ colorScheme });
    const found = await page.evaluate(async (rules) => {
      const { violations } = await window.axe.run({
        ...rules,
        resultTypes: ['violations'],
        selectors: false,
      });
      return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html.slice(0, 200)}`));
    }, RULES[colorScheme]);
    expect.soft(found, `${screen}, ${colorScheme}`).toEqual([]);
  }
}

/** The controls that cannot be brought wholly into view by scrolling up and down, or that lie under something else. */
function unreachable() {
  const scope = document.querySelector('dialog[open], .floating') ?? document.body;
  const faults = [];
  for (const control of scope.querySelectorAll('button, input, select, textarea, summary, .plot, .pulses')) {
    if (!control.checkVisibility() || control.closest('details:not([open]) > :not(summary)')) continue;
    control.scrollIntoView({ block: 'center', inline: 'nearest' });
    const { left, top, right, bottom, width, height } = control.getBoundingClientRect();
    const edges = [
      [left + 3, top + height / 2],
      [right - 3, top + height / 2],
    ];
    // One that is higher than its pane is seen a part at a time.
    if (height < 60) edges.push([left + width / 2, top + 2], [left + width / 2, bottom - 2]);
    const above = edges
      .map(([x, y]) => document.elementFromPoint(x, y))
      .find((hit) => !control.contains(hit));
    let scrolled = null;
    for (let box = control.parentElement; box; box = box.parentElement) {
      const isLocked = getComputedStyle(box).overflowY === 'hidden' && box.scrollTop;
      if (box.scrollLeft || isLocked) [scrolled, box.scrollLeft] = [box, 0];
    }
    const fault =
      (scrolled && `is cut off by ${scrolled.className || scrolled.tagName}`) ||
      (above !== undefined && `is under ${above?.className ?? 'the edge'}`) ||
      (control.matches('button') &&
        control.scrollWidth > control.clientWidth + 1 &&
        'is narrower than its text') ||
      (control.matches('select, textarea, input:not([type])') && width < 30 && 'is too narrow');
    if (fault)
      faults.push(
        `${control.getAttribute('aria-label') ?? (control.textContent.slice(0, 30) || control.outerHTML.slice(0, 60))} ${fault}`,
      );
  }
  for (const box of document.querySelectorAll('html, dialog, .options, .result, .panels')) box.scrollTop = 0;
  return faults;
}

export async function expectAllReachable(page: Page, screen: string) {
  await page.evaluate(
    () =>
      new Promise((resolve) =>
        requestAnimationFrame(() => requestAnimationFrame(() => requestAnimationFrame(resolve))),
      ),
  );
  expect.soft(await page.evaluate(unreachable), screen).toEqual([]);
}
