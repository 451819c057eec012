#include "formats/psf/container.h"

#include <string.h>

#include "emu/bits.h"
#include "formats/psf/tag-block.h"

#define TAG_MARK "[TAG]"

static GBytes *inflate_program(const File *file, const guint8 *data, gsize packed_size, gsize limit,
                               PsfInflater *inflater, GError **error)
{
    /* Pages that are never written cost nothing. */
    g_autofree guint8 *program = g_try_malloc(limit);
    gsize size = limit;
    switch (program ? psf_inflate(inflater, data, packed_size, program, &size)
                    : PSF_INFLATE_NO_MEMORY) {
    case PSF_INFLATED:
        return g_bytes_new_take(g_realloc(g_steal_pointer(&program), MAX(size, 1)), size);
    case PSF_INFLATE_TRUNCATED:
        format_fail(error, file, "is truncated: its compressed program stops short.");
        break;
    case PSF_INFLATE_OVERSIZED:
        format_fail(error, file,
                    "has an oversized program: the limit for its console is %" G_GSIZE_FORMAT
                    " bytes.",
                    limit);
        break;
    case PSF_INFLATE_CORRUPT:
        format_fail(error, file, "is damaged: its compressed program is corrupt.");
        break;
    case PSF_INFLATE_OVERSPENT:
        format_fail(error, file, "takes too much unpacking: the limit for a song is %d MiB.",
                    PSF_INFLATE_ALLOWANCE >> 20);
        break;
    case PSF_INFLATE_CANCELLED: format_fail_cancelled(error, file->name); break;
    case PSF_INFLATE_NO_MEMORY:
        format_fail(error, file, "cannot be unpacked: there is not enough memory.");
        break;
    }
    return NULL;
}

static GPtrArray *parse_tags(const File *file, gsize offset, GError **error)
{
    const guint8 *block = file->data + offset;
    gsize size = file->size - offset;
    gsize mark = strlen(TAG_MARK);
    if (size < mark || memcmp(block, TAG_MARK, mark) != 0)
        return psf_tag_block_parse(block, 0);

    GPtrArray *tags =
        size <= PSF_MAX_TAG_BYTES ? psf_tag_block_parse(block + mark, size - mark) : NULL;
    if (!tags)
        format_fail(error, file, "has too much tag data: the limits are %d KiB and %d tags.",
                    PSF_MAX_TAG_BYTES >> 10, PSF_MAX_TAGS);
    return tags;
}

PsfFile *psf_file_parse(const File *file, gsize max_program, PsfInflater *inflater, Song *song,
                        GError **error)
{
    if (file->size < PSF_HEADER_SIZE) {
        format_fail(error, file, "is truncated: its header is incomplete.");
        return NULL;
    }
    guint64 reserved_size = load_le32(file->data + PSF_RESERVED_SIZE);
    guint64 program_size = load_le32(file->data + PSF_PROGRAM_SIZE);
    guint64 end = PSF_HEADER_SIZE + reserved_size + program_size;
    if (end > file->size) {
        format_fail(error, file,
                    "is truncated: its header promises %" G_GUINT64_FORMAT
                    " bytes, and it has %" G_GSIZE_FORMAT ".",
                    end, file->size);
        return NULL;
    }

    g_autoptr(PsfFile) psf = g_new0(PsfFile, 1);
    psf->file = file_ref(file);
    psf->reserved = g_bytes_new_from_bytes(file->bytes, PSF_HEADER_SIZE, reserved_size);
    psf->tags = parse_tags(file, end, error);
    if (!psf->tags)
        return NULL;
    if (!program_size || !max_program) {
        psf->program = g_bytes_new_static("", 0);
        return g_steal_pointer(&psf);
    }

    const guint8 *packed = file->data + PSF_HEADER_SIZE + reserved_size;
    psf->program = inflate_program(file, packed, program_size, max_program, inflater, error);
    if (!psf->program)
        return NULL;
    if (crc32(0, packed, program_size) != load_le32(file->data + PSF_PROGRAM_CRC))
        song_warn(song, "\"%s\" has a wrong CRC, but its program unpacks soundly.", file->name);
    return g_steal_pointer(&psf);
}

void psf_file_free(PsfFile *psf)
{
    g_clear_pointer(&psf->tags, g_ptr_array_unref);
    g_clear_pointer(&psf->program, g_bytes_unref);
    g_bytes_unref(psf->reserved);
    file_unref(psf->file);
    g_free(psf);
}
