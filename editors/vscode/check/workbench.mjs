// What a user does and sees in a VS Code window.
import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

const PATIENCE_MILLISECONDS = 30_000;
const EDITOR = '.editor-group-container.active .editor-instance';

/** Waits for `look` to give `expected`. */
export async function sees(what, look, expected) {
  for (const deadline = Date.now() + PATIENCE_MILLISECONDS; ; await sleep(200)) {
    try {
      assert.deepEqual(await look(), expected);
      return console.log(`ok: ${what}`);
    } catch (error) {
      if (Date.now() > deadline) throw new Error(`${what}: ${error.message}`, { cause: error });
    }
  }
}

export class Workbench {
  constructor(page) {
    this.page = page;
  }

  async open(name) {
    await this.page.locator('.explorer-folders-view').getByText(name, { exact: true }).dblclick();
    await this.page.locator(`${EDITOR} .monaco-editor[data-uri$="/${name}"]`).waitFor();
  }

  async command(title) {
    await this.page.keyboard.press('F1');
    await this.page.locator('.quick-input-box input').fill(`>${title}`);
    await this.page.locator('.quick-input-list').getByText(title, { exact: true }).first().click();
  }

  async goToEndOf(text) {
    await this.line(text).click();
    await this.page.keyboard.press('End');
  }

  /** Asks again if no menu comes, as a user would. */
  async quickFix(text, title) {
    const offers = async () => {
      await this.page.keyboard.press('Escape');
      await this.goToEndOf(text);
      await this.page.keyboard.press('Control+.');
      return (
        await this.page.locator('.action-widget .focused').innerText({ timeout: 3000 })
      ).trim();
    };
    await sees(`the offer to repair ${text}`, offers, title);
    await this.page.keyboard.press('Enter');
  }

  line(text) {
    return this.page.locator(`${EDITOR} .view-line`, { hasText: text }).first();
  }

  /** The colour of `word` on the first line that holds `text`. */
  colour(text, word) {
    return this.line(text)
      .locator('span > span', { hasText: word })
      .first()
      .evaluate((span) => span.ownerDocument.defaultView.getComputedStyle(span).color);
  }

  language() {
    return this.page.locator('[id="status.editor.mode"]').innerText().then(trim);
  }

  /** The rule of each row in the Problems panel, sorted. */
  async problems() {
    return (await this.texts('.markers-panel .marker-code')).sort();
  }

  outline() {
    return this.texts('.outline-element .label-name');
  }

  async texts(selector) {
    return (await this.page.locator(selector).allInnerTexts()).map(trim);
  }
}

const trim = (text) => text.replace(/^[\s(]+|[\s)]+$/g, '');
