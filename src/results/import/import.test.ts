import { once } from "node:events";
import { createServer } from "node:http";
import { gzipSync } from "node:zlib";
import { PutObjectCommand, S3Client } from "@aws-sdk/client-s3";
import S3rver from "s3rver";
import { expect, onTestFinished, test, vi } from "vitest";
import { collector, crowd } from "../../../test/collector.ts";
import { tempFolder } from "../../../test/projects.ts";

const csv = (...rows) =>
  ["Date,Agent,Variation,Sels,once,once_sumsq,Trait_Group,Trait_Value,Policy", ...rows].join("\n");

const ONE_DAY = csv("2026-03-01,a-test,B,7,1,1");

test("an import replaces its pairs of agent and day, whole or not at all, and nothing else", async () => {
  const server = await collector();
  const upload = (text, source = "first-party") => server.admin(`POST sources/${source}/import`, text);
  const visitors = async (dataset = "first-party") =>
    Object.values(await server.choices(dataset)).map((choice) => choice.visitors);
  await crowd(server, "A", 3, 0);
  await upload(
    csv("2026-03-01,a-test,A,10,1,1", "2026-03-01,a-test,B,20,2,2", "2026-03-02,a-test,A,100,3,3"),
  );
  expect(await visitors()).toEqual([110, 20]);
  const form = new FormData();
  form.set("file", new Blob([ONE_DAY]), "march.csv");
  await upload(form);
  expect(await visitors()).toEqual([100, 7]);

  expect(await upload(csv("2026-03-02,a-test,A,5,1,1", "2026-03-02,a-test,B,5,2,9"))).toMatchObject({
    status: 422,
    problems: [{ line: 3, column: 6 }],
  });
  expect((await upload(ONE_DAY, "production")).status).toBe(400);
  expect([await visitors(), await visitors("production")]).toEqual([
    [100, 7],
    [3, 0],
  ]);
  expect((await server.admin("GET sources")).data[0].history).toMatchObject([
    { ok: false },
    { ok: true, origin: "march.csv" },
    { ok: true },
  ]);
});

test("rows by trait are not added to the total, and stand for it only where it is missing", async () => {
  const { admin, report } = await collector();
  const rows = [
    "01,a-test,B,100,10,10,,,",
    "01,a-test,B,30,9,9,status,vip,",
    "01,a-test,B,5,0,0,,,f",
    "02,a-test,B,8,1,1,status,vip,",
    "02,a-test,B,2,0,0,status,new,",
    "02,a-test,B,6,1,1,plan,pro,",
  ];
  await admin("POST sources/crm/import", csv(...rows.map((row) => `2026-03-${row}`)));
  const choice = async (query) => (await report({ dataset: "crm", ...query }))["a-test"].choices.B;
  expect(await choice()).toMatchObject({ visitors: 110, fixed: 5, goals: { once: { count: 11 } } });
  expect(await choice({ traits: ["status:vip"] })).toMatchObject({
    visitors: 38,
    goals: { once: { count: 10 } },
  });
});

test("sources are fetched from a file daily, and from a URL and S3 on demand", async () => {
  const web = createServer(({ url }, response) =>
    url.startsWith("/moved")
      ? response.writeHead(302, { location: "/counts.csv" }).end()
      : url === "/counts.csv"
        ? response.end(ONE_DAY)
        : response.writeHead(403).end(),
  ).listen(0, "127.0.0.1");
  await once(web, "listening");
  const s3 = new S3rver({
    address: "127.0.0.1",
    port: 0,
    silent: true,
    directory: tempFolder(),
    configureBuckets: [{ name: "counts" }],
  });
  const endpoint = `http://127.0.0.1:${(await s3.run()).port}`;
  const owners = [];
  s3.httpServer.on("request", ({ headers }) => owners.push(headers["x-amz-expected-bucket-owner"]));
  for (const name of ["AWS_ACCESS_KEY_ID", "AWS_SECRET_ACCESS_KEY"]) vi.stubEnv(name, "S3RVER");
  vi.stubEnv("AWS_EC2_METADATA_DISABLED", "true");
  const client = new S3Client({ region: "us-east-1", endpoint, forcePathStyle: true });
  await client.send(new PutObjectCommand({ Bucket: "counts", Key: "daily/a.csv", Body: ONE_DAY }));
  await client.send(new PutObjectCommand({ Bucket: "counts", Key: "a.csv.gz", Body: gzipSync(ONE_DAY) }));
  client.destroy();
  onTestFinished(() => Promise.all([vi.unstubAllEnvs(), web.close(), s3.close()]));

  const site = `http://127.0.0.1:${web.address().port}`;
  const object = {
    region: "us-east-1",
    bucket: "counts",
    key: "daily/a.csv",
    owner: "123456789012",
    endpoint,
  };
  const manual = {
    web: { url: `${site}/moved` },
    denied: { url: `${site}/other?token=secret` },
    s3: { s3: object },
    minio: { s3: { ...object, key: "a.csv.gz", owner: undefined } },
    gone: { s3: { ...object, key: "b.csv" } },
  };
  const sources = [
    { code: "disk", file: "counts.csv", hour: 0 },
    ...Object.entries(manual).map(([code, source]) => ({ code, schedule: "manual", ...source })),
  ];
  const { admin, choices, store } = await collector({ sources, files: { "counts.csv": ONE_DAY } });

  await expect.poll(store.fetches).toMatchObject([{ source: "disk", ok: true }]);
  for (const code of ["web", "minio", "s3"]) await admin(`POST sources/${code}/fetch`);
  for (const code of ["disk", "web", "minio", "s3"]) expect((await choices(code)).B.visitors).toBe(7);
  expect(owners.at(-1)).toBe("123456789012");
  expect((await admin("POST sources/gone/fetch")).err).toMatch(/s3:\/\/counts\/b.csv: NoSuchKey/);
  expect((await admin("POST sources/denied/fetch")).err).toMatch(/\/other: it answered 403/);
  expect((await admin("GET sources")).text).not.toContain("secret");
});
