/* The PlayStation 2's sound side: the IOP, its stand-in kernel and the SPU2. There is no EE.
 *
 * It boots by starting the module "psf2.irx" from a read-only tree of files. */
#pragma once

#include "emu/machine.h"

#define PS2_BOOT_MODULE "psf2.irx"

enum {
    PS2_RATE = 48000,
    PS2_MAX_NAME = 36,
    PS2_MAX_PATH = 255,
    PS2_MAX_MODULE_SIZE = 4 << 20, /* of the file, which also holds relocations and symbols */
};

typedef struct {
    char name[PS2_MAX_NAME + 1]; /* in lower case */
    bool is_folder;
    uint32_t size;        /* a file's bytes, or a folder's children */
    uint32_t first_child; /* a folder's children follow one another, in strcmp() order */
} Ps2Node;

/* One machine's way to the contents of files. */
typedef struct Ps2Reader Ps2Reader;
struct Ps2Reader {
    /* Reads a range that lies within the file, and adds to `work` about the number of bytes that it
     * had to unpack. Returns NULL, or what is wrong with the compressed data, as "is damaged". */
    const char *(*read)(Ps2Reader *reader, uint32_t node, uint32_t offset, uint8_t *to,
                        uint32_t size, uint64_t *work);
    void (*destroy)(Ps2Reader *reader);
};

typedef struct Ps2Image Ps2Image;
struct Ps2Image {
    const Ps2Node *nodes; /* the first is the root folder */
    uint32_t node_count;
    unsigned refresh;  /* 50 or 60 */
    bool exact_reverb; /* see SpuReverb */
    Ps2Reader *(*new_reader)(const Ps2Image *image);
};

/* Finds a path that has no device prefix. Letter case is ignored, '/', '\' and ':' all separate,
 * and a file name may end in a disc's version number (";1"). NULL if it is absent. */
const Ps2Node *ps2_find(const Ps2Image *image, const char *path);

/* NULL if this is an IOP module that can be loaded, else why not, as in "it is cut short". */
const char *ps2_check_module(const uint8_t *file, size_t size);

/* NULL if memory runs out. */
Machine *ps2_new(const Ps2Image *image);

/* Passes on what the guest prints, which is otherwise dropped. The text has no terminator. */
typedef void Ps2Console(void *context, const char *text, size_t length);
void ps2_set_console(Machine *machine, Ps2Console *console, void *context);
