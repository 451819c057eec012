#include "tests/support/support.h"

#include <zlib.h>

#include "emu/bits.h"
#include "formats/psf/container.h"

GBytes *test_psf(guint8 version, const void *reserved, gsize reserved_size, const void *program,
                 gsize program_size, const char *tags)
{
    g_autoptr(GByteArray) packed = g_byte_array_new();
    if (program)
        test_deflate(packed, program, program_size, 0);
    return test_packed_psf(version, reserved, reserved_size, packed, tags);
}

GBytes *test_packed_psf(guint8 version, const void *reserved, gsize reserved_size,
                        const GByteArray *packed, const char *tags)
{
    guint8 header[PSF_HEADER_SIZE] = {'P', 'S', 'F', version};
    store_le32(header + PSF_RESERVED_SIZE, reserved ? reserved_size : 0);
    store_le32(header + PSF_PROGRAM_SIZE, packed->len);
    store_le32(header + PSF_PROGRAM_CRC, crc32(0, packed->data, packed->len));

    GString *file = g_string_new_len((const char *)header, sizeof header);
    if (reserved)
        g_string_append_len(file, reserved, (gssize)reserved_size);
    g_string_append_len(file, (const char *)packed->data, packed->len);
    if (tags)
        g_string_append(g_string_append(file, "[TAG]"), tags);
    return g_string_free_to_bytes(file);
}
