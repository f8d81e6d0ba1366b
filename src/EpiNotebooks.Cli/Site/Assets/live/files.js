// The files in the notebook's folder: those published with the page, the reader's own, and those that cells write.
// The reader's own are kept in this browser's database, and are sent nowhere.
import { button, element, offer } from "./dom.js";

const MOST_BYTES = 200e6;
const STORE = "files";

const settled = request =>
  new Promise((resolve, reject) => {
    request.onsuccess = request.oncomplete = () => resolve(request.result);
    request.onerror = request.onabort = () => reject(request.error);
  });

async function inDatabase(mode, action) {
  const opening = indexedDB.open("epinotebooks");
  opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
  const database = await settled(opening);
  const transaction = database.transaction(STORE, mode);
  const request = action(transaction.objectStore(STORE));
  await settled(transaction).finally(() => database.close());
  return request.result;
}

export class Files {
  list = element("ul", { className: "files", ariaLabel: "Your files" });

  #pageKey;
  #publishedAt;
  #kernel;
  #onTrouble;
  #own = new Map();
  #written = new Map();

  constructor({ pageKey, publishedAt, kernel, onTrouble }) {
    this.#pageKey = pageKey;
    this.#publishedAt = publishedAt;
    this.#kernel = kernel;
    this.#onTrouble = onTrouble;
  }

  async restore() {
    const kept = await inDatabase("readonly", store => store.getAll(this.#ofThisPage)).catch(() => []);
    this.#own = new Map(kept.map(({ name, bytes }) => [name, bytes]));
    this.#show();
  }

  /** What a new kernel's folder holds. A file of the reader's replaces a published one of its name. */
  async all() {
    const response = await fetch(this.#publishedAt, { cache: "no-cache" });
    if (!response.ok) throw new Error(`${this.#publishedAt} could not be loaded (${response.status})`);
    const decoded = ([path, base64]) => [path, Uint8Array.from(atob(base64), letter => letter.charCodeAt(0))];
    return new Map([...Object.entries(await response.json()).map(decoded), ...this.#written, ...this.#own]);
  }

  async add(file) {
    if (file.size > MOST_BYTES) return this.#onTrouble(`${file.name} passes the limit of 200 MB.`);
    const { name } = file;
    const bytes = new Uint8Array(await file.arrayBuffer());
    this.#own.set(name, bytes);
    this.#written.delete(name);
    await inDatabase("readwrite", store => store.put({ name, bytes }, [this.#pageKey, name])).catch(() =>
      this.#onTrouble(`This browser does not keep ${name}. Add it again after a reload.`),
    );
    await this.#changed("WriteFile", name, bytes);
  }

  async collectWritten() {
    const names = await this.#kernel().call("WrittenFiles");
    for (const name of names) this.#written.set(name, await this.#kernel().call("ReadFile", name));
    if (names.length > 0) this.#show();
  }

  clear() {
    return inDatabase("readwrite", store => store.delete(this.#ofThisPage)).catch(() => {});
  }

  get #ofThisPage() {
    return IDBKeyRange.bound([this.#pageKey], [this.#pageKey, []]);
  }

  async #remove(name) {
    this.#own.delete(name);
    await inDatabase("readwrite", store => store.delete([this.#pageKey, name])).catch(() => {});
    const published = this.#kernel().isStarted && (await this.all()).get(name);
    await (published ? this.#changed("WriteFile", name, published) : this.#changed("DeleteFile", name));
  }

  /** Variables that were read from the file as it was must not be used again. */
  async #changed(...call) {
    this.#show();
    const kernel = this.#kernel();
    if (kernel.isStarted) await Promise.all([kernel.call(...call), kernel.call("Forget")]).catch(() => {});
  }

  #show() {
    const own = [...this.#own.keys()].map(name => [
      element("code", {}, `Series.Read(${JSON.stringify(name)})`),
      button("Remove", () => this.#remove(name), { ariaLabel: `Remove ${name}` }),
    ]);
    const written = [...this.#written].map(([name, bytes]) => [
      element("code", {}, name),
      button("Save", () => offer(name, bytes), { ariaLabel: `Save ${name}` }),
    ]);
    this.list.replaceChildren(...[...own, ...written].map(parts => element("li", {}, ...parts)));
  }
}
