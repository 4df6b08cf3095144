import type {
  ErrorCode,
  EvaluationContext,
  JsonValue,
  Provider,
  ResolutionDetails,
} from "@openfeature/server-sdk";
import type { FlagResult } from "../core/flags/types.ts";
import { type Client, type ClientOptions, createClient } from "./client.ts";
import { inBackground, type Timer, warn } from "./platform.ts";
import { providerEvents } from "./provider-events.ts";

const FIRST_RETRY_MS = 500;
const MAX_RETRY_MS = 30_000;
const MAX_IDLE_GOALS = 1000;

interface GoalDetails {
  value?: number;
  /** Of the value. OpenFeature's own examples call it `currencyCode`. */
  currency?: string;
  currencyCode?: string;
  order?: string | number;
}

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
  readonly events = providerEvents();
  readonly #idleGoals = new Set<string>();
  #client?: Client;
  #stopListening?: () => void;
  #retryTimer?: Timer;
  #isClosed = false;

  /** A client that you pass stays yours to close. */
  constructor(source: ClientOptions | Client) {
    if ("exec" in source) this.#client = source;
    else this.#options = source;
  }

  #report(error: Error) {
    if (this.#options?.onError) this.#options.onError(error);
    else warn(`Waxwing: ${error.message}`);
  }

  async #connect() {
    const client = this.#options ? await createClient(this.#options) : (this.#client as Client);
    if (this.#isClosed) return this.#options && client.close();
    this.#client = client;
    this.#stopListening = client.onChange((flagsChanged) =>
      this.events.emit("PROVIDER_CONFIGURATION_CHANGED", { flagsChanged }),
    );
  }

  #retryAfter(delayMs: number) {
    const retry = () =>
      this.#connect().then(
        () => this.#isClosed || this.events.emit("PROVIDER_READY"),
        (error) => {
          this.#report(error);
          this.#retryAfter(Math.min(2 * delayMs, MAX_RETRY_MS));
        },
      );
    if (!this.#isClosed) this.#retryTimer = inBackground(setTimeout(retry, delayMs));
  }

  /** If this rejects, the provider goes on trying, and announces that it is ready once it is. */
  async initialize() {
    this.#isClosed = false;
    await this.#connect().catch((error) => {
      this.#retryAfter(FIRST_RETRY_MS);
      throw error;
    });
  }

  async onClose() {
    this.#isClosed = true;
    clearTimeout(this.#retryTimer);
    this.#stopListening?.();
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

  async #send(goal: string, context: EvaluationContext, details: GoalDetails) {
    if (!this.#client) throw new Error("the provider has no definitions yet");
    if (!context.targetingKey) throw new Error("the context has no targetingKey");
    const { value, currency, currencyCode, order } = details;
    const command = { g: goal, v: value, vc: currency ?? currencyCode, order };
    const [item] = (await this.#client.execAsync([command], visitorOf(context))).items;
    // Code may go on sending the goal of a test that has ended, so this is said once.
    if (!item || !("rs" in item) || item.rs.length || this.#idleGoals.has(goal)) return;
    if (this.#idleGoals.size < MAX_IDLE_GOALS) this.#idleGoals.add(goal);
    throw new Error("there is no such goal, or none of its agents is running");
  }

  /** Reports a goal. OpenFeature gives no way to refuse one, so a mistake goes to `onError`, or is warned of. */
  track(goal: string, context: EvaluationContext, details: GoalDetails = {}) {
    this.#send(goal, context, details).catch(({ message }: Error) =>
      this.#report(new Error(`track("${goal}") was not counted: ${message}`)),
    );
  }
}
