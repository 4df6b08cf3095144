import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import murmur from "murmurhash3js-revisited";
import { describe, expect, test, vi } from "vitest";
import { packagePath } from "../../base/package-root.ts";
import { hash32 as inNode } from "../../core/hash32.ts";
import { bundle } from "./bundle.ts";
import { fillConstants } from "./constants.ts";
import { IDB_KEYVAL, withoutDefaultStore } from "./idb-plugin.ts";
import { hash32Source, MURMUR } from "./murmur-plugin.ts";
import { readPinned } from "./pinned-source.ts";
import { BUILT_INS } from "./runtime-plugin.ts";

const bundled = async (source, more = {}) =>
  (await bundle({ source, functions: [], ...more }, { quick: true })).code;

describe.each([MURMUR, IDB_KEYVAL])("$name", (library) => {
  test("is pinned in package.json to the version that is edited", () => {
    const { dependencies } = JSON.parse(readFileSync(packagePath("package.json"), "utf8"));
    expect(dependencies[library.name]).toBe(library.version);
  });

  test("is refused in another version", async () => {
    await expect(readPinned({ ...library, version: "0.0.1" })).rejects.toThrow(
      `${library.name} 0.0.1, but ${library.version} is installed`,
    );
  });
});

describe("the hash that is cut out", () => {
  test("agrees with the whole library", async () => {
    const source = hash32Source(await readPinned(MURMUR));
    const { hash32 } = await import(`data:text/javascript,${encodeURIComponent(source)}`);
    fc.assert(
      fc.property(fc.oneof(fc.string({ maxLength: 300 }), fc.string({ unit: "binary" })), (text) => {
        const expected = murmur.x86.hash32(new TextEncoder().encode(text), 1);
        return hash32(text, 1) === expected && inNode(text, 1) === expected;
      }),
      { seed: 1, numRuns: 5000 },
    );
  });

  test.each([
    ["a function is renamed", "function _x86Fmix", "function _x86Mix"],
    ["the check of its input is reworded", "!_validBytes(bytes)", "!_validBytes(input)"],
    ["it multiplies once less", "_x86Multiply(h1, 5) + 0xe6546b64", "h1 * 5 + 0xe6546b64"],
    ["it is indented otherwise", "\n    }", "\n  }"],
  ])("fails when %s", async (_, before, after) => {
    const changed = (await readPinned(MURMUR)).replaceAll(before, after);
    expect(() => hash32Source(changed)).toThrow(/^murmurhash3js-revisited should hold/);
  });

  test("is the only part of the library that a script can get", async () => {
    await expect(bundled('import "murmurhash3js-revisited"')).rejects.toThrow("Import src/core/hash32.ts");
  });
});

describe("idb-keyval's default store", () => {
  test("is left out", async () => {
    const code = await bundled('import { update } from "idb-keyval"; window.update = update');
    expect(code).toContain("readwrite");
    expect(code).not.toContain("keyval-store");
  });

  test("fails the build if one use of it is missed", async () => {
    const changed = (await readPinned(IDB_KEYVAL)).replace(" = defaultGetStore()", "=defaultGetStore()");
    expect(() => withoutDefaultStore(changed)).toThrow("11 times, not 10");
  });
});

describe("constants", () => {
  const fill = (source) => fillConstants(source, "snippet/a.ts", { "WITH.qa": "true" });

  test("are filled in however they are spaced, and never in text", async () => {
    expect(runInNewContext(await fill('[WITH\n  .qa, "WITH.qa"].join()'))).toBe("true,WITH.qa");
  });

  test.each([
    ["WITH.typo", "WITH.typo"],
    ["SETTINGS.endpoint", "SETTINGS.endpoint"],
    ["const { qa } = WITH", "WITH"],
    ["WITH[name]", "WITH"],
  ])("fail the build for %s", async (source, named) => {
    await expect(fill(source)).rejects.toThrow(`snippet/a.ts uses ${named}, for which`);
  });

  test("fail a bundle that was given none", async () => {
    await expect(bundled('import "./snippet/page/hide.ts"')).rejects.toThrow("uses SETTINGS.prehideMs");
  });

  test("leave a page's own global of that name to users' code", async () => {
    const code = await bundled('import read from "user:0"; window.found = read()', {
      functions: [{ name: "read", signature: "function(){", body: "return WITH.qa" }],
      constants: { "WITH.qa": "true" },
    });
    const window = {};
    runInNewContext(code, { window, WITH: { qa: "the page's" } });
    expect(window.found).toBe("the page's");
  });
});

test("every built-in that the runtime keeps is handed to its modules", async () => {
  vi.stubGlobal("window", {});
  const kept = await import("../../../snippet/built-ins.ts").finally(() => vi.unstubAllGlobals());
  expect(Object.keys(kept).sort()).toEqual([...BUILT_INS].sort());
});
