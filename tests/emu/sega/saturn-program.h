/* Builds small SSF files: 68000 code, and data to go with it. */
#pragma once

#include <glib.h>

enum { SSF_STACK = 0xF00, SSF_START = 0x1000, SSF_IMAGE_SIZE = 0x8000 };
enum { BRA = 0x6000, BEQ = 0x6700 };

typedef struct {
    guint8 address[4]; /* to load at: zero */
    guint8 ram[SSF_IMAGE_SIZE];
    guint32 at; /* where the next word goes */
} SsfProgram;

/* Has the reset vectors, and goes on at SSF_START. Free it with g_free(). */
SsfProgram *ssf_program_new(void);

void ssf_words(SsfProgram *program, const guint16 *words, gsize count);
#define SSF_EMIT(program, ...)                                                                     \
    ssf_words(program, (const guint16[]){__VA_ARGS__}, G_N_ELEMENTS(((guint16[]){__VA_ARGS__})))

/* Emits a write to an SCSP register. */
void ssf_poke(SsfProgram *program, guint reg, guint16 value);

/* Emits a Bcc with a 16-bit displacement. */
void ssf_branch(SsfProgram *program, guint16 opcode, guint32 target);

/* Points an exception vector at the next word. */
void ssf_vector_here(SsfProgram *program, guint vector);

/* Emits code that starts a square wave of 441 Hz on slot 0. */
void ssf_start_tone(SsfProgram *program);

GBytes *ssf_file(const SsfProgram *program, const char *tags);
