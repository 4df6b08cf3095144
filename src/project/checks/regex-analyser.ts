// The program that regex-safety.ts starts: it reads recheck's arguments as JSON, and prints its diagnosis.
import { json } from "node:stream/consumers";
import { checkSync } from "recheck";

const request = (await json(process.stdin)) as Parameters<typeof checkSync>;
process.stdout.write(JSON.stringify(checkSync(...request)));
