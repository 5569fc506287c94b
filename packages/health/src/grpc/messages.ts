/** The messages of `grpc.health.v1`. Each has one field at most, which is too little to need a protobuf library. */

export const ServingStatus = { Unknown: 0, Serving: 1, NotServing: 2, ServiceUnknown: 3 } as const;
export const SERVICE_PATH = "/grpc.health.v1.Health";

const VARINT = 0;
const BYTES = 2;
const FIXED_LENGTHS: Record<number, number> = { 1: 8, 5: 4 };

function varint(value: number): number[] {
  return value < 0x80 ? [value] : [(value & 0x7f) | 0x80, ...varint(value >>> 7)];
}

/** Field 1 of a message. Other fields are skipped, as protobuf requires. */
function firstField(bytes: Buffer): number | Buffer | undefined {
  let at = 0;
  const readVarint = () => {
    let value = 0;
    for (let scale = 1; ; scale *= 0x80) {
      const byte = bytes.readUInt8(at++);
      value += (byte & 0x7f) * scale;
      if (byte < 0x80) return value;
    }
  };
  let found: number | Buffer | undefined;
  while (at < bytes.length) {
    const key = readVarint();
    let value: number | Buffer;
    if (key % 8 === VARINT) value = readVarint();
    else {
      const length = key % 8 === BYTES ? readVarint() : FIXED_LENGTHS[key % 8];
      if (!(length <= bytes.length - at)) throw new RangeError("Malformed gRPC health message");
      value = bytes.subarray(at, at + length);
      at += length;
    }
    if (key >> 3 === 1) found = value;
  }
  return found;
}

function bytesField(number: number, ...parts: Buffer[]): Buffer {
  const value = Buffer.concat(parts);
  return Buffer.concat([Buffer.from([(number << 3) | BYTES, ...varint(value.length)]), value]);
}

export function encodeRequest({ service }: { service: string }): Buffer {
  return bytesField(1, Buffer.from(service));
}

export function decodeRequest(bytes: Buffer): { service: string } {
  return { service: String(firstField(bytes) ?? "") };
}

export function encodeResponse({ status }: { status: number }): Buffer {
  return Buffer.from([8 | VARINT, status]);
}

/** Protobuf writes a map as a repeated field, with a key and a value in each entry. */
export function encodeListResponse({ statuses }: { statuses: Record<string, { status: number }> }): Buffer {
  return Buffer.concat(
    Object.entries(statuses).map(([service, response]) =>
      bytesField(1, bytesField(1, Buffer.from(service)), bytesField(2, encodeResponse(response))),
    ),
  );
}

export function decodeResponse(bytes: Buffer): { status: number } {
  return { status: Number(firstField(bytes) ?? ServingStatus.Unknown) };
}
