/* Builds small DSF files: ARM code, and data to go with it. */
#pragma once

#include <glib.h>

enum { DSF_FIQ_VECTOR = 0x1C, DSF_START = 0x100, DSF_IMAGE_SIZE = 0x8000 };
enum { IF_EQUAL = 0, ALWAYS = 14 }; /* conditions */

typedef struct {
    guint8 address[4]; /* to load at: zero */
    guint8 ram[DSF_IMAGE_SIZE];
    guint32 at; /* where the next word goes */
} DsfProgram;

/* Has a reset vector, and goes on at DSF_START. Free it with g_free(). */
DsfProgram *dsf_program_new(void);

void dsf_words(DsfProgram *program, const guint32 *words, gsize count);
#define DSF_EMIT(program, ...)                                                                     \
    dsf_words(program, (const guint32[]){__VA_ARGS__}, G_N_ELEMENTS(((guint32[]){__VA_ARGS__})))

/* Emits code that points R8 at an AICA register. */
void dsf_point(DsfProgram *program, guint reg);

/* Emits a write to an AICA register, which uses R8 and R9. */
void dsf_poke(DsfProgram *program, guint reg, guint16 value);

/* Emits a branch. */
void dsf_branch(DsfProgram *program, guint condition, guint32 target);

/* Points an exception vector at the next word. */
void dsf_vector_here(DsfProgram *program, guint32 vector);

/* Emits code that starts a square wave of 441 Hz on channel 0. */
void dsf_start_tone(DsfProgram *program);

GBytes *dsf_file(const DsfProgram *program, const char *tags);
