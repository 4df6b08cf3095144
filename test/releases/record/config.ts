// Records a release. Give its git ref and the name of its new folder:
//   RELEASE_REF=04c813b RELEASE_NAME=v1 npx playwright test -c test/releases/record/config.ts
import config from "../../../playwright.config.ts";

export default {
  testDir: ".",
  testMatch: "record.ts",
  use: config.use,
  expect: config.expect,
  timeout: 900_000,
  reporter: "list",
};
