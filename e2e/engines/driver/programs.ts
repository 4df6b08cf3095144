import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";

const PROGRAMS = {
  firefox: {
    setting: "WAXWING_FIREFOX",
    names: ["firefox-esr", "firefox", "firefox.exe"],
    usualPlaces: ["/Applications/Firefox.app/Contents/MacOS/firefox"],
    debianPackage: "firefox-esr",
  },
  WebKitWebDriver: {
    setting: "WAXWING_WEBKIT_DRIVER",
    names: ["WebKitWebDriver"],
    debianPackage: "webkit2gtk-driver",
  },
  Xvfb: { setting: "WAXWING_XVFB", names: ["Xvfb"], debianPackage: "xvfb" },
};

const NEEDS = { Chromium: [], Firefox: ["firefox"], WebKit: ["WebKitWebDriver", "Xvfb"] };

export const ENGINES = Object.keys(NEEDS);

function isExecutable(path) {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The program that its setting names, or else one on the PATH. */
export function findProgram(program) {
  const { setting, names, usualPlaces = [] } = PROGRAMS[program];
  const chosen = process.env[setting];
  if (chosen && !isExecutable(chosen)) throw new Error(`${setting} is "${chosen}", which is not a program.`);
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return chosen || [...onPath, ...usualPlaces].find(isExecutable);
}

/** Says what an engine lacks on this machine and how to get it. Empty if it can run. */
export const whatIsMissing = (engine) =>
  NEEDS[engine]
    .filter((program) => !findProgram(program))
    .map((program) => {
      const { setting, debianPackage } = PROGRAMS[program];
      return `${program} was not found: install it (on Debian, apt-get install ${debianPackage}) or set ${setting} to its path.`;
    })
    .join(" ");
