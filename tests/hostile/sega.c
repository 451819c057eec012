#include "emu/bits.h"
#include "emu/sound/yamaha/aica-registers.h"
#include "emu/sound/yamaha/interrupts.h"
#include "emu/sound/yamaha/scsp-registers.h"
#include "tests/emu/sega/dreamcast-program.h"
#include "tests/emu/sega/saturn-program.h"
#include "tests/hostile/hostile.h"

enum { UNROLLED = 64, TOP_PITCH = 0x3BFF, FAST_LFO = 0x7FFF, DSP_WORDS = 4 * 128, NOISE = 0x6000 };
enum { SLOTS = 32, CHANNELS = 64 };

static void fill_with_noise(guint8 *bytes, gsize size)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (gsize i = 0; i < size; i++)
        bytes[i] = (guint8)g_rand_int(random);
}

/* Every slot modulates itself at the top pitch, into a DSP program of random steps. */
static SsfProgram *load_scsp(void)
{
    SsfProgram *program = ssf_program_new();
    fill_with_noise(program->ram + NOISE, SSF_IMAGE_SIZE - NOISE);
    ssf_poke(program, SCSP_MASTER, SCSP_MVOL);
    ssf_poke(program, SCSP_RING, 0x10);
    for (guint i = 0; i < DSP_WORDS; i++)
        ssf_poke(program, SCSP_MPRO + 2 * i, load_be16(program->ram + NOISE + 2 * i));
    for (guint slot = 0; slot < 2 * SLOT_WORDS * SLOTS; slot += 2 * SLOT_WORDS) {
        ssf_poke(program, slot + 2 * SLOT_SA, NOISE);
        ssf_poke(program, slot + 2 * SLOT_LEA, 3);
        ssf_poke(program, slot + 2 * SLOT_ENVELOPE_1, SCSP_AR);
        ssf_poke(program, slot + 2 * SLOT_MODULATION, SCSP_MDL);
        ssf_poke(program, slot + 2 * SLOT_PITCH, TOP_PITCH);
        ssf_poke(program, slot + 2 * SLOT_LFO, FAST_LFO);
        ssf_poke(program, slot + 2 * SLOT_INPUT, SCSP_IMXL);
        ssf_poke(program, slot + 2 * SLOT_MIXER, SCSP_DISDL | SCSP_EFSDL);
        ssf_poke(program, slot + 2 * SLOT_CONTROL, SCSP_KYONEX | SCSP_KYONB | SCSP_LPCTL);
    }
    return program;
}

static GBytes *hammer_scsp(SsfProgram *owned, guint reg, guint16 value)
{
    g_autofree SsfProgram *program = owned;
    SSF_EMIT(program, 0x41F9, 0x0010, reg, 0x303C, value); /* lea reg,a0; move.w #value,d0 */
    guint32 loop = program->at;
    for (int i = 0; i < UNROLLED; i++)
        SSF_EMIT(program, 0x3080); /* move.w d0,(a0) */
    ssf_branch(program, BRA, loop);
    return ssf_file(program, NULL);
}

/* Copies noise over every slot's registers. */
static GBytes *scsp_dma(void)
{
    SsfProgram *program = load_scsp();
    ssf_poke(program, SCSP_DMA_MEMORY, NOISE);
    return hammer_scsp(program, SCSP_DMA_CONTROL, SCSP_DEXE | 2 * SLOT_WORDS * SLOTS);
}

/* Nobody acknowledges the interrupt of each sample. */
static GBytes *scsp_interrupts(void)
{
    enum { LEVEL_1_VECTOR = 25 };
    g_autofree SsfProgram *program = load_scsp();
    ssf_poke(program, SCSP_INTERRUPTS + 2 * REG_SCILV0, UINT8_MAX);
    ssf_poke(program, SCSP_INTERRUPTS + 2 * REG_SCIEB, INTERRUPT_SAMPLE);
    SSF_EMIT(program, 0x4E72, 0x2000, 0x60FA); /* stop #$2000; bra back to it */
    ssf_vector_here(program, LEVEL_1_VECTOR);
    SSF_EMIT(program, 0x4E73); /* rte */
    return ssf_file(program, NULL);
}

/* Every channel filters ADPCM at the top pitch, into a DSP program of random steps. */
static DsfProgram *load_aica(void)
{
    enum { ADPCM = 0x0100, LOOPED_LENGTH = 0x1000 };
    DsfProgram *program = dsf_program_new();
    fill_with_noise(program->ram + NOISE, DSF_IMAGE_SIZE - NOISE);
    dsf_poke(program, AICA_MASTER, AICA_MVOL);
    dsf_poke(program, AICA_RING, 0x100);
    dsf_poke(program, AICA_DMA_MEMORY_LOW, NOISE);
    dsf_poke(program, AICA_DMA_REGISTER, AICA_COEF);
    dsf_poke(program, AICA_DMA_CONTROL, AICA_DEXE | (AICA_DSP_WORK - AICA_COEF));
    for (guint channel = 0; channel < 4 * CHANNEL_WORDS * CHANNELS; channel += 4 * CHANNEL_WORDS) {
        dsf_poke(program, channel + 4 * CHANNEL_SA, NOISE);
        dsf_poke(program, channel + 4 * CHANNEL_LEA, LOOPED_LENGTH);
        dsf_poke(program, channel + 4 * CHANNEL_ENVELOPE_1, AICA_AR);
        dsf_poke(program, channel + 4 * CHANNEL_PITCH, TOP_PITCH);
        dsf_poke(program, channel + 4 * CHANNEL_LFO, FAST_LFO);
        dsf_poke(program, channel + 4 * CHANNEL_INPUT, AICA_IMXL);
        dsf_poke(program, channel + 4 * CHANNEL_DIRECT, AICA_SDL);
        dsf_poke(program, channel + 4 * CHANNEL_FLV0, AICA_FLV / 2);
        dsf_poke(program, channel + 4 * CHANNEL_CONTROL,
                 AICA_KYONEX | AICA_KYONB | AICA_LPCTL | ADPCM);
    }
    return program;
}

static GBytes *hammer_aica(DsfProgram *owned, guint reg, guint16 value)
{
    g_autofree DsfProgram *program = owned;
    dsf_poke(program, reg, value);
    guint32 loop = program->at;
    for (int i = 0; i < UNROLLED; i++)
        DSF_EMIT(program, 0xE5889000); /* str r9, [r8] */
    dsf_branch(program, ALWAYS, loop);
    return dsf_file(program, NULL);
}

/* Copies noise over every channel's registers. */
static GBytes *aica_dma(void)
{
    DsfProgram *program = load_aica();
    dsf_poke(program, AICA_DMA_REGISTER, 0);
    return hammer_aica(program, AICA_DMA_CONTROL, AICA_DEXE | 4 * CHANNEL_WORDS * CHANNELS);
}

void storms_write_sega(const char *folder)
{
    test_write_file(folder, "dsp.ssf", hammer_scsp(load_scsp(), SCSP_MPRO, 1));
    test_write_file(folder, "dma.ssf", scsp_dma());
    test_write_file(folder, "interrupts.ssf", scsp_interrupts());
    test_write_file(folder, "dsp.dsf", hammer_aica(load_aica(), AICA_MPRO, 1));
    test_write_file(folder, "dma.dsf", aica_dma());
}
