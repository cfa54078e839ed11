import { markup } from './printable.js';
import { PAGE_STYLE, PALETTE } from './style.js';
import { linesText } from './table.js';

/** One page that needs nothing else: it has no script, and its policy forbids every request. */
export const pageText = (title: string, style: string, body: readonly string[]): string =>
  linesText([
    '<!doctype html>',
    '<html lang="en"><head><meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">`,
    `<title>metaprove: ${markup(title)}</title>`,
    `<style>${PALETTE}${PAGE_STYLE}${style}</style></head>`,
    '<body><main><div class="faint">metaprove</div>',
    ...body,
    '</main></body></html>',
  ]);
