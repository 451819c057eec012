/* Runs the input as SCSP register writes with waits between them, and then as 68000 code. The whole
 * input is also in RAM, as waves and as the source of DMA. */
#include "emu/bits.h"
#include "tests/emu/sega/saturn-program.h"
#include "tests/fuzz/fuzz.h"

enum { RECORD = 4, MOST_RECORDS = 1000, DATA = 0x5000, VECTORS = 64, FRAMES = 1500 };

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 1)
        return 0;
    g_autofree SsfProgram *program = ssf_program_new();
    memcpy(program->ram + DATA, data + 1, MIN(size - 1, (size_t)(SSF_IMAGE_SIZE - DATA)));
    ssf_start_tone(program);
    SSF_EMIT(program, 0x4BF9, 0x0010, 0x0000, 0x49ED, 0x0400); /* A5 and A4 point at the SCSP */

    gsize records = MIN(MIN((gsize)data[0] * 4, MOST_RECORDS), (size - 1) / RECORD);
    const uint8_t *record = data + 1;
    for (gsize i = 0; i < records; i++, record += RECORD) {
        /* Half of the writes go to four slots, so that they build on one another. */
        guint head = load_be16(record), reg = head & (head & 0x8000 ? 0x7E : 0xFFE);
        ssf_poke(program, reg, load_be16(record + 2));
        if ((head & 0x7000) == 0x7000)
            SSF_EMIT(program, 0x303C, 4 * record[3], 0x51C8, 0xFFFE); /* move.w #n,d0; dbf d0,. */
    }
    guint32 code = DATA + records * RECORD;
    SSF_EMIT(program, 0x4EF8, code); /* jmp */

    /* An exception goes back to the start of the code, with a sound stack. */
    for (guint vector = 2; vector < VECTORS; vector++)
        ssf_vector_here(program, vector);
    SSF_EMIT(program, 0x4FF8, SSF_STACK, 0x4EF8, code);

    fuzz_play("fuzz.ssf", ssf_file(program, NULL), FRAMES);
    return 0;
}
