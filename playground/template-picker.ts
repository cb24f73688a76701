import type { Stamps } from '../lib/cli/playground/stamps.ts';
import type { UsedTemplate } from '../lib/cli/playground/template-calls.ts';
import { listTemplates, Refusal, readStamps, readTemplate } from './api.ts';
import { byId } from './dom.ts';
import { GONE, keyOf, type Original, SCRATCH, SCRATCH_ORIGINAL } from './drafts.ts';
import type { Workbench } from './workbench.ts';

interface Listing {
  readonly environment: string;
  /** From before anything else was read, so that no change can fall between the two. */
  readonly stamps: Stamps;
  readonly names: readonly string[];
}

/** The list of templates. It reads the chosen one into the workbench, and again after the disk has changed. */
export class TemplatePicker {
  readonly #list = byId<HTMLSelectElement>('template');
  readonly #workbench: Workbench;
  #listing: Listing | undefined;
  /** The key of the open template, if it has been read since the listing was. */
  #fresh: string | undefined;

  constructor(workbench: Workbench, onPick: (name: string) => void) {
    this.#workbench = workbench;
    this.#list.addEventListener('change', () => onPick(this.#list.value));
  }

  /** Undefined while the environment is being read. */
  stampsOf(environment: string): Stamps | undefined {
    return this.#listing?.environment === environment ? this.#listing.stamps : undefined;
  }

  forget(): void {
    this.#listing = undefined;
  }

  /** The environment's templates, with those that are left only as edits. */
  async namesIn(environment: string, signal: AbortSignal): Promise<string[]> {
    if (this.#listing?.environment !== environment) {
      const stamps = await readStamps(environment, signal);
      const names = await listTemplates(environment, signal);
      for (const draft of this.#workbench.editedDrafts.filter((each) => each.environment === environment)) {
        this.#workbench.noteSaved(draft, await this.#read(environment, draft.name, signal));
      }
      this.#listing = { environment, stamps, names };
      this.#fresh = undefined;
    }
    return [...new Set([...this.#listing.names, ...Object.keys(this.#workbench.editsIn(environment))])];
  }

  async open(environment: string, name: string, signal: AbortSignal): Promise<void> {
    const key = keyOf(environment, name);
    if (key === this.#fresh) return;
    const saved = name === SCRATCH.name ? SCRATCH_ORIGINAL : await this.#read(environment, name, signal);
    this.#workbench.open(environment, name, saved);
    this.#fresh = key;
  }

  /** The file is worth showing even if its template can't be opened. */
  async openBehindFile(
    environment: string,
    used: Pick<UsedTemplate, 'name' | 'isEditable'> | undefined,
    signal: AbortSignal,
  ): Promise<void> {
    if (!used) return this.#close('No template is known to be behind this file.');
    if (!used.isEditable) return this.#close("Only a module's .epp and .erb files can be edited here.");
    await this.open(environment, used.name, signal).catch((error) => {
      if (!(error instanceof Refusal)) throw error;
      this.#close(`This template can't be edited here. ${error.message}`);
    });
  }

  /** `reason` takes the editor's place. */
  #close(reason: string): void {
    this.#fresh = undefined;
    this.#workbench.close();
    byId('no-source').textContent = reason;
  }

  show(environment: string, names: readonly string[], chosen: string | undefined): void {
    const labels = names.map(
      (name) => `${name || SCRATCH.label}${this.#workbench.isEdited(environment, name) ? ' (edited)' : ''}`,
    );
    const options = this.#list.options;
    // An open list would close if its options were replaced.
    if (labels.length !== options.length || labels.some((label, at) => options[at].textContent !== label)) {
      this.#list.replaceChildren(...names.map((name, at) => new Option(labels[at], name)));
    }
    this.#list.disabled = names.length === 0;
    this.choose(chosen);
  }

  choose(name: string | undefined): void {
    if (name !== undefined) this.#list.value = name;
  }

  async #read(environment: string, name: string, signal: AbortSignal): Promise<Original> {
    try {
      return await readTemplate(environment, name, signal);
    } catch (error) {
      if (error instanceof Refusal && this.#workbench.isEdited(environment, name)) return GONE;
      throw error;
    }
  }
}
