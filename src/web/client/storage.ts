// When Proxi is mounted inside another site, it shares `sessionStorage` with that site and with other mounts. The
// prefix keeps their keys apart.
const PREFIX = `proxi${new URL('.', location.href).pathname.slice(0, -1)}:`;

const ownKeys = () => Object.keys(sessionStorage).filter((key) => key.startsWith(PREFIX));

/** This object gives access to only this mount's keys in the tab's `sessionStorage`. */
export const tabStorage = {
  getItem: (key: string) => sessionStorage.getItem(PREFIX + key),
  setItem: (key: string, value: string) => sessionStorage.setItem(PREFIX + key, value),
  removeItem: (key: string) => sessionStorage.removeItem(PREFIX + key),
  clear: () => ownKeys().forEach((key) => sessionStorage.removeItem(key)),
  get length() {
    return ownKeys().length;
  },
};
