// Keeps the visitor's samples in the browser's IndexedDB, so that a text still plays after a reload.
// The database's name carries the version of its form: the files of each sound, under its name.

const DATABASE = "tidalc.v1.samples";
const STORE = "sounds";

export type Sounds = Map<string, File[]>;

/** Gives the result of `work` once all its requests have succeeded. */
async function transact<T>(
  mode: IDBTransactionMode,
  work: (store: IDBObjectStore) => T,
): Promise<T> {
  const database = await new Promise<IDBDatabase>((resolve, reject) => {
    const request = indexedDB.open(DATABASE);
    request.onupgradeneeded = () => request.result.createObjectStore(STORE);
    request.onsuccess = () => {
      resolve(request.result);
    };
    request.onerror = () => {
      reject(request.error ?? new Error("no database"));
    };
  });
  return new Promise<T>((resolve, reject) => {
    const transaction = database.transaction(STORE, mode);
    const result = work(transaction.objectStore(STORE));
    transaction.oncomplete = () => {
      resolve(result);
    };
    transaction.onabort = () => {
      reject(transaction.error ?? new Error("the browser gave up"));
    };
  }).finally(() => {
    database.close();
  });
}

export async function loadSounds(): Promise<Sounds> {
  const [names, files] = await transact("readonly", (store) => [
    store.getAllKeys(),
    store.getAll(),
  ]);
  return new Map((names.result as string[]).map((name, i) => [name, files.result[i] as File[]]));
}

/** All are saved, or none. */
export function saveSounds(sounds: Sounds): Promise<void> {
  return transact("readwrite", (store) => {
    for (const [name, files] of sounds) store.put(files, name);
  });
}

export async function clearSounds(): Promise<void> {
  await transact("readwrite", (store) => store.clear());
}
