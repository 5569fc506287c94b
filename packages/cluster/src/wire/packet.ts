/**
 * One NATS message. Numbers are little-endian.
 *
 *     "Hb" · version (1 byte) · kind (1) · epoch (6) · offset (6) · ack (6) · id's length (1) · sender's id · body
 *
 * The first three bytes stay the same in every version.
 */
export const Kind = {
  /** Broadcast to every node, to announce the sender. */
  Beacon: 0,
  /** Ends a batch of frames. With no body, it only tells its offset and ack. */
  Last: 1,
  /** A batch that goes on in the next packet. */
  Part: 2,
  Bye: 3,
} as const;

export interface Header {
  kind: number;
  /** Counts the connections between these two nodes. */
  epoch: number;
  /** How many bytes of body the sender has sent before in this epoch, and how many it has received. */
  offset: number;
  ack: number;
  sender: string;
}

export interface Packet extends Header {
  body: Buffer;
}

const MAGIC = 0x6248;
const VERSION = 1;
const FIXED_BYTES = 23;
const NUMBER_BYTES = 6;
/** Half of what the field can hold, so that adding to a received epoch cannot overflow. */
const EPOCH_LIMIT = 2 ** 47;
const NODE_ID = /^[\w-]{1,64}$/;

export const NO_BODY: Buffer = Buffer.alloc(0);

export function headerBytes(sender: string): number {
  return FIXED_BYTES + sender.length;
}

export function writePacket({ kind, epoch, offset, ack, sender }: Header, body: Buffer): Buffer {
  const bytes = Buffer.allocUnsafe(headerBytes(sender) + body.length);
  bytes.writeUInt16LE(MAGIC, 0);
  bytes[2] = VERSION;
  bytes[3] = kind;
  bytes.writeUIntLE(epoch, 4, NUMBER_BYTES);
  bytes.writeUIntLE(offset, 10, NUMBER_BYTES);
  bytes.writeUIntLE(ack, 16, NUMBER_BYTES);
  bytes[22] = sender.length;
  bytes.write(sender, FIXED_BYTES, "latin1");
  bytes.set(body, headerBytes(sender));
  return bytes;
}

/** The packet, or what is wrong with it. */
export function readPacket(data: Uint8Array): Packet | string {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.length);
  if (bytes.length < 3 || bytes.readUInt16LE(0) !== MAGIC) return "it is not Hornbeam's";
  if (bytes[2] !== VERSION) return `it speaks protocol version ${bytes[2]}, and this node version ${VERSION}`;
  if (bytes.length < FIXED_BYTES || bytes.length < FIXED_BYTES + bytes[22]) return "its header is cut short";
  const bodyStart = FIXED_BYTES + bytes[22];
  const packet = {
    kind: bytes[3],
    epoch: bytes.readUIntLE(4, NUMBER_BYTES),
    offset: bytes.readUIntLE(10, NUMBER_BYTES),
    ack: bytes.readUIntLE(16, NUMBER_BYTES),
    sender: bytes.toString("latin1", FIXED_BYTES, bodyStart),
    body: bytes.subarray(bodyStart),
  };
  const isWellFormed = packet.kind <= Kind.Bye && packet.epoch < EPOCH_LIMIT && NODE_ID.test(packet.sender);
  return isWellFormed ? packet : "its header is malformed";
}
