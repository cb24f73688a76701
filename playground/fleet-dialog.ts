import type { Stamps } from '../lib/cli/playground/stamps.ts';
import { compareFleet, type EditedEnvironment } from './api.ts';
import { byId, counted } from './dom.ts';
import { Latest } from './latest.ts';

/** The fleet's report. It is modal and made afresh each time, so no edit can get ahead of it. */
export class FleetDialog {
  readonly #dialog = byId<HTMLDialogElement>('fleet');
  readonly #comparing = new Latest();
  readonly #subject: () => EditedEnvironment;
  /** Those of the report in view. */
  #stamps: Stamps | undefined;

  constructor(subject: () => EditedEnvironment) {
    this.#subject = subject;
    for (const id of ['compare', 'compare-again']) byId(id).addEventListener('click', () => this.#compare());
    byId('close-fleet').addEventListener('click', () => this.close());
    this.#dialog.addEventListener('close', () => {
      if (this.#dialog.open) return;
      this.#comparing.cancel();
      this.#say('');
    });
  }

  close(): void {
    this.#dialog.close();
  }

  /** Facts arrive all the time on some sites, so a change to those leaves the report in view. */
  noteDisk({ code, nodes }: Stamps): void {
    if (!this.#stamps) return;
    if (code !== this.#stamps.code) this.#say('The code changed on disk, so the report is out of date.', true);
    else if (nodes !== this.#stamps.nodes) {
      byId('fleet-status').textContent = "Nodes' facts or classifications have changed since this report began.";
      byId('compare-again').hidden = false;
    }
  }

  async #compare(): Promise<void> {
    this.#say('Comparing…');
    if (!this.#dialog.open) this.#dialog.showModal();
    byId('close-fleet').focus();
    try {
      const found = await this.#comparing.run((signal) =>
        compareFleet(this.#subject(), signal, (done, total) =>
          this.#say(`Compared ${done} of ${counted(total, 'node')}…`),
        ),
      );
      if (found) this.#show(found.report, found.stamps);
    } catch (error) {
      this.#say(`There is no report. ${(error as Error).message}`, true);
    }
  }

  /** A new frame each time, since a new address in an old one would be a step for the browser's Back. */
  #show(src: string, stamps: Stamps): void {
    this.#say('');
    this.#stamps = stamps;
    const frame = Object.assign(document.createElement('iframe'), { src, title: 'Report' });
    frame.sandbox.add('allow-scripts');
    byId('report').replaceChildren(frame);
    Object.assign(byId('download-report'), { href: src, hidden: false });
  }

  /** Takes the report's place. */
  #say(text: string, mayRetry = false): void {
    this.#stamps = undefined;
    byId('report').replaceChildren();
    byId('download-report').hidden = true;
    byId('fleet-status').textContent = text;
    byId('compare-again').hidden = !mayRetry;
  }
}
