// Waiting on conditions. The limit is reached only by a failure, so it can be long.
import { setTimeout } from "node:timers/promises";

export const TIMEOUT_MS = Number(process.env.FOURFOLD_TEST_TIMEOUT_MS ?? 120_000);
/** How long one try of a repeatable action waits for its effect. */
export const ATTEMPT = { timeout: 5_000 };

/** Repeats `attempt` until it stops throwing. */
export async function eventually<Result>(attempt: () => Result | Promise<Result>): Promise<Result> {
  const deadline = Date.now() + TIMEOUT_MS;
  for (;;) {
    try {
      return await attempt();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
    await setTimeout(100);
  }
}
