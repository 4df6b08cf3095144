/**
 * Old versions of Prototype.js give arrays a `toJSON` that returns a string, with which a batch would be refused.
 * The replacer takes each value from its holder instead, as it was before `toJSON`.
 */
export const toJson = (value: unknown) =>
  JSON.stringify(value, function (key) {
    return this[key];
  });
