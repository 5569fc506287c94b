/** Makes the cluster's bucket, and checks that one which someone else made will keep its entries. */
import type { KV, Kvm } from "@nats-io/kv";
import { describe, failure } from "../../../runtime/src/internal.ts";

/** JetStream's code for an account that requires `max_bytes` on every stream. */
const MAX_BYTES_REQUIRED = 10113;
/** Such an account reserves the whole size, and may have little to spare. A mebibyte holds about 4,000 names. */
const SIZES_MIB = [64, 8, 1];

export async function createBucket(manager: Kvm, name: string): Promise<KV> {
  const create = (limits: object) => {
    // A direct read may come from a replica that is behind.
    const attempt = () => manager.create(name, { history: 1, allow_direct: false, ...limits });
    // Nodes that start together race to make it, and the losers find it made.
    return attempt().catch(attempt);
  };
  let cause: unknown;
  try {
    return await create({});
  } catch (error) {
    if (Object(error).code !== MAX_BYTES_REQUIRED) throw error;
  }
  for (const size of SIZES_MIB) {
    try {
      return await create({ max_bytes: size * 2 ** 20 });
    } catch (error) {
      cause = error;
    }
  }
  const problem = `this account requires max_bytes, and has no room for a bucket of 1 MiB (${describe(cause)})`;
  throw failure(
    "start_failed",
    `Cluster.join: ${problem}. Make the KV bucket "${name}" yourself, or raise the limit.`,
    { cause },
  );
}

/** Why the bucket could lose an entry that is still in use, which would give one name two holders. Undefined if it cannot. */
export async function flawOf(bucket: KV): Promise<string | undefined> {
  const { config } = (await bucket.status()).streamInfo;
  if (config.max_age > 0) return "has a TTL";
  if (config.discard === "old" && (config.max_bytes > 0 || config.max_msgs > 0))
    return "discards old entries when it is full";
  if (config.retention !== "limits") return `has the retention ${describe(config.retention)}`;
  if (config.mirror || config.sources?.length) return "takes entries from another stream";
  return undefined;
}
