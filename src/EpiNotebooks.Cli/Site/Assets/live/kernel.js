// The page's end of the worker. It starts one when it is first asked for something, and again after a stop.

/** What every unanswered call throws once the reader has pressed Stop. */
export class Stopped extends Error {}

export class Kernel {
  /** Receives each output of the running cell. */
  onOutput = () => {};

  #folder;
  #files;
  #onProgress;
  #worker = null;
  #started = null;
  #calls = new Map();
  #count = 0;

  /** `files` gives the paths and bytes that a new worker's folder holds. `onProgress` gets null at the end. */
  constructor({ folder, files, onProgress }) {
    this.#folder = folder;
    this.#files = files;
    this.#onProgress = onProgress;
  }

  get isStarted() {
    return this.#started !== null;
  }

  /** Calls a method of the class Bridge. */
  async call(name, ...values) {
    await (this.#started ??= this.#start());
    return this.#send(name, ...values);
  }

  stop(reason = new Stopped()) {
    this.#worker?.terminate();
    this.#worker = this.#started = null;
    for (const { reject } of this.#calls.values()) reject(reason);
    this.#calls.clear();
    this.#onProgress(null);
  }

  async #start() {
    this.#onProgress(0);
    const worker = (this.#worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" }));
    worker.onmessage = ({ data }) => worker === this.#worker && this.#receive(data);
    worker.onerror = error => {
      error.preventDefault();
      if (worker === this.#worker) this.stop(new Error(error.message ?? "its script could not be loaded"));
    };
    try {
      const [files] = await Promise.all([this.#files(), this.#send("Start", this.#folder)]);
      for (const [path, bytes] of files) await this.#send("WriteFile", path, bytes);
      this.#onProgress(null);
    } catch (error) {
      if (worker === this.#worker) this.stop(error);
      throw error;
    }
  }

  #send(name, ...values) {
    if (this.#worker === null) return Promise.reject(new Stopped());
    const call = ++this.#count;
    this.#worker.postMessage({ call, name, values });
    return new Promise((resolve, reject) => this.#calls.set(call, { resolve, reject }));
  }

  #receive(message) {
    if (message.event === "loading") return this.#onProgress(message.percent);
    if (message.event === "output") return this.onOutput(message);
    if (message.event === "ended") return this.stop(new Error(message.cause));
    const { resolve, reject } = this.#calls.get(message.call);
    this.#calls.delete(message.call);
    if ("failure" in message) reject(new Error(message.failure));
    else resolve(message.result);
  }
}
