/* The table of formats, and loading a file through it. */
#pragma once

#include "formats/file.h"
#include "formats/song.h"

#define FORMAT_MAX_FILE_SIZE ((gsize)64 << 20)
#define FORMAT_PROBE_SIZE ((gsize)68 << 10)

#define FORMAT_ERROR (format_error_quark())
GQuark format_error_quark(void);

typedef enum {
    FORMAT_ERROR_INVALID,   /* damaged, past a limit, or in need of something that we lack */
    FORMAT_ERROR_FOREIGN,   /* not one of our formats */
    FORMAT_ERROR_MISSING,   /* a sibling is absent */
    FORMAT_ERROR_CANCELLED, /* the opener was interrupted */
} FormatError;

typedef enum { REGION_AUTO, REGION_PAL, REGION_NTSC, REGION_DENDY } Region;
typedef enum { SID_CHOICE_AUTO, SID_CHOICE_6581, SID_CHOICE_8580 } SidChoice;

/* The listener's choices, and the way to other files. All zero but `opener` is the default. */
typedef struct {
    Opener *opener;
    const char *tag_encoding; /* of text that declares none; NULL to guess */
    Region region;
    SidChoice sid_model;
    const char *songlengths; /* NULL to look for it */
    gboolean exact_reverb;   /* the PlayStations' reverb as the hardware has it */
    const char *c64_roms;    /* NULL for none */
} LoadOptions;

typedef struct {
    const char *codec;      /* "PlayStation Sound Format (PSF)" */
    const char *media_type; /* the name of its caps */
    const char *extensions; /* with commas between */

    /* A file is known by the bytes that it starts with, or else by `probe`, which sees the file's
     * first FORMAT_PROBE_SIZE bytes (all of a shorter one) after no magic has matched. */
    const char *magic;
    gsize magic_size;
    gboolean (*probe)(const guint8 *data, gsize size);

    /* Fills `song` without emulating anything. On failure the caller frees what was filled. */
    gboolean (*load)(Song *song, const File *file, const LoadOptions *options, GError **error);
} Format;

/* Ends with NULL. */
extern const Format *const format_table[];

/* NULL if no format claims these opening bytes. */
const Format *format_detect(const guint8 *data, gsize size);

/* An error is one sentence that names the file and the cause. */
Song *format_load(const File *file, const LoadOptions *options, GError **error);

/* Sets FORMAT_ERROR_INVALID to the file's quoted name, a space and the rest of the sentence, as in
 * format_fail(error, file, "is cut short: its header is incomplete."). Returns FALSE. */
gboolean format_fail(GError **error, const File *file, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Says that the file of this name has more than `limit` bytes. */
void format_fail_size(GError **error, const char *name, gsize limit);

void format_fail_cancelled(GError **error, const char *name);

/* Opens, loosely, a file that `from` names and cannot play without. `path` is as `from` spells it,
 * with either kind of slash; an absolute path or a URI is refused. */
File *format_open_named(const File *from, const char *path, const LoadOptions *options,
                        GError **error);
