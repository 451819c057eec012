#include "formats/usf/sr64.h"

#include "emu/bits.h"

/* NULL if the area ends first. */
static const guint8 *take(Sr64Reader *reader, gsize size)
{
    if (size > reader->size)
        return NULL;
    reader->data += size;
    reader->size -= size;
    return reader->data - size;
}

static gboolean cut_short(const Sr64Reader *reader, const Sr64Target *target, GError **error)
{
    return format_fail(error, reader->file, "is cut short: its %s is incomplete.", target->name);
}

gboolean sr64_read(Sr64Reader *reader, Sr64Target *target, GError **error)
{
    const guint8 *identifier = take(reader, 4);
    if (!identifier)
        return cut_short(reader, target, error);
    if (load_le32(identifier) == 0)
        return TRUE;
    if (memcmp(identifier, "SR64", 4) != 0)
        return format_fail(error, reader->file, "is damaged: its %s lacks the SR64 identifier.",
                           target->name);

    for (const guint8 *field; (field = take(reader, 4));) {
        guint32 length = load_le32(field);
        if (length == 0)
            return TRUE;
        field = take(reader, 4);
        const guint8 *data = field ? take(reader, length) : NULL;
        if (!data)
            break;

        if (opener_is_cancelled(reader->opener)) {
            format_fail_cancelled(error, reader->file->name);
            return FALSE;
        }
        if (++target->chunks > SR64_MAX_CHUNKS)
            return format_fail(error, reader->file,
                               "has its %s in too many chunks: the limit is %d.", target->name,
                               SR64_MAX_CHUNKS);

        guint32 offset = load_le32(field);
        if (offset > target->limit || length > target->limit - offset)
            return format_fail(
                error, reader->file,
                "is damaged: a chunk at 0x%X lies past the end of any Nintendo 64 %s.", offset,
                target->name);
        if (!sparse_write(target->memory, offset, data, length))
            return format_fail(error, reader->file, "needs more memory than is free.");
        target->extent = MAX(target->extent, offset + length);
    }
    return cut_short(reader, target, error);
}
