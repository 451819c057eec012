/* zlib streams that are slow to inflate. */
#include "tests/support/support.h"

#include <zlib.h>

enum { ZLIB_HEADER_SIZE = 2 };

typedef struct {
    GByteArray *bytes;
    guint count;
} Bits;

static void put(Bits *bits, guint value, guint width)
{
    for (guint i = 0; i < width; i++, bits->count++) {
        if (bits->count % 8 == 0)
            g_byte_array_append(bits->bytes, (const guint8[]){0}, 1);
        bits->bytes->data[bits->bytes->len - 1] |= (value >> i & 1) << bits->count % 8;
    }
}

/* A block of RFC 1951 with no data, which defines a code for every symbol that there is. Lengths
 * of 4, 5, 8 and 9 bits are themselves coded as 00, 01, 10 and 11. */
static void put_empty_block(Bits *bits)
{
    enum { DYNAMIC = 2, SYMBOLS = 286, SHORT_SYMBOLS = 226, DISTANCES = 30, SHORT_DISTANCES = 2 };
    static const guint8 length_lengths[] = {0, 0, 0, 0, 2, 0, 2, 0, 0, 2, 0, 2};
    put(bits, DYNAMIC << 1, 3);
    put(bits, SYMBOLS - 257, 5);
    put(bits, DISTANCES - 1, 5);
    put(bits, sizeof length_lengths - 4, 4);
    for (gsize i = 0; i < sizeof length_lengths; i++)
        put(bits, length_lengths[i], 3);

    /* Codes go in from their top bit. The end of a block is symbol 256, coded as 111100010. */
    for (guint i = 0; i < SYMBOLS; i++)
        put(bits, i < SHORT_SYMBOLS ? 1 : 3, 2);
    for (guint i = 0; i < DISTANCES; i++)
        put(bits, i < SHORT_DISTANCES ? 0 : 2, 2);
    put(bits, 0x08F, 9);
}

void test_deflate(GByteArray *to, const void *data, gsize size, guint empty_blocks)
{
    uLongf packed_size = compressBound(size);
    g_autofree guint8 *packed = g_malloc(packed_size);
    g_assert_cmpint(compress2(packed, &packed_size, data, size, Z_BEST_SPEED), ==, Z_OK);
    g_byte_array_append(to, packed, ZLIB_HEADER_SIZE);
    if (empty_blocks) {
        /* An empty stored block brings the stream back to a byte boundary. */
        static const guint8 no_bytes[] = {0x00, 0x00, 0xFF, 0xFF};
        Bits bits = {to, 0};
        for (guint i = 1; i < empty_blocks; i++)
            put_empty_block(&bits);
        put(&bits, 0, 3);
        g_byte_array_append(to, no_bytes, sizeof no_bytes);
    }
    g_byte_array_append(to, packed + ZLIB_HEADER_SIZE, packed_size - ZLIB_HEADER_SIZE);
}
