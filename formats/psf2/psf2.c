#include "formats/psf2/psf2.h"

#include "formats/psf2/filesystem.h"

static gboolean check_boot_module(const Ps2Image *image, const File *file, GError **error)
{
    const Ps2Node *node = ps2_find(image, PS2_BOOT_MODULE);
    if (!node || node->is_folder)
        return format_fail(error, file, "has no " PS2_BOOT_MODULE ", the program that plays it.");
    if (node->size > PS2_MAX_MODULE_SIZE)
        return format_fail(error, file, "has a " PS2_BOOT_MODULE " of more than %d MiB.",
                           PS2_MAX_MODULE_SIZE >> 20);

    Ps2Reader *reader = image->new_reader(image);
    g_autofree guint8 *module = g_malloc(node->size);
    uint64_t work = 0;
    const char *flaw = reader->read(reader, node - image->nodes, 0, module, node->size, &work);
    reader->destroy(reader);
    if (flaw)
        return format_fail(error, file, "has a " PS2_BOOT_MODULE " whose compressed data %s.",
                           flaw);
    flaw = ps2_check_module(module, node->size);
    return !flaw ||
           format_fail(error, file, "has a " PS2_BOOT_MODULE " that cannot be loaded: %s.", flaw);
}

static Machine *boot(gconstpointer image, const Track *track G_GNUC_UNUSED)
{
    return ps2_new(image);
}

static gboolean load(Song *song, const File *file, const LoadOptions *options, GError **error)
{
    static const PsfKind kind = {.version = PSF_VERSION_PS2, .order = PSF_ORDER_FILESYSTEM};
    g_autoptr(PsfSet) set = psf_set_load(&kind, song, file, options, error);
    if (!set)
        return FALSE;
    Psf2Filesystem *filesystem = psf2_filesystem_new(set, error);
    if (!filesystem)
        return FALSE;

    filesystem->image.exact_reverb = options->exact_reverb;
    song->image = filesystem;
    song->free_image = (GDestroyNotify)psf2_filesystem_free;
    song->boot = boot;
    return check_boot_module(&filesystem->image, file, error);
}

const Format psf2_format = {
    .codec = "PlayStation 2 Sound Format (PSF2)",
    .media_type = PSF_MEDIA_TYPE,
    .extensions = "psf2,minipsf2",
    .magic = "PSF\x02",
    .magic_size = 4,
    .load = load,
};
