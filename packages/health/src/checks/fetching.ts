import { rules } from "../../../runtime/src/internal.ts";

export const httpUrl: rules.Rule = rules.rule(
  "an http or https URL",
  (value) =>
    (typeof value === "string" || value instanceof URL) &&
    URL.canParse(String(value)) &&
    /^https?:$/.test(new URL(value).protocol),
);

export const headerRule: rules.Rule = rules.rule("an object of header names and values", (value) => {
  try {
    return rules.isRecord(value) && Boolean(new Headers(value as Record<string, string>));
  } catch {
    return false;
  }
});

/** `fetch` says only "fetch failed", and keeps the reason in `cause`. */
export async function request(url: string | URL, init: RequestInit): Promise<Response> {
  try {
    return await fetch(url, init);
  } catch (error) {
    throw (error as Error).cause instanceof Error && !init.signal?.aborted ? (error as Error).cause : error;
  }
}

/** Reads at most `limit` bytes, and lets go of the rest. */
export async function readUpTo(
  response: Response,
  limit: number,
): Promise<{ text: string; complete: boolean }> {
  const chunks: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of response.body ?? []) {
    chunks.push(chunk);
    length += chunk.length;
    if (length > limit) break;
  }
  return {
    text: new TextDecoder().decode(Buffer.concat(chunks, Math.min(length, limit))),
    complete: length <= limit,
  };
}
