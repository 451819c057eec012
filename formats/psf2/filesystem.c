#include "formats/psf2/filesystem.h"

#include "emu/bits.h"
#include "formats/text.h"

/* A folder is a count and then entries. */
enum {
    COUNT_SIZE = 4,
    ENTRY_OFFSET = 36,
    ENTRY_FILE_SIZE = 40,
    ENTRY_BLOCK_SIZE = 44,
    ENTRY_SIZE = 48,
};

/* A file or folder while the layers are merged. */
typedef struct {
    Ps2Node node;
    Psf2Extent extent;
    GTree *children; /* name to Entry; NULL for a file */
} Entry;

typedef struct {
    Psf2Filesystem *filesystem;
    guint entry_count;
    GError **error;

    /* The layer being read. */
    const File *file;
    const guint8 *area;
    gsize size;
} Walk;

static void entry_free(gpointer data)
{
    Entry *entry = data;
    if (entry->children)
        g_tree_destroy(entry->children);
    g_free(entry);
}

static gint compare_names(gconstpointer a, gconstpointer b, gpointer unused G_GNUC_UNUSED)
{
    return strcmp(a, b);
}

static Entry *entry_new(const char *name, gboolean is_folder)
{
    Entry *entry = g_new0(Entry, 1);
    g_strlcpy(entry->node.name, name, sizeof entry->node.name);
    entry->node.is_folder = is_folder;
    if (is_folder)
        entry->children = g_tree_new_full(compare_names, NULL, NULL, entry_free);
    return entry;
}

/* Replaces any entry of the same name. */
static Entry *add_entry(Entry *folder, const char *name, gboolean is_folder)
{
    Entry *entry = entry_new(name, is_folder);
    g_tree_replace(folder->children, entry->node.name, entry);
    return entry;
}

static gboolean fail_entry(const Walk *walk, const char *name, const char *flaw)
{
    g_autofree char *text = text_decode(name, strlen(name), NULL);
    g_autofree char *shown = text_for_message(text);
    return format_fail(walk->error, walk->file, "is damaged: \"%s\" inside it %s.", shown, flaw);
}

static gboolean read_block_table(Walk *walk, Entry *entry, guint32 offset)
{
    const char *name = entry->node.name;
    guint32 size = entry->node.size;
    guint32 block_size = entry->extent.block_size;
    GArray *bounds = walk->filesystem->bounds;

    if (size > G_MAXINT32)
        return fail_entry(walk, name, "claims a size of 2 GiB or more");
    if (block_size == 0)
        return fail_entry(walk, name, "has a block size of zero");
    if (MIN(block_size, size) > PSF2_MAX_BLOCK_SIZE)
        return fail_entry(walk, name, "has a block size of more than 2 MiB");

    guint32 count = (size - 1) / block_size + 1;
    guint64 bound = offset + (guint64)count * sizeof(guint32);
    if (bound > walk->size)
        return fail_entry(walk, name, "has a block table that runs past the end of the file");
    if (bounds->len + count > PSF2_MAX_BLOCKS)
        return format_fail(walk->error, walk->file, "holds more than %d compressed blocks.",
                           PSF2_MAX_BLOCKS);

    entry->extent.first_bound = bounds->len;
    g_array_set_size(bounds, bounds->len + count + 1);
    guint32 *table = &g_array_index(bounds, guint32, entry->extent.first_bound);
    for (guint32 i = 0; i < count; i++) {
        table[i] = (guint32)bound;
        bound += load_le32(walk->area + offset + i * sizeof(guint32));
        if (bound > walk->size)
            return fail_entry(walk, name, "has a block that runs past the end of the file");
    }
    table[count] = (guint32)bound;
    return TRUE;
}

static gboolean read_folder(Walk *walk, Entry *folder, gsize start, gsize path_length);

