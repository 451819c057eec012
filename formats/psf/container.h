/* One PSF file: its header, its two sections and its tag block. */
#pragma once

#include "formats/psf/inflate.h"
#include "formats/psf/psf.h"

enum {
    PSF_VERSION = 3,
    PSF_RESERVED_SIZE = 4,
    PSF_PROGRAM_SIZE = 8,
    PSF_PROGRAM_CRC = 12,
    PSF_HEADER_SIZE = 16,
};

/* For the programs of a song and its libraries together. */
enum { PSF_INFLATE_ALLOWANCE = 32 << 20 };

/* The caller has checked the signature. Warnings go to `song`. */
PsfFile *psf_file_parse(const File *file, gsize max_program, PsfInflater *inflater, Song *song,
                        GError **error);
void psf_file_free(PsfFile *psf);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(PsfFile, psf_file_free)
