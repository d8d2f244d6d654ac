import { crc32 } from "node:zlib";
import type { Entry, ZipFile } from "yauzl";
import { damaged, gather, type Source } from "./source.js";

export interface ZipMember {
  readonly name: string;
  readonly packedSize: number;
  readonly size: number;
  /** Fails if the content is not of the declared size and checksum. */
  chunks(): AsyncIterable<Buffer>;
}

const KIND = "zip archive";

async function* unpack(zip: ZipFile, entry: Entry, file: string): AsyncGenerator<Buffer> {
  try {
    const stream = await new Promise<AsyncIterable<Buffer>>((resolve, reject) =>
      zip.openReadStream(entry, (error, opened) => (error ? reject(error) : resolve(opened))),
    );
    let checksum = 0;
    for await (const chunk of stream) {
      checksum = crc32(chunk, checksum);
      yield chunk;
    }
    if (checksum !== entry.crc32) throw new Error(`wrong checksum for ${entry.fileName}`);
  } catch (error) {
    throw damaged(file, KIND, error);
  }
}

/** The members of a zip archive, such as an .npz or .xlsx file. Nothing is unpacked until it is asked for. */
export async function zipMembers(source: Source): Promise<ZipMember[]> {
  const { file } = source;
  const [content, { default: yauzl }] = await Promise.all([gather(source.chunks(), file), import("yauzl")]);
  return new Promise<ZipMember[]>((resolve, reject) => {
    yauzl.fromBuffer(content, (error, zip) => {
      if (error) return reject(error);
      const members: ZipMember[] = [];
      zip.on("entry", (entry: Entry) => {
        const { fileName: name, compressedSize: packedSize, uncompressedSize: size } = entry;
        members.push({ name, packedSize, size, chunks: () => unpack(zip, entry, file) });
      });
      zip.on("end", () => resolve(members)).on("error", reject);
    });
  }).catch((error) => {
    throw damaged(file, KIND, error);
  });
}
