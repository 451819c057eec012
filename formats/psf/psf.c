/* The walk through _lib and _libN. */
#include "formats/psf/psf.h"

#include <string.h>

#include "formats/foreign.h"
#include "formats/psf/container.h"
#include "formats/psf/metadata.h"
#include "formats/psf/tag-block.h"
#include "formats/text.h"

enum { MAX_DEPTH = 10, MAX_LIBRARIES = 64, MAX_TOTAL_BYTES = 96 << 20 };

typedef struct {
    const PsfKind *kind;
    const LoadOptions *options;
    Song *song;
    PsfSet *set;
    PsfInflater *inflater;
    const File *chain[MAX_DEPTH + 1]; /* the song, then the libraries that led here */
    guint libraries;
    gsize bytes; /* read and inflated */
} Walk;

static gboolean walk_file(Walk *walk, const File *file, guint depth, GError **error);

static gboolean check_console(const Walk *walk, const File *library, GError **error)
{
    if (library->size <= PSF_VERSION)
        return format_fail(error, library, "is truncated: its header is incomplete.");
    if (memcmp(library->data, "PSF", PSF_VERSION) != 0)
        return format_fail(error, library, "is not a PSF library, though \"%s\" needs it as one.",
                           walk->song->name);
    guint8 version = library->data[PSF_VERSION];
    if (version == walk->kind->version)
        return TRUE;

    const Format *format = format_detect(library->data, library->size);
    const char *kind = format ? format->codec : foreign_psf_relative(version);
    return format_fail(error, library, "is a library for another console than \"%s\": it is %s.",
                       walk->song->name, kind ? kind : "of an unknown kind");
}

static gboolean walk_library(Walk *walk, const char *path, guint depth, GError **error)
{
    const File *song = walk->chain[0];
    if (++walk->libraries > MAX_LIBRARIES)
        return format_fail(error, song, "needs too many libraries: the limit is %d.",
                           MAX_LIBRARIES);

    g_autoptr(File) library = format_open_named(walk->chain[depth], path, walk->options, error);
    if (!library)
        return FALSE;
    for (guint i = 0; i <= depth; i++)
        if (library->location && g_strcmp0(library->location, walk->chain[i]->location) == 0)
            return format_fail(error, song, "has a library cycle: \"%s\" ends up needing itself.",
                               library->name);
    if (depth == MAX_DEPTH)
        return format_fail(error, song,
                           "nests its libraries too deeply: \"%s\" is past the depth "
                           "limit of %d.",
                           library->name, MAX_DEPTH);
    return check_console(walk, library, error) && walk_file(walk, library, depth + 1, error);
}

static void note_refresh(Walk *walk, const PsfFile *psf)
{
    g_autofree char *refresh = psf_tag_line(psf->tags, "_refresh");
    if (!refresh || walk->set->refresh)
        return;
    double hertz = 0;
    if (text_parse_number(refresh, &hertz, NULL) && (hertz == 50 || hertz == 60))
        walk->set->refresh = (guint)hertz;
    else
        song_warn(walk->song,
                  "\"%s\" has a _refresh tag that is neither 50 nor 60, which is ignored.",
                  psf->file->name);
}

static gboolean walk_file(Walk *walk, const File *file, guint depth, GError **error)
{
    g_autoptr(PsfFile) owned =
        psf_file_parse(file, walk->kind->max_program, walk->inflater, walk->song, error);
    const PsfFile *psf = owned;
    if (!psf)
        return FALSE;
    walk->chain[depth] = file;
    walk->bytes += file->size + g_bytes_get_size(psf->program);
    if (walk->bytes > MAX_TOTAL_BYTES)
        return format_fail(error, walk->chain[0],
                           "is too large with its libraries: the limit is "
                           "%d MiB.",
                           MAX_TOTAL_BYTES >> 20);
    if (depth == 0)
        walk->set->top = psf;
    note_refresh(walk, psf);

    g_autofree char *first = psf_tag_line(psf->tags, "_lib");
    if (first && !walk_library(walk, first, depth, error))
        return FALSE;
    if (walk->kind->order == PSF_ORDER_PROGRAM)
        g_ptr_array_add(walk->set->layers, g_steal_pointer(&owned));

    for (guint number = 2;; number++) {
        g_autofree char *name = g_strdup_printf("_lib%u", number);
        g_autofree char *path = psf_tag_line(psf->tags, name);
        if (!path)
            break;
        if (!walk_library(walk, path, depth, error))
            return FALSE;
    }
    if (owned)
        g_ptr_array_add(walk->set->layers, g_steal_pointer(&owned));
    return TRUE;
}

PsfSet *psf_set_load(const PsfKind *kind, Song *song, const File *file, const LoadOptions *options,
                     GError **error)
{
    if (file_is_named_as_library(file)) {
        format_fail(error, file,
                    "is a library that songs share, not a song: open one of the "
                    "songs beside it.");
        return NULL;
    }

    g_autoptr(PsfSet) set = g_new0(PsfSet, 1);
    set->layers = g_ptr_array_new_with_free_func((GDestroyNotify)psf_file_free);
    g_auto(PsfInflater) inflater = {.allowance = PSF_INFLATE_ALLOWANCE, .opener = options->opener};
    Walk walk = {.kind = kind, .options = options, .song = song, .set = set, .inflater = &inflater};
    if (!walk_file(&walk, file, 0, error))
        return NULL;
    psf_metadata_apply(set->top, options->tag_encoding, song);
    return g_steal_pointer(&set);
}

void psf_set_free(PsfSet *set)
{
    g_ptr_array_unref(set->layers);
    g_free(set);
}

gboolean psf_set_has_tag(const PsfSet *set, const char *name)
{
    for (guint i = 0; i < set->layers->len; i++) {
        const PsfFile *psf = g_ptr_array_index(set->layers, i);
        if (psf_tag_find(psf->tags, name))
            return TRUE;
    }
    return FALSE;
}
