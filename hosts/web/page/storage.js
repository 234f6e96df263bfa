// The browser's storage. Without any, records last as long as the page.

const DATABASE = "bakebox";
const STORE = "records";
/** Some browsers neither open a database nor refuse. */
const OPEN_TIMEOUT_MS = 10000;

/**
 * @template T
 * @param {IDBRequest<T>} request
 * @returns {Promise<T>}
 */
function outcome(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Pages of every release share the database, so its own version stays 1 and each record has one. */
async function openDatabase() {
  try {
    const request = indexedDB.open(DATABASE);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    /** @type {Promise<undefined>} */
    const timeout = new Promise((resolve) => setTimeout(resolve, OPEN_TIMEOUT_MS));
    return await Promise.race([outcome(request), timeout]);
  } catch {
    return undefined;
  }
}

export class Storage {
  #database;
  #onFailure;
  /**
   * The records that the database has not yet taken, or has refused.
   * @type {Map<string, unknown>}
   */
  #unstored = new Map();

  /** @param {() => void} onFailure Hears of each write that a browser with storage refuses. */
  static async open(onFailure) {
    return new Storage(await openDatabase(), onFailure);
  }

  /**
   * @param {IDBDatabase | undefined} database
   * @param {() => void} onFailure
   */
  constructor(database, onFailure) {
    this.#database = database;
    this.#onFailure = onFailure;
  }

  get isLasting() {
    return this.#database !== undefined;
  }

  /**
   * Every record whose key starts with `prefix`.
   * @param {string} prefix
   */
  async read(prefix) {
    /** @type {Map<string, unknown>} */
    const records = new Map();
    try {
      const store = this.#database?.transaction(STORE).objectStore(STORE);
      if (store) {
        const range = IDBKeyRange.bound(prefix, `${prefix}\uffff`);
        const [keys, values] = await Promise.all([outcome(store.getAllKeys(range)), outcome(store.getAll(range))]);
        keys.forEach((key, index) => records.set(String(key), values[index]));
      }
    } catch {
      // What could not be read must not be written over.
      this.#database = undefined;
      this.#onFailure();
    }
    for (const [key, record] of this.#unstored) if (key.startsWith(prefix)) records.set(key, record);
    return records;
  }

  /**
   * Stores a record, with any that were refused before.
   * @param {string} key
   * @param {object} record
   */
  write(key, record) {
    this.#unstored.set(key, record);
    for (const [key, record] of this.#unstored) this.#put(key, record);
  }

  /**
   * @param {string} key
   * @param {unknown} record
   */
  #put(key, record) {
    if (!this.#database) return;
    try {
      const transaction = this.#database.transaction(STORE, "readwrite");
      transaction.onabort = this.#onFailure;
      transaction.oncomplete = () => {
        if (this.#unstored.get(key) === record) this.#unstored.delete(key);
      };
      transaction.objectStore(STORE).put(record, key);
      // A page that is closing gets no later turn in which the transaction could commit by itself.
      transaction.commit();
    } catch {
      this.#onFailure();
    }
  }
}
