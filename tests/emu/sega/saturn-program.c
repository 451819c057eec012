#include "tests/emu/sega/saturn-program.h"

#include "emu/bits.h"
#include "emu/sound/yamaha/scsp-registers.h"
#include "formats/psf/psf.h"
#include "tests/support/support.h"

enum { WAVE = 0x7000, WAVE_SAMPLES = 100 };

SsfProgram *ssf_program_new(void)
{
    SsfProgram *program = g_new0(SsfProgram, 1);
    store_be32(program->ram, SSF_STACK);
    store_be32(program->ram + 4, SSF_START);
    program->at = SSF_START;
    return program;
}

void ssf_words(SsfProgram *program, const guint16 *words, gsize count)
{
    g_assert_cmpuint(program->at + 2 * count, <=, SSF_IMAGE_SIZE);
    for (gsize i = 0; i < count; i++, program->at += 2)
        store_be16(program->ram + program->at, words[i]);
}

void ssf_poke(SsfProgram *program, guint reg, guint16 value)
{
    SSF_EMIT(program, 0x33FC, value, 0x0010, reg); /* move.w #value,$100000+reg */
}

void ssf_branch(SsfProgram *program, guint16 opcode, guint32 target)
{
    SSF_EMIT(program, opcode, target - (program->at + 2));
}

void ssf_vector_here(SsfProgram *program, guint vector)
{
    store_be32(program->ram + 4 * vector, program->at);
}

void ssf_start_tone(SsfProgram *program)
{
    for (guint i = 0; i <= WAVE_SAMPLES; i++)
        store_be16(program->ram + WAVE + 2 * i, i % WAVE_SAMPLES < WAVE_SAMPLES / 2 ? 8000 : -8000);
    ssf_poke(program, SCSP_MASTER, SCSP_MVOL);
    ssf_poke(program, 2 * SLOT_SA, WAVE);
    ssf_poke(program, 2 * SLOT_LEA, WAVE_SAMPLES);
    ssf_poke(program, 2 * SLOT_ENVELOPE_1, SCSP_AR);
    ssf_poke(program, 2 * SLOT_ENVELOPE_2, SCSP_KRS);
    ssf_poke(program, 2 * SLOT_MIXER, SCSP_DISDL);
    ssf_poke(program, 2 * SLOT_CONTROL, SCSP_KYONEX | SCSP_KYONB | 1 << 5 /* forward loop */);
}

GBytes *ssf_file(const SsfProgram *program, const char *tags)
{
    return test_psf(PSF_VERSION_SATURN, NULL, 0, program, offsetof(SsfProgram, at), tags);
}
