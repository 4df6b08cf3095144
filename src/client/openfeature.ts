import type {
  ErrorCode,
  EvaluationContext,
  JsonValue,
  Provider,
  ResolutionDetails,
} from "@openfeature/server-sdk";
import type { FlagResult } from "../core/flags/types.ts";
import { type Client, type ClientOptions, createClient } from "./client.ts";

const OUTCOMES: Record<FlagResult["source"], [reason: string, errorCode?: `${ErrorCode}`]> = {
  defaultValue: ["DEFAULT"],
  prerequisite: ["DEFAULT"],
  disabled: ["DISABLED"],
  force: ["TARGETING_MATCH"],
  rollout: ["SPLIT"],
  experiment: ["SPLIT"],
  unknownFeature: ["ERROR", "FLAG_NOT_FOUND"],
  wrongType: ["ERROR", "TYPE_MISMATCH"],
  error: ["ERROR", "GENERAL"],
};

/** Conditions compare dates as ISO text. */
const visitorOf = ({ targetingKey, ...inputs }: EvaluationContext) => ({
  vid: targetingKey || undefined,
  inputs: JSON.parse(JSON.stringify(inputs)),
});

/**
 * Serves Waxwing's flags to OpenFeature. The targeting key is the visitor id, and the rest of the context the inputs.
 *
 * @example
 * await OpenFeature.setProviderAndWait(new WaxwingProvider({ url: "https://ab.example.com", apiKey }));
 */
export class WaxwingProvider implements Provider {
  readonly metadata = { name: "waxwing" };
  readonly runsOn = "server";
  readonly #options?: ClientOptions;
  #client?: Client;

  /** A client that you pass stays yours to close. */
  constructor(source: ClientOptions | Client) {
    if ("exec" in source) this.#client = source;
    else this.#options = source;
  }

  async initialize() {
    if (this.#options) this.#client = await createClient(this.#options);
  }

  async onClose() {
    if (this.#options) await this.#client?.close();
  }

  readonly #resolve = async <Value extends JsonValue>(
    key: string,
    fallback: Value,
    context: EvaluationContext,
  ): Promise<ResolutionDetails<Value>> => {
    if (!this.#client)
      return { value: fallback, reason: "ERROR", errorCode: "PROVIDER_NOT_READY" as ErrorCode };
    const {
      value,
      source,
      variant,
      path,
      reason: errorMessage,
    } = await this.#client.evalFeatureAsync(key, visitorOf(context), fallback);
    const [reason, errorCode] = OUTCOMES[source];
    return {
      value: value as Value,
      reason,
      variant,
      flagMetadata: { source, path: path.join(".") },
      ...(errorCode && { errorCode: errorCode as ErrorCode, errorMessage }),
    };
  };

  resolveBooleanEvaluation = this.#resolve<boolean>;
  resolveStringEvaluation = this.#resolve<string>;
  resolveNumberEvaluation = this.#resolve<number>;
  resolveObjectEvaluation = this.#resolve;

  /** Reports a goal. */
  track(goal: string, context: EvaluationContext, details?: { value?: number }) {
    this.#client
      ?.execAsync([{ g: goal, v: details?.value }], visitorOf(context))
      .catch(this.#options?.onError ?? (() => {}));
  }
}
