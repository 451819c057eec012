/* Inflating zlib streams in a bounded time.
 *
 * The work is paid for from an allowance, in bytes of output. Deflate's blocks are charged too:
 * each takes time to start and need hold no data, so a file full of empty ones would stall us. */
#pragma once

#define ZLIB_CONST
#include <zlib.h>

#include "formats/file.h"

/* About the bytes that inflate in the same time. compress() starts a block every 16 KiB or more. */
enum {
    PSF_PLAIN_BLOCK_COST = 64,
    PSF_CODED_BLOCK_COST = 1024, /* one that defines its own codes */
};

typedef enum {
    PSF_INFLATED,
    PSF_INFLATE_TRUNCATED,
    PSF_INFLATE_OVERSIZED,
    PSF_INFLATE_CORRUPT,
    PSF_INFLATE_OVERSPENT,
    PSF_INFLATE_CANCELLED,
    PSF_INFLATE_NO_MEMORY,
} PsfInflation;

/* All zero to begin with, but for the first two. */
typedef struct {
    gint64 allowance; /* what is left */
    Opener *opener;   /* NULL, or asked now and then whether to give up */
    z_stream stream;
} PsfInflater;

void psf_inflater_clear(PsfInflater *inflater);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(PsfInflater, psf_inflater_clear)

/* Inflates one whole stream. `*size` is the room at `to`, and becomes how much was written. */
PsfInflation psf_inflate(PsfInflater *inflater, const guint8 *from, gsize packed_size, guint8 *to,
                         gsize *size);
