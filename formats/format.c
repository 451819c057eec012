#include "formats/format.h"

#include <string.h>

#include "formats/foreign.h"

G_DEFINE_QUARK(psfdec_format_error, format_error)

const Format *format_detect(const guint8 *data, gsize size)
{
    for (const Format *const *row = format_table; *row; row++) {
        const Format *format = *row;
        if (format->magic && size >= format->magic_size &&
            memcmp(data, format->magic, format->magic_size) == 0)
            return format;
    }
    for (const Format *const *row = format_table; *row; row++)
        if ((*row)->probe && (*row)->probe(data, MIN(size, FORMAT_PROBE_SIZE)))
            return *row;
    return NULL;
}

static void title_from_file_name(Song *song, const File *file)
{
    g_autofree char *stem = g_strdup(file->name);
    char *dot = strrchr(stem, '.');
    if (dot && dot != stem)
        *dot = '\0';
    tags_set(song->tags, TAG_TITLE, stem);
}

static gboolean check_limits(const Song *song, const File *file, GError **error)
{
    if (song->tracks->len > SONG_MAX_TRACKS)
        return format_fail(error, file, "has %u tracks, and the limit is %d.", song->tracks->len,
                           SONG_MAX_TRACKS);
    for (guint i = 0; i < song->tracks->len; i++) {
        const Track *track = song_track(song, i);
        if (track->length > SONG_MAX_TIME || track->fade > SONG_MAX_TIME)
            return format_fail(error, file, "states a length or fade of more than a week.");
    }
    return TRUE;
}

Song *format_load(const File *file, const LoadOptions *options, GError **error)
{
    const Format *format = format_detect(file->data, file->size);
    if (!format) {
        foreign_refuse(file, error);
        return NULL;
    }
    if (file->size > FORMAT_MAX_FILE_SIZE) {
        format_fail_size(error, file->name, FORMAT_MAX_FILE_SIZE);
        return NULL;
    }

    g_autoptr(Song) song = song_new(file->name);
    song->codec = format->codec;
    if (!format->load(song, file, options, error) || !check_limits(song, file, error))
        return NULL;
    if (file->basename && !tags_get(song->tags, TAG_TITLE))
        title_from_file_name(song, file);
    return g_steal_pointer(&song);
}

gboolean format_fail(GError **error, const File *file, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    g_autofree char *cause = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    g_set_error(error, FORMAT_ERROR, FORMAT_ERROR_INVALID, "\"%s\" %s", file->name, cause);
    return FALSE;
}

void format_fail_size(GError **error, const char *name, gsize limit)
{
    gboolean large = limit >= 1 << 20;
    g_set_error(error, FORMAT_ERROR, FORMAT_ERROR_INVALID,
                "\"%s\" is too large: the limit is %" G_GSIZE_FORMAT " %s.", name,
                limit >> (large ? 20 : 10), large ? "MiB" : "KiB");
}

void format_fail_cancelled(GError **error, const char *name)
{
    g_set_error(error, FORMAT_ERROR, FORMAT_ERROR_CANCELLED, "Reading \"%s\" was cancelled.", name);
}
