/* The PSF2 virtual file system: the folders of a song and its libraries, merged into one tree. */
#pragma once

#include "emu/ps2/ps2.h"
#include "formats/psf/psf.h"

/* The first two are totals over a song and its libraries. */
enum {
    PSF2_MAX_ENTRIES = 65536,
    PSF2_MAX_BLOCKS = 1 << 20,
    PSF2_MAX_BLOCK_SIZE = 2 << 20,
    PSF2_READ_ALLOWANCE = 5 << 20, /* see inflate.h */
};

/* Where a file's compressed blocks are. */
typedef struct {
    const guint8 *area; /* the reserved area that holds them */
    guint32 block_size;
    guint32 first_bound; /* block n lies between bounds[first_bound + n] and the next */
} Psf2Extent;

typedef struct {
    Ps2Image image;
    GArray *nodes;    /* of Ps2Node */
    GArray *extents;  /* of Psf2Extent, one for each node */
    GArray *bounds;   /* of guint32 offsets */
    GPtrArray *areas; /* of GBytes */
} Psf2Filesystem;

/* Checks every folder and block table. Nothing is inflated. */
Psf2Filesystem *psf2_filesystem_new(const PsfSet *set, GError **error);
void psf2_filesystem_free(Psf2Filesystem *filesystem);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Psf2Filesystem, psf2_filesystem_free)

/* Inflates blocks as they are read, and keeps the last few. `image` is a Psf2Filesystem's. */
Ps2Reader *psf2_reader_new(const Ps2Image *image);
