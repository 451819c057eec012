/* A file held in memory, and the callback through which loaders reach its siblings. */
#pragma once

#include <glib.h>

typedef struct {
    GBytes *bytes;
    const guint8 *data; /* the contents of `bytes` */
    gsize size;
    char *name;     /* for messages: the last part of the path, in UTF-8 */
    char *basename; /* the same as the file system spells it; NULL for a pipe */
    char *location; /* meaningful to the Opener only; equal for equal files; NULL if unknown */
} File;

/* Takes its own reference to `bytes`. `basename` and `location` may be NULL. */
File *file_new(GBytes *bytes, const char *basename, const char *location);
File *file_ref(const File *file);
void file_unref(File *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(File, file_unref)

/* Nothing inside a library marks it as one: only an extension that ends in "lib" does. */
gboolean file_is_named_as_library(const File *file);

typedef enum {
    OPEN_EXACT, /* the name as it is: cheap when the file is absent */
    OPEN_LOOSE, /* also a name that differs in letter case, normal form or encoding */
} OpenMode;

typedef struct Opener Opener;
struct Opener {
    /* Reads the regular file at `path`, which is relative to the folder of `from`, has '/' between
     * its parts and may go up with "..". An absent file is FORMAT_ERROR_MISSING; other errors are
     * whole sentences that name the file. */
    File *(*open_sibling)(Opener *opener, const File *from, const char *path, OpenMode mode,
                          gsize max_size, GError **error);

    /* The same for a path or URI that the user set. With `child` it names a folder, in which
     * `child` is looked for loosely. */
    File *(*open_setting)(Opener *opener, const char *path, const char *child, gsize max_size,
                          GError **error);

    /* Optional. Whether the load is no longer wanted, for long work between two files. */
    gboolean (*is_cancelled)(Opener *opener);
};

/* Accepts NULL. */
static inline gboolean opener_is_cancelled(Opener *opener)
{
    return opener && opener->is_cancelled && opener->is_cancelled(opener);
}
