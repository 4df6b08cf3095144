/**
 * Old versions of Prototype.js give arrays a `toJSON` that returns a string, with which a batch would be refused.
 * The replacer takes each value from its holder instead, as it was before `toJSON`.
 * https://tc39.es/ecma262/#sec-serializejsonproperty
 */
export const toJson = (value: unknown) =>
  JSON.stringify(value, function (key) {
    return this[key];
  });
