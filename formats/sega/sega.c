#include "formats/sega/sega.h"

#include "emu/sega/dreamcast.h"
#include "emu/sega/saturn.h"
#include "formats/psf/psf.h"

enum { ADDRESS_SIZE = 4 };

typedef struct {
    guint8 version;
    guint32 ram_size;
    Machine *(*create)(const BoardImage *image);
} Console;

typedef struct {
    const Console *console;
    PsfSet *set; /* owns the sections' bytes */
    BoardSection *sections;
    BoardImage board;
} Image;

static void free_image(gpointer data)
{
    Image *image = data;
    psf_set_free(image->set);
    g_free(image->sections);
    g_free(image);
}

static Machine *boot(gconstpointer data, const Track *track)
{
    const Image *image = data;
    (void)track;
    return image->console->create(&image->board);
}

static gboolean add_layer(Image *image, Song *song, const PsfFile *layer, GError **error)
{
    gsize size;
    const guint8 *program = g_bytes_get_data(layer->program, &size);
    /* A song may add only tags to its library. */
    if (size == 0 && layer == image->set->top && image->set->layers->len > 1)
        return TRUE;
    if (size < ADDRESS_SIZE)
        return format_fail(error, layer->file, "is damaged: its program has no load address.");

    guint32 ram_size = image->console->ram_size, address = MIN(load_le32(program), ram_size);
    gsize length = size - ADDRESS_SIZE, kept = MIN(length, ram_size - address);
    if (kept < length)
        song_warn(song,
                  "\"%s\" runs past the end of sound RAM, so its last %" G_GSIZE_FORMAT
                  " bytes are left out.",
                  layer->file->name, length - kept);
    image->sections[image->board.section_count++] =
        (BoardSection){address, (guint32)kept, program + ADDRESS_SIZE};
    return TRUE;
}

static gboolean load(const Console *console, Song *song, const File *file,
                     const LoadOptions *options, GError **error)
{
    /* There is room to clip an overlong image, instead of refusing it. */
    PsfKind kind = {console->version, PSF_ORDER_PROGRAM,
                    ADDRESS_SIZE + 2 * (gsize)console->ram_size};
    PsfSet *set = psf_set_load(&kind, song, file, options, error);
    if (!set)
        return FALSE;

    Image *image = g_new0(Image, 1);
    image->console = console;
    image->set = set;
    image->board.sections = image->sections = g_new(BoardSection, set->layers->len);
    song->image = image;
    song->free_image = free_image;
    song->boot = boot;
    for (guint i = 0; i < set->layers->len; i++)
        if (!add_layer(image, song, g_ptr_array_index(set->layers, i), error))
            return FALSE;
    return TRUE;
}

static gboolean load_ssf(Song *song, const File *file, const LoadOptions *options, GError **error)
{
    static const Console saturn = {PSF_VERSION_SATURN, SATURN_RAM_SIZE, saturn_new};
    return load(&saturn, song, file, options, error);
}

static gboolean load_dsf(Song *song, const File *file, const LoadOptions *options, GError **error)
{
    static const Console dreamcast = {PSF_VERSION_DREAMCAST, DREAMCAST_RAM_SIZE, dreamcast_new};
    return load(&dreamcast, song, file, options, error);
}

const Format ssf_format = {
    .codec = "Saturn Sound Format (SSF)",
    .media_type = PSF_MEDIA_TYPE,
    .extensions = "ssf,minissf",
    .magic = "PSF\x11",
    .magic_size = 4,
    .load = load_ssf,
};

const Format dsf_format = {
    .codec = "Dreamcast Sound Format (DSF)",
    .media_type = PSF_MEDIA_TYPE,
    .extensions = "dsf,minidsf",
    .magic = "PSF\x12",
    .magic_size = 4,
    .load = load_dsf,
};
