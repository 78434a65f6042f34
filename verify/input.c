/* Reading a file, and inflating it if it is gzip. */
#include "verifier.h"

#include <errno.h>

#include <zlib.h>

static FILE *file;
static enum { UNREAD, PLAIN, INFLATING, INFLATED } state;
static uint64_t stored_bytes;
static unsigned char stored[1 << 16];
static z_stream stream; /* its input is what is left of `stored`, in a plain file too */

void input_begin(FILE *from) {
  file = from;
  state = UNREAD;
  stored_bytes = 0;
  stream = (z_stream){0};
}

/* Whether the file has another byte. `fread` stops short only at the end, or at an error. */
static bool has_more(void) {
  if (stream.avail_in > 0) return true;
  stream.next_in = stored;
  stream.avail_in = (uInt)fread(stored, 1, sizeof stored, file);
  REQUIRE(!ferror(file), "cannot read it: %s", strerror(errno));
  stored_bytes += stream.avail_in;
  LIMIT(stored_bytes, MAX_FILE_BYTES, "bytes in a file");
  return stream.avail_in > 0;
}

static void detect(void) {
  enum { GZIP_ONLY = 16 + MAX_WBITS };
  REQUIRE(has_more(), "the file is empty");
  state = stream.avail_in >= 2 && stored[0] == 0x1f && stored[1] == 0x8b ? INFLATING : PLAIN;
  REQUIRE(state == PLAIN || inflateInit2(&stream, GZIP_ONLY) == Z_OK, OUT_OF_MEMORY);
}

static size_t read_plain(char *buffer, size_t size) {
  if (!has_more()) return 0;
  if (size > stream.avail_in) size = stream.avail_in;
  memcpy(buffer, stream.next_in, size);
  stream.next_in += size;
  stream.avail_in -= (uInt)size;
  return size;
}

/* zlib checks the checksum and the length before it reports the end. */
static size_t read_gzip(char *buffer, size_t size) {
  stream.next_out = (Bytef *)buffer;
  stream.avail_out = (uInt)size;
  while (state == INFLATING && stream.avail_out > 0) {
    has_more();
    spend(1000); /* a block may be slow to read, and yet hold nothing */
    const int status = inflate(&stream, Z_BLOCK);
    REQUIRE(status != Z_MEM_ERROR, OUT_OF_MEMORY);
    REQUIRE(status != Z_BUF_ERROR, "the gzip member is cut short");
    REQUIRE(status == Z_OK || status == Z_STREAM_END, "the gzip member is damaged: %s",
            stream.msg ? stream.msg : zError(status));
    if (status == Z_STREAM_END) state = INFLATED;
  }
  LIMIT(stream.total_out, MAX_FILE_BYTES, "bytes in an inflated file");
  REQUIRE(state != INFLATED || !has_more(), "there must be nothing after the gzip member");
  return size - stream.avail_out;
}

size_t input_read(char *buffer, size_t size) {
  if (state == UNREAD) detect();
  return state == PLAIN ? read_plain(buffer, size) : read_gzip(buffer, size);
}

void input_end(void) {
  inflateEnd(&stream); /* which does nothing to a stream that was never started */
}
