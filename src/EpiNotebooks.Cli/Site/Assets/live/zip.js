// Reads the archive that our own build writes: no comment, no encryption, under 4 GB. The browser inflates it.

const END_RECORD_SIZE = 22;
const DIRECTORY_ENTRY_SIZE = 46;
const FILE_HEADER_SIZE = 30;
const STORED = 0;

function* entries(archive) {
  const view = new DataView(archive);
  const short = at => view.getUint16(at, true);
  const long = at => view.getUint32(at, true);
  const end = archive.byteLength - END_RECORD_SIZE;
  let entry = long(end + 16);
  for (let left = short(end + 10); left > 0; left--) {
    const nameLength = short(entry + 28);
    const header = long(entry + 42);
    const start = header + FILE_HEADER_SIZE + short(header + 26) + short(header + 28);
    yield {
      name: new TextDecoder().decode(new Uint8Array(archive, entry + DIRECTORY_ENTRY_SIZE, nameLength)),
      method: short(entry + 10),
      bytes: new Uint8Array(archive, start, long(entry + 20)),
    };
    entry += DIRECTORY_ENTRY_SIZE + nameLength + short(entry + 30) + short(entry + 32);
  }
}

async function inflate({ name, method, bytes }) {
  if (method === STORED) return [name, bytes];
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("deflate-raw"));
  return [name, new Uint8Array(await new Response(stream).arrayBuffer())];
}

/** Each file's bytes by its name. */
export async function unzip(archive) {
  return new Map(await Promise.all([...entries(archive)].map(inflate)));
}
