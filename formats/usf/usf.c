#include "formats/usf/usf.h"

#include "formats/psf/psf.h"
#include "formats/usf/save-state.h"
#include "formats/usf/sr64.h"

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(SparseMemory, sparse_clear)

static void free_image(gpointer data)
{
    N64Image *image = data;
    sparse_clear(&image->rom);
    sparse_clear(&image->rdram);
    g_free(image);
}

static Machine *boot(gconstpointer image, const Track *track)
{
    (void)track;
    return n64_new(image);
}

static gboolean read_layer(const PsfFile *layer, Opener *opener, Sr64Target *rom, Sr64Target *state,
                           GError **error)
{
    Sr64Reader reader = {.file = layer->file, .opener = opener};
    reader.data = g_bytes_get_data(layer->reserved, &reader.size);
    if (reader.size == 0) /* a song that only gives its library tags */
        return TRUE;
    return sr64_read(&reader, rom, error) && sr64_read(&reader, state, error);
}

static gboolean load(Song *song, const File *file, const LoadOptions *options, GError **error)
{
    static const PsfKind kind = {.version = PSF_VERSION_N64, .order = PSF_ORDER_PROGRAM};
    g_autoptr(PsfSet) set = psf_set_load(&kind, song, file, options, error);
    if (!set)
        return FALSE;

    N64Image *image = g_new0(N64Image, 1);
    song->image = image;
    song->free_image = free_image;
    song->boot = boot;
    image->compare_interrupt = psf_set_has_tag(set, "_enablecompare");
    image->audio_fifo = psf_set_has_tag(set, "_enableFIFOfull");

    g_auto(SparseMemory) saved = {0};
    Sr64Target rom = {.name = "ROM", .memory = &image->rom, .limit = N64_MAX_ROM_SIZE};
    Sr64Target state = {.name = "save state", .memory = &saved, .limit = SAVE_STATE_MAX_SIZE};
    if (!sparse_init(rom.memory, rom.limit) || !sparse_init(state.memory, state.limit))
        return format_fail(error, file, "needs more memory than is free.");
    for (guint i = 0; i < set->layers->len; i++)
        if (!read_layer(g_ptr_array_index(set->layers, i), options->opener, &rom, &state, error))
            return FALSE;

    /* Chunks may split words, so the byte order can be put right only now. */
    sparse_swap_words(&image->rom);
    return save_state_read(image, &saved, state.extent, file, error);
}

const Format usf_format = {
    .codec = "Nintendo Ultra64 Sound Format (USF)",
    .media_type = PSF_MEDIA_TYPE,
    .extensions = "usf,miniusf",
    .magic = "PSF\x21",
    .magic_size = 4,
    .load = load,
};