static gboolean read_entry(Walk *walk, Entry *folder, gsize position, gsize path_length)
{
    const guint8 *record = walk->area + position;
    char name[PS2_MAX_NAME + 1] = "";
    for (gsize i = 0; i < PS2_MAX_NAME && record[i]; i++)
        name[i] = g_ascii_tolower((char)record[i]);
    guint32 offset = load_le32(record + ENTRY_OFFSET);
    guint32 size = load_le32(record + ENTRY_FILE_SIZE);
    guint32 block_size = load_le32(record + ENTRY_BLOCK_SIZE);
    gboolean is_folder = size == 0 && block_size == 0 && offset != 0;

    if (name[0] == '\0')
        return format_fail(walk->error, walk->file, "is damaged: a file inside it has no name.");
    path_length += strlen(name);
    if (path_length > PS2_MAX_PATH)
        return format_fail(walk->error, walk->file,
                           "nests its folders too deeply: a path is longer than %d bytes.",
                           PS2_MAX_PATH);
    if (is_folder || size != 0) {
        if (offset <= position)
            return fail_entry(walk, name, "has an offset that points backwards");
        if (offset >= walk->size)
            return fail_entry(walk, name, "has an offset that points outside the file");
    }

    if (is_folder) {
        Entry *entry = g_tree_lookup(folder->children, name);
        if (!entry || !entry->children)
            entry = add_entry(folder, name, TRUE);
        return read_folder(walk, entry, offset, path_length + 1);
    }
    Entry *entry = add_entry(folder, name, FALSE);
    entry->node.size = size;
    entry->extent = (Psf2Extent){.area = walk->area, .block_size = block_size};
    return size == 0 || read_block_table(walk, entry, offset);
}

static gboolean read_folder(Walk *walk, Entry *folder, gsize start, gsize path_length)
{
    gsize room = walk->size - start;
    if (room < COUNT_SIZE || load_le32(walk->area + start) > (room - COUNT_SIZE) / ENTRY_SIZE)
        return format_fail(walk->error, walk->file,
                           "is damaged: a folder inside it runs past the end of the file.");

    /* Folders may share a subfolder, so a small file can describe an enormous tree. */
    guint32 count = load_le32(walk->area + start);
    walk->entry_count += count;
    if (walk->entry_count > PSF2_MAX_ENTRIES)
        return format_fail(walk->error, walk->file, "holds more than %d files and folders.",
                           PSF2_MAX_ENTRIES);

    for (gsize i = 0; i < count; i++)
        if (!read_entry(walk, folder, start + COUNT_SIZE + i * ENTRY_SIZE, path_length))
            return FALSE;
    return TRUE;
}

static gboolean enqueue(gpointer name G_GNUC_UNUSED, gpointer entry, gpointer queue)
{
    g_ptr_array_add(queue, entry);
    return FALSE;
}

/* Lists the tree breadth first, which keeps each folder's children together. */
static void flatten(Psf2Filesystem *filesystem, Entry *root)
{
    g_autoptr(GPtrArray) queue = g_ptr_array_new();
    g_ptr_array_add(queue, root);
    for (guint i = 0; i < queue->len; i++) {
        Entry *entry = g_ptr_array_index(queue, i);
        if (entry->children) {
            entry->node.first_child = queue->len;
            entry->node.size = g_tree_nnodes(entry->children);
            g_tree_foreach(entry->children, enqueue, queue);
        }
        g_array_append_val(filesystem->nodes, entry->node);
        g_array_append_val(filesystem->extents, entry->extent);
    }
    filesystem->image.nodes = &g_array_index(filesystem->nodes, Ps2Node, 0);
    filesystem->image.node_count = filesystem->nodes->len;
}

Psf2Filesystem *psf2_filesystem_new(const PsfSet *set, GError **error)
{
    g_autoptr(Psf2Filesystem) filesystem = g_new0(Psf2Filesystem, 1);
    filesystem->image.refresh = set->refresh ? set->refresh : 60;
    filesystem->image.new_reader = psf2_reader_new;
    filesystem->nodes = g_array_new(FALSE, FALSE, sizeof(Ps2Node));
    filesystem->extents = g_array_new(FALSE, FALSE, sizeof(Psf2Extent));
    filesystem->bounds = g_array_new(FALSE, FALSE, sizeof(guint32));
    filesystem->areas = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);

    Entry *root = entry_new("", TRUE);
    Walk walk = {.filesystem = filesystem, .error = error};
    gboolean ok = TRUE;
    for (guint i = 0; ok && i < set->layers->len; i++) {
        const PsfFile *layer = g_ptr_array_index(set->layers, i);
        g_ptr_array_add(filesystem->areas, g_bytes_ref(layer->reserved));
        walk.file = layer->file;
        walk.area = g_bytes_get_data(layer->reserved, &walk.size);
        ok = walk.size == 0 || read_folder(&walk, root, 0, 0);
    }
    if (ok)
        flatten(filesystem, root);
    entry_free(root);
    return ok ? g_steal_pointer(&filesystem) : NULL;
}

void psf2_filesystem_free(Psf2Filesystem *filesystem)
{
    g_array_unref(filesystem->nodes);
    g_array_unref(filesystem->extents);
    g_array_unref(filesystem->bounds);
    g_ptr_array_unref(filesystem->areas);
    g_free(filesystem);
}
