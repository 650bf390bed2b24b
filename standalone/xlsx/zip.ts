// The zip around a workbook's parts.
import { unzipSync, zipSync } from "fflate";
import { PricingError } from "../../src/errors";

export type Parts = Map<string, Uint8Array>;

export const MOST_UNPACKED_BYTES = 100 * 2 ** 20;
const MOST_PARTS = 10_000;
const COMPOUND_FILE = [0xd0, 0xcf, 0x11, 0xe0];
const [END_RECORD, END_RECORD_BYTES, ENTRY_BYTES] = [0x06054b50, 22, 46];

export const damaged = (how: string): PricingError =>
  new PricingError(`The file is damaged, or is not an .xlsx workbook: ${how}.`);

export const tooLarge = (): PricingError =>
  new PricingError(`The workbook unpacks to more than the limit of ${MOST_UNPACKED_BYTES / 2 ** 20} MB. Split it.`);

const CRC_TABLE = new Int32Array(256).map((_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = byte & 1 ? 0xedb88320 ^ (byte >>> 1) : byte >>> 1;
  return byte;
});

function checksumOf(bytes: Uint8Array): number {
  let crc = -1;
  for (let i = 0; i < bytes.length; i++) crc = CRC_TABLE[(crc ^ bytes[i]) & 255] ^ (crc >>> 8);
  return ~crc >>> 0;
}

/** In the directory's order. fflate does not check them, and one flipped bit could change a digit. */
function storedChecksums(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let end = bytes.length - END_RECORD_BYTES;
  while (view.getUint32(end, true) !== END_RECORD) end--;
  const checksums: number[] = [];
  for (let at = view.getUint32(end + 16, true); checksums.length < view.getUint16(end + 10, true);) {
    if (view.getUint16(at + 8, true) & 1) throw encrypted();
    checksums.push(view.getUint32(at + 16, true));
    at += ENTRY_BYTES + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
  }
  return checksums;
}

const encrypted = (): PricingError =>
  new PricingError("The file is encrypted, or in the old .xls format. Save it from Excel as .xlsx, with no password.");

export function unzip(bytes: Uint8Array): Parts {
  if (COMPOUND_FILE.every((byte, i) => bytes[i] === byte)) throw encrypted();
  if (bytes.length > MOST_UNPACKED_BYTES) throw tooLarge();
  try {
    const names: string[] = [];
    let size = 0;
    // The first pass only lists, so that nothing is unpacked from a file that is too large.
    unzipSync(bytes, {
      filter({ name, originalSize }) {
        size += originalSize;
        if (names.push(name) > MOST_PARTS || size > MOST_UNPACKED_BYTES) throw tooLarge();
        return false;
      },
    });
    const checksums = storedChecksums(bytes);
    const files = unzipSync(bytes);
    const broken = names.find((name, k) => checksumOf(files[name]) !== checksums[k]);
    if (broken !== undefined) throw damaged(`${broken} fails its checksum`);
    return new Map(names.map((name) => [name, files[name]]));
  } catch (error) {
    throw error instanceof PricingError ? error : damaged("it cannot be unzipped");
  }
}

/** The same parts always give the same bytes. */
export const zip = (parts: Parts): Uint8Array => zipSync(Object.fromEntries(parts), { mtime: new Date(2000, 0, 1) });
