/* Reads the files of a Psf2Filesystem, inflating their blocks on demand. */
#include "formats/psf2/filesystem.h"

#include "formats/psf/inflate.h"

enum { CACHED_BLOCKS = 4 }; /* a streaming driver takes turns between a few files */

typedef struct {
    const guint32 *bounds; /* which block it holds; NULL for none */
    guint8 *data;
    gint64 cost; /* charged on every use, so that the cache cannot decide whether a read fails */
    guint64 last_use;
} CachedBlock;

typedef struct {
    Ps2Reader reader;
    const Psf2Filesystem *filesystem;
    PsfInflater inflater;
    CachedBlock cache[CACHED_BLOCKS];
    guint64 uses;
} Reader;

static PsfInflation fetch_block(Reader *reader, const Psf2Extent *extent, guint32 index,
                                guint32 size, const guint8 **data, uint64_t *work)
{
    PsfInflater *inflater = &reader->inflater;
    const guint32 *bounds =
        &g_array_index(reader->filesystem->bounds, guint32, extent->first_bound + index);
    CachedBlock *slot = reader->cache;
    for (guint i = 0; i < CACHED_BLOCKS && slot->bounds != bounds; i++)
        if (reader->cache[i].bounds == bounds || reader->cache[i].last_use < slot->last_use)
            slot = &reader->cache[i];
    slot->last_use = ++reader->uses;
    if (slot->bounds == bounds) {
        *data = slot->data;
        inflater->allowance -= slot->cost;
        return inflater->allowance < 0 ? PSF_INFLATE_OVERSPENT : PSF_INFLATED;
    }

    *data = slot->data = g_realloc(slot->data, size);
    gint64 allowance = inflater->allowance;
    gsize made = size;
    PsfInflation result =
        psf_inflate(inflater, extent->area + bounds[0], bounds[1] - bounds[0], slot->data, &made);
    if (result == PSF_INFLATED && made < size)
        result = PSF_INFLATE_TRUNCATED;
    slot->bounds = result == PSF_INFLATED ? bounds : NULL;
    slot->cost = allowance - inflater->allowance;
    *work += slot->cost;
    return result;
}

static const char *reader_read(Ps2Reader *base, uint32_t node, uint32_t offset, uint8_t *to,
                               uint32_t size, uint64_t *work)
{
    Reader *reader = (Reader *)base;
    const Psf2Extent *extent = &g_array_index(reader->filesystem->extents, Psf2Extent, node);
    guint32 file_size = reader->filesystem->image.nodes[node].size;

    reader->inflater.allowance = PSF2_READ_ALLOWANCE;
    while (size > 0) {
        guint32 within = offset % extent->block_size;
        guint32 length = MIN(extent->block_size, file_size - (offset - within));
        const guint8 *block = NULL;
        switch (fetch_block(reader, extent, offset / extent->block_size, length, &block, work)) {
        case PSF_INFLATED: break;
        case PSF_INFLATE_OVERSPENT: return "takes too much unpacking";
        case PSF_INFLATE_NO_MEMORY: return "needs more memory than is free";
        default: return "is damaged";
        }

        guint32 part = MIN(size, length - within);
        memcpy(to, block + within, part);
        to += part;
        offset += part;
        size -= part;
    }
    return NULL;
}

static void reader_destroy(Ps2Reader *base)
{
    Reader *reader = (Reader *)base;
    for (guint i = 0; i < CACHED_BLOCKS; i++)
        g_free(reader->cache[i].data);
    psf_inflater_clear(&reader->inflater);
    g_free(reader);
}

Ps2Reader *psf2_reader_new(const Ps2Image *image)
{
    Reader *reader = g_new0(Reader, 1);
    reader->reader = (Ps2Reader){.read = reader_read, .destroy = reader_destroy};
    reader->filesystem = (const Psf2Filesystem *)image;
    return &reader->reader;
}
