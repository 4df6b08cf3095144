import { hasPostgres, startPostgres } from "./postgres.ts";

export default async function setup(project) {
  const cluster = hasPostgres ? await startPostgres() : undefined;
  project.provide("postgres", cluster?.url ?? "");
  return cluster?.stop;
}
