import { render, type VNode } from 'preact';

/**
 * Returns the page's CSS, with the rules for dark and narrow screens limited to
 * screens so that they do not apply in print.
 */
function pageStyles(): string {
  return [...document.styleSheets]
    .filter(({ href }) => href?.endsWith('/page.css'))
    .flatMap((sheet) => [...sheet.cssRules])
    .map((rule) =>
      rule instanceof CSSMediaRule && /^\((max-width|prefers-color-scheme)/.test(rule.conditionText)
        ? `@media screen { ${rule.cssText} }`
        : rule.cssText,
    )
    .join('\n');
}

function removeControls(body: HTMLElement): void {
  for (const control of body.querySelectorAll('button, .button, .control')) control.remove();
  for (const link of body.querySelectorAll('a')) {
    const text = Object.assign(document.createElement('span'), { className: link.className });
    text.append(...link.childNodes);
    link.replaceWith(text);
  }
  for (const row of body.querySelectorAll('.opens')) row.classList.remove('opens');
}

/**
 * Renders components once into a complete HTML file that has no scripts and no controls. The browser serializes the
 * file from a DOM, so a name in the data can never become markup.
 */
export function renderStaticHtml(title: string, content: VNode): string {
  const page = document.implementation.createHTMLDocument(title);
  page.documentElement.lang = 'en';
  const metas: Record<string, string>[] = [
    { charset: 'utf-8' },
    { 'http-equiv': 'Content-Security-Policy', content: "default-src 'none'; style-src 'unsafe-inline'" },
    { name: 'viewport', content: 'width=device-width, initial-scale=1' },
  ];
  for (const attributes of metas.toReversed()) {
    const meta = page.createElement('meta');
    for (const [name, value] of Object.entries(attributes)) meta.setAttribute(name, value);
    page.head.prepend(meta);
  }
  page.head.append(Object.assign(page.createElement('style'), { textContent: pageStyles() }));

  const host = document.createElement('div');
  render(content, host);
  page.body.append(...page.importNode(host, true).childNodes);
  render(null, host);
  removeControls(page.body);
  return `<!doctype html>\n${page.documentElement.outerHTML}\n`;
}
