import { Visitor } from './visitor';

/** An importer is a visitor to the view "Your data". */
export class Importer extends Visitor {
  /** Chooses files, and does not wait for their check. */
  async startAdding(files: Record<string, string | Uint8Array>): Promise<void> {
    const chosen = Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: '',
      buffer: Buffer.from(content),
    }));
    await this.page.getByLabel('Choose files').setInputFiles(chosen);
  }

  async add(files: Record<string, string | Uint8Array>): Promise<void> {
    await this.startAdding(files);
    await this.settle();
  }

  async drop(folder: string): Promise<void> {
    const session = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: [folder], dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const)
      await session.send('Input.dispatchDragEvent', { type, x: 600, y: 300, data });
    await this.panel('Check').waitFor();
    await this.settle();
  }

  card = (file: string) => this.page.getByRole('group', { name: file, exact: true });

  field = (file: string, label: string) => this.card(file).getByLabel(label, { exact: true });

  async pick(file: string, choices: Record<string, string>): Promise<void> {
    for (const [label, option] of Object.entries(choices))
      await this.field(file, label).selectOption({ label: option });
    await this.settle();
  }

  button = (name: string | RegExp) => this.page.getByRole('button', { name, exact: true });

  press = (name: string | RegExp) => this.click(this.button(name));

  sees = (text: string | RegExp) => this.page.getByText(text).first().waitFor();

  check = () => this.panel('Check').innerText();
}
