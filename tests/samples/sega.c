/* An SSF and a DSF: a square wave whose pitch rises at each interrupt of timer A, and wraps. */
#include "emu/sound/yamaha/aica-registers.h"
#include "emu/sound/yamaha/interrupts.h"
#include "emu/sound/yamaha/scsp-registers.h"
#include "tests/emu/sega/dreamcast-program.h"
#include "tests/emu/sega/saturn-program.h"
#include "tests/samples/samples.h"

enum { EVERY_4096_SAMPLES = 0x0400 };

GBytes *sample_ssf(const char *tags)
{
    enum { LEVEL_1_VECTOR = 25 };
    g_autofree SsfProgram *program = ssf_program_new();
    ssf_start_tone(program);
    ssf_poke(program, SCSP_INTERRUPTS + 2 * REG_TIMA, EVERY_4096_SAMPLES);
    ssf_poke(program, SCSP_INTERRUPTS + 2 * REG_SCILV0, INTERRUPT_TIMER_A);
    ssf_poke(program, SCSP_INTERRUPTS + 2 * REG_SCIEB, INTERRUPT_TIMER_A);
    SSF_EMIT(program, 0x4E72, 0x2000, 0x60FA); /* stop #$2000; bra back to it */

    ssf_vector_here(program, LEVEL_1_VECTOR);
    ssf_poke(program, SCSP_INTERRUPTS + 2 * REG_SCIRE, INTERRUPT_TIMER_A);
    SSF_EMIT(program, 0x0640, 0x0050,        /* addi.w #$50,d0 */
             0x0240, 0x03FF,                 /* andi.w #$3FF,d0 */
             0x33C0, 0x0010, 2 * SLOT_PITCH, /* move.w d0,pitch */
             0x4E73);                        /* rte */
    return ssf_file(program, tags);
}

GBytes *sample_dsf(const char *tags)
{
    g_autofree DsfProgram *program = dsf_program_new();
    dsf_start_tone(program);
    dsf_poke(program, AICA_INTERRUPTS + 4 * REG_TIMA, EVERY_4096_SAMPLES);
    dsf_poke(program, AICA_INTERRUPTS + 4 * REG_SCIEB, INTERRUPT_TIMER_A);
    DSF_EMIT(program, 0xE321F013, 0xEAFFFFFE); /* enable the FIQ; b . */

    dsf_vector_here(program, DSF_FIQ_VECTOR);
    dsf_poke(program, AICA_INTERRUPTS + 4 * REG_SCIRE, INTERRUPT_TIMER_A);
    dsf_poke(program, AICA_FIQ_END, AICA_M0);
    dsf_point(program, 4 * CHANNEL_PITCH);
    DSF_EMIT(program, 0xE28AA050, /* add r10, r10, #0x50 */
             0xE3CAAB01,          /* bic r10, r10, #0x400 */
             0xE588A000,          /* str r10, [r8] */
             0xE25EF004);         /* subs pc, lr, #4 */
    return dsf_file(program, tags);
}
