#include "gst/gio-opener.h"

#include "formats/format.h"
#include "formats/text.h"
#include "gst/name-match.h"

enum { MAX_LOOSE_PARTS = 16, READ_BLOCK = 64 << 10 };

static File *fail(const char *name, const GError *cause, GError **error)
{
    g_autofree char *shown = text_for_message(name);
    int code = cause->domain == G_IO_ERROR ? cause->code : G_IO_ERROR_FAILED;
    if (code == G_IO_ERROR_CANCELLED)
        format_fail_cancelled(error, shown);
    else if (code == G_IO_ERROR_NOT_FOUND || code == G_IO_ERROR_NOT_DIRECTORY ||
             code == G_IO_ERROR_FILENAME_TOO_LONG || code == G_IO_ERROR_INVALID_FILENAME)
        g_set_error(error, FORMAT_ERROR, FORMAT_ERROR_MISSING, "\"%s\" is missing.", shown);
    else
        g_set_error(error, FORMAT_ERROR, FORMAT_ERROR_INVALID, "\"%s\" cannot be read (%s).", shown,
                    cause->message);
    return NULL;
}

/* Reads to the end or to `limit` bytes, starting with room for `expected`. */
static GBytes *read_up_to(GFile *file, gsize expected, gsize limit, GCancellable *cancellable,
                          GError **error)
{
    g_autoptr(GFileInputStream) stream = g_file_read(file, cancellable, error);
    if (!stream)
        return NULL;
    g_autofree guint8 *data = NULL;
    gsize size = 0;
    for (gsize room = expected; size < limit; room = MIN(2 * room, limit)) {
        gsize got = 0;
        data = g_realloc(data, room);
        if (!g_input_stream_read_all(G_INPUT_STREAM(stream), data + size, room - size, &got,
                                     cancellable, error))
            return NULL;
        size += got;
        if (size < room)
            break;
    }
    return g_bytes_new_take(g_steal_pointer(&data), size);
}

static File *read_file(GioOpener *self, GFile *file, gsize max_size, GError **error)
{
    g_autofree char *basename = g_file_get_basename(file);
    const char *name = basename ? basename : "";
    g_autoptr(GError) cause = NULL;
    /* Asking first matters: opening a FIFO would block, and a device may never end. */
    g_autoptr(GFileInfo) info =
        g_file_query_info(file, G_FILE_ATTRIBUTE_STANDARD_TYPE "," G_FILE_ATTRIBUTE_STANDARD_SIZE,
                          G_FILE_QUERY_INFO_NONE, self->cancellable, &cause);
    if (!info)
        return fail(name, cause, error);

    g_autofree char *shown = text_for_message(name);
    guint32 type = g_file_info_get_attribute_uint32(info, G_FILE_ATTRIBUTE_STANDARD_TYPE);
    if (type != G_FILE_TYPE_REGULAR && (type != G_FILE_TYPE_UNKNOWN || g_file_is_native(file))) {
        g_set_error(error, FORMAT_ERROR, FORMAT_ERROR_INVALID,
                    "\"%s\" is not a regular file: it is %s.", shown,
                    type == G_FILE_TYPE_DIRECTORY       ? "a folder"
                    : type == G_FILE_TYPE_SYMBOLIC_LINK ? "a broken link"
                                                        : "a device, pipe or socket");
        return NULL;
    }

    /* A local file is read no further than its stated size, which is 0 for the kernel's blocking
     * pseudo-files. A server may state none. */
    guint64 size = g_file_info_get_attribute_uint64(info, G_FILE_ATTRIBUTE_STANDARD_SIZE);
    g_autoptr(GBytes) bytes = NULL;
    if (size <= max_size) {
        gboolean known = size || g_file_is_native(file);
        bytes = read_up_to(file, known ? size : MIN(READ_BLOCK, max_size + 1),
                           known ? size : max_size + 1, self->cancellable, &cause);
        if (!bytes)
            return fail(name, cause, error);
    }
    if (!bytes || g_bytes_get_size(bytes) > max_size) {
        format_fail_size(error, shown, max_size);
        return NULL;
    }
    g_autofree char *uri = g_file_get_uri(file);
    return file_new(bytes, basename, uri);
}

