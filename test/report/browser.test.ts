/* global document, DOMParser, getComputedStyle */
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { htmlPage } from '../../src/report/html.js';
import { junitXml } from '../../src/report/junit.js';
import { printable } from '../../src/report/printable.js';
import { schematicSvg } from '../../src/report/schematic.js';
import { tool } from '../support/outside.js';
import { forSeeds } from '../support/random.js';
import {
  HAZARD,
  awkwardlyNamed,
  clockedMux,
  mux,
  refuted,
  refutedEverywhere,
  resultOf,
  wideMux,
} from './results.js';

const executablePath = tool('chromium');

describe.skipIf(!executablePath)('the page in Chromium', () => {
  let browser, page;
  const complaints = [];
  const show = async (...checks) => page.setContent(await htmlPage(checks));
  const large = () => refutedEverywhere(wideMux(100, 50));

  beforeAll(async () => {
    const { chromium } = await import('playwright-core');
    browser = await chromium.launch({ executablePath });
    page = await browser.newPage({ viewport: { width: 360, height: 700 }, offline: true });
    page.on('request', (request) => complaints.push(request.url()));
    page.on('console', (message) => complaints.push(message.text()));
  });
  afterAll(() => browser?.close());

  it('shows the verdicts, the path, the culprit and the subcube, and asks for nothing else', async () => {
    await show({ result: resultOf() }, refuted(mux(), HAZARD));
    expect(await page.innerText('h1')).toBe('✗ 2 checks: 1 proved, 1 refuted');
    expect(await page.locator('.wire.path').count()).toBe(4);
    expect(await page.textContent('.culprit title')).toBe('OR · o · mux.mc:6');
    expect(await page.isVisible('.culprit')).toBe(true);
    expect((await page.locator('.map td').allInnerTexts()).join('')).toBe('00101011');
    expect(await page.locator('.map tr:last-child td:nth-last-child(-n+2).subcube').count()).toBe(2);
    expect(await page.locator('.subcube').count()).toBe(2);
    expect(complaints).toEqual([]);
  });

  it('fits a phone, with no symbol on another', async () => {
    await show(large(), refuted(clockedMux(), HAZARD, { rounds: 3 }));
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    const boxes = await page.$$eval('details[open] .part', (parts) =>
      parts.map((part) => part.getBoundingClientRect().toJSON()),
    );
    const meet = (a, b) =>
      a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    expect(boxes.length).toBeGreaterThan(20);
    expect(boxes.filter((a) => boxes.some((b) => meet(a, b)))).toEqual([]);
  });

  it('works by keyboard', async () => {
    await show(large());
    const open = () => page.locator('details[open]').count();
    expect(await open()).toBe(1);
    for (const key of ['Tab', 'Tab']) await page.keyboard.press(key);
    expect(await page.getAttribute(':focus', 'aria-label')).toBe('The gates that drive y[0]');
    for (const key of ['Shift+Tab', 'Enter']) await page.keyboard.press(key);
    expect(await open()).toBe(0);
  });

  it('follows the colour scheme', async () => {
    await show(refuted(mux(), HAZARD));
    const lightness = async (colorScheme) => {
      await page.emulateMedia({ colorScheme });
      return page.evaluate(() => Number(/\d+/.exec(getComputedStyle(document.body).backgroundColor)[0]));
    };
    expect(await lightness('dark')).toBeLessThan(50);
    expect(await lightness('light')).toBeGreaterThan(200);
  });

  it('reads awkward names back as they were, from HTML, SVG and JUnit', () =>
    forSeeds(12, async (choose) => {
      const checked = awkwardlyNamed(choose);
      const { circuit, result } = checked;
      const read = (text, type, selector) =>
        page.evaluate(
          ([text, type, selector]) => {
            const parsed = new DOMParser().parseFromString(text, type);
            const element = parsed.querySelector(selector);
            return parsed.querySelector('parsererror, script')
              ? null
              : (element.getAttribute('name') ?? element.textContent);
          },
          [text, type, selector],
        );
      expect(await read(await htmlPage([checked]), 'text/html', 'h2')).toContain(printable(result.name));
      expect(await read(await schematicSvg(circuit), 'image/svg+xml', 'title')).toBe(printable(circuit.name));
      expect(await read(junitXml([result]), 'text/xml', 'testcase')).toBe(printable(result.name));
    }));
});
