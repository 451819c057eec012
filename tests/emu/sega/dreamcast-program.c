#include "tests/emu/sega/dreamcast-program.h"

#include "emu/bits.h"
#include "emu/sound/yamaha/aica-registers.h"
#include "formats/psf/psf.h"
#include "tests/support/support.h"

enum { WAVE = 0x7000, WAVE_SAMPLES = 100 };

static guint32 branch(guint condition, guint32 from, guint32 target)
{
    return condition << 28 | 0x0A000000 | ((target - from - 8) / 4 & 0xFFFFFF);
}

DsfProgram *dsf_program_new(void)
{
    DsfProgram *program = g_new0(DsfProgram, 1);
    program->at = DSF_START;
    dsf_vector_here(program, 0);
    return program;
}

void dsf_words(DsfProgram *program, const guint32 *words, gsize count)
{
    g_assert_cmpuint(program->at + 4 * count, <=, DSF_IMAGE_SIZE);
    for (gsize i = 0; i < count; i++, program->at += 4)
        store_le32(program->ram + program->at, words[i]);
}

void dsf_point(DsfProgram *program, guint reg)
{
    DSF_EMIT(program, 0xE3A08502,        /* mov r8, #0x800000 */
             0xE3888C00 | reg >> 8,      /* orr r8, r8, #high */
             0xE3888000 | (reg & 0xFF)); /* orr r8, r8, #low */
}

void dsf_poke(DsfProgram *program, guint reg, guint16 value)
{
    dsf_point(program, reg);
    DSF_EMIT(program, 0xE3A09C00 | value >> 8, /* mov r9, #high */
             0xE3899000 | (value & 0xFF),      /* orr r9, r9, #low */
             0xE5889000);                      /* str r9, [r8] */
}

void dsf_branch(DsfProgram *program, guint condition, guint32 target)
{
    DSF_EMIT(program, branch(condition, program->at, target));
}

void dsf_vector_here(DsfProgram *program, guint32 vector)
{
    store_le32(program->ram + vector, branch(ALWAYS, vector, program->at));
}

void dsf_start_tone(DsfProgram *program)
{
    for (guint i = 0; i <= WAVE_SAMPLES; i++)
        store_le16(program->ram + WAVE + 2 * i, i % WAVE_SAMPLES < WAVE_SAMPLES / 2 ? 8000 : -8000);
    dsf_poke(program, AICA_MASTER, AICA_MVOL);
    dsf_poke(program, 4 * CHANNEL_SA, WAVE);
    dsf_poke(program, 4 * CHANNEL_LEA, WAVE_SAMPLES);
    dsf_poke(program, 4 * CHANNEL_ENVELOPE_1, AICA_AR);
    dsf_poke(program, 4 * CHANNEL_ENVELOPE_2, AICA_KRS);
    dsf_poke(program, 4 * CHANNEL_DIRECT, AICA_SDL);
    dsf_poke(program, 4 * CHANNEL_VOLUME, AICA_LPOFF);
    dsf_poke(program, 4 * CHANNEL_CONTROL, AICA_KYONEX | AICA_KYONB | AICA_LPCTL);
}

GBytes *dsf_file(const DsfProgram *program, const char *tags)
{
    return test_psf(PSF_VERSION_DREAMCAST, NULL, 0, program, offsetof(DsfProgram, at), tags);
}