/* Of several matches the first in byte order wins, so the folder's own order does not matter. */
static GFile *find_child_loosely(GioOpener *self, GFile *folder, const char *name)
{
    g_autoptr(GFile) exact = g_file_resolve_relative_path(folder, name);
    if (g_file_query_exists(exact, self->cancellable))
        return g_steal_pointer(&exact);

    g_autoptr(GFileEnumerator) children = g_file_enumerate_children(
        folder, G_FILE_ATTRIBUTE_STANDARD_NAME, G_FILE_QUERY_INFO_NONE, self->cancellable, NULL);
    g_auto(GStrv) keys = name_match_keys(name);
    g_autofree char *best = NULL;
    GFileInfo *info = NULL;
    while (children && g_file_enumerator_iterate(children, &info, NULL, self->cancellable, NULL) &&
           info) {
        const char *child = g_file_info_get_name(info);
        if (name_matches(child, keys) && (!best || strcmp(child, best) < 0)) {
            g_free(best);
            best = g_strdup(child);
        }
    }
    return best ? g_file_get_child(folder, best) : g_steal_pointer(&exact);
}

static File *open_in(GioOpener *self, GFile *folder, const char *path, OpenMode mode,
                     gsize max_size, GError **error)
{
    g_autoptr(GFile) file = g_object_ref(folder);
    g_auto(GStrv) parts = g_strsplit(path, "/", MAX_LOOSE_PARTS);
    for (char **part = parts; *part; part++) {
        const char *name = *part + strspn(*part, "/");
        if (!*name)
            continue;
        g_autoptr(GFile) parent = file;
        file = mode == OPEN_LOOSE ? find_child_loosely(self, parent, name)
                                  : g_file_resolve_relative_path(parent, name);
    }
    return read_file(self, file, max_size, error);
}

static File *open_sibling(Opener *opener, const File *from, const char *path, OpenMode mode,
                          gsize max_size, GError **error)
{
    GioOpener *self = (GioOpener *)opener;
    g_autoptr(GFile) origin = from->location ? g_file_new_for_uri(from->location) : NULL;
    g_autoptr(GFile) folder = origin ? g_file_get_parent(origin) : NULL;
    GFile *const folders[] = {folder, from == self->song ? self->sibling_dir : NULL};

    for (gsize i = 0; i < G_N_ELEMENTS(folders); i++) {
        if (!folders[i])
            continue;
        g_autoptr(GError) failure = NULL;
        File *file = open_in(self, folders[i], path, mode, max_size, &failure);
        if (file)
            return file;
        if (!g_error_matches(failure, FORMAT_ERROR, FORMAT_ERROR_MISSING)) {
            g_propagate_error(error, g_steal_pointer(&failure));
            return NULL;
        }
    }
    g_autofree char *shown = text_for_message(path);
    g_set_error(error, FORMAT_ERROR, FORMAT_ERROR_MISSING, "\"%s\" is missing.", shown);
    return NULL;
}

static GFile *file_for_setting(const char *path)
{
    if (g_str_has_prefix(path, "~/"))
        return g_file_new_build_filename(g_get_home_dir(), path + 2, NULL);
    return g_file_new_for_commandline_arg(path);
}

static File *open_setting(Opener *opener, const char *path, const char *child, gsize max_size,
                          GError **error)
{
    GioOpener *self = (GioOpener *)opener;
    g_autoptr(GFile) file = file_for_setting(path);
    return child ? open_in(self, file, child, OPEN_LOOSE, max_size, error)
                 : read_file(self, file, max_size, error);
}

static gboolean is_cancelled(Opener *opener)
{
    return g_cancellable_is_cancelled(((GioOpener *)opener)->cancellable);
}

/* Sources such as fdsrc and appsrc answer with a URI that has no path. */
static gboolean names_a_file(const char *uri)
{
    g_autofree char *path = NULL;
    return uri &&
           g_uri_split(uri, G_URI_FLAGS_PARSE_RELAXED | G_URI_FLAGS_ENCODED, NULL, NULL, NULL, NULL,
                       &path, NULL, NULL, NULL) &&
           path[0] == '/' && path[1];
}

GioOpener *gio_opener_new(GBytes *bytes, const char *uri, const char *sibling_dir,
                          GCancellable *cancellable)
{
    GioOpener *self = g_new0(GioOpener, 1);
    self->opener = (Opener){open_sibling, open_setting, is_cancelled};
    self->cancellable = cancellable ? g_object_ref(cancellable) : NULL;
    self->sibling_dir = sibling_dir ? file_for_setting(sibling_dir) : NULL;

    g_autoptr(GFile) file = names_a_file(uri) ? g_file_new_for_uri(uri) : NULL;
    g_autofree char *basename = file ? g_file_get_basename(file) : NULL;
    g_autofree char *location = file ? g_file_get_uri(file) : NULL;
    self->song = file_new(bytes, basename, location);
    return self;
}

void gio_opener_free(GioOpener *opener)
{
    g_clear_object(&opener->cancellable);
    g_clear_object(&opener->sibling_dir);
    file_unref(opener->song);
    g_free(opener);
}
