import { ENGINES, whatIsMissing } from "./driver/programs.ts";

/** Runs once before the tests, as the reporter counts skipped tests without saying why. */
export default function announceMissingEngines() {
  const outcome = process.env.WAXWING_REQUIRE_ENGINES === "1" ? "will fail" : "are skipped";
  for (const engine of ENGINES.filter(whatIsMissing))
    console.warn(`The tests in ${engine} ${outcome}. ${whatIsMissing(engine)}`);
}
