/* SR64, the sparse form in which a USF stores its ROM and its save state: the identifier, then
 * chunks of a length, an offset and data, then a length of zero. */
#pragma once

#include "emu/n64/sparse.h"
#include "formats/format.h"

enum { SR64_MAX_CHUNKS = 1 << 20 }; /* real rips have a few thousand */

/* What one kind of part, from every file of a set, is laid into. */
typedef struct {
    const char *name; /* for messages */
    SparseMemory *memory;
    guint32 limit;
    guint32 extent; /* the furthest that a chunk has reached */
    guint32 chunks;
} Sr64Target;

typedef struct {
    const File *file;
    Opener *opener; /* asked whether to give up */
    const guint8 *data;
    gsize size;
} Sr64Reader;

/* Reads one part, which may be just four zero bytes, and moves the reader past it. */
gboolean sr64_read(Sr64Reader *reader, Sr64Target *target, GError **error);
