// Reads all that a site has stored in a browser, and puts it back in another.

const DAY_SECONDS = 86_400;

export const readIndexedDb = (page) =>
  page.evaluate(async () => {
    const done = (request) =>
      new Promise((resolve, reject) => {
        request.onsuccess = () => resolve(request.result);
        request.onerror = () => reject(request.error);
      });
    const databases = [];
    for (const { name, version } of await indexedDB.databases()) {
      const database = await done(indexedDB.open(name));
      const stores = {};
      for (const storeName of database.objectStoreNames) {
        const store = database.transaction(storeName).objectStore(storeName);
        const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
        stores[storeName] = keys.map((key, index) => ({ key, value: values[index] }));
      }
      database.close();
      databases.push({ name, version, stores });
    }
    return databases;
  });

export async function readStorage(page) {
  // A cookie's age is kept in place of its date, which would pass.
  const cookies = (await page.context().cookies()).map(({ name, value, domain, path, sameSite, expires }) => {
    return {
      name,
      value,
      domain,
      path,
      sameSite,
      days: Math.round((expires - Date.now() / 1000) / DAY_SECONDS),
    };
  });
  const web = await page.evaluate(() => ({
    localStorage: { ...localStorage },
    sessionStorage: { ...sessionStorage },
  }));
  return { cookies, ...web, indexedDB: await readIndexedDb(page) };
}

/** The page must be on the site, without the tag. */
export async function writeStorage(page, storage) {
  const expiring = ({ days, ...cookie }) => ({ ...cookie, expires: Date.now() / 1000 + days * DAY_SECONDS });
  await page.context().addCookies(storage.cookies.map(expiring));
  await page.evaluate(async (stored) => {
    Object.assign(localStorage, stored.localStorage);
    Object.assign(sessionStorage, stored.sessionStorage);
    for (const { name, version, stores } of stored.indexedDB) {
      const request = indexedDB.open(name, version);
      request.onupgradeneeded = () => {
        for (const [storeName, entries] of Object.entries(stores)) {
          const store = request.result.createObjectStore(storeName);
          for (const { key, value } of entries) store.put(value, key);
        }
      };
      await new Promise((resolve, reject) => Object.assign(request, { onsuccess: resolve, onerror: reject }));
      request.result.close();
    }
  }, storage);
}
