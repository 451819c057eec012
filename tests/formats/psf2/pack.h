/* Packs files into a PSF2. */
#pragma once

#include "tests/support/support.h"

typedef struct {
    const char *path;   /* with '/' between folders; NULL ends a list */
    GBytes *bytes;      /* taken over */
    guint32 block_size; /* 0 for 32768 */
} PackedFile;

/* The reserved area alone. The files of one folder must follow one another. */
GByteArray *pack_filesystem(const PackedFile *files);

GBytes *pack_psf2(const PackedFile *files, const char *tags);

/* Pads each block of the files that name a block size, as test_deflate() does. */
GBytes *pack_slow_psf2(const PackedFile *files, guint empty_blocks);

static inline GBytes *pack_text(const char *text)
{
    return g_bytes_new(text, strlen(text));
}
