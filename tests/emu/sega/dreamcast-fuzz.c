/* Runs the input as AICA register writes with waits between them, and then as ARM code. The whole
 * input is also in RAM, as waves and as the source of DMA. */
#include "emu/bits.h"
#include "tests/emu/sega/dreamcast-program.h"
#include "tests/fuzz/fuzz.h"

enum { RECORD = 4, MOST_RECORDS = 500, DATA = 0x5000, FRAMES = 1500 };

static guint register_of(guint head)
{
    switch (head >> 14) {
    case 0: return head & 0x3FFC;
    case 1: return 0x3000 + (head & 0x1FFC); /* the DSP */
    case 2: return 0x2800 + (head & 0xFC);   /* the common registers */
    default: return head & 0xFC;             /* two channels, so that writes build on one another */
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    if (size < 1)
        return 0;
    g_autofree DsfProgram *program = dsf_program_new();
    memcpy(program->ram + DATA, data + 1, MIN(size - 1, (size_t)(DSF_IMAGE_SIZE - DATA)));
    dsf_start_tone(program);

    gsize records = MIN(MIN((gsize)data[0] * 2, MOST_RECORDS), (size - 1) / RECORD);
    const uint8_t *record = data + 1;
    for (gsize i = 0; i < records; i++, record += RECORD) {
        guint head = load_be16(record);
        dsf_poke(program, register_of(head), load_be16(record + 2));
        if (head % 4 == 3) /* mov r0, #16n; subs r0, r0, #1; bpl back to it */
            DSF_EMIT(program, 0xE3A00E00 | record[3], 0xE2500001, 0x5AFFFFFD);
    }
    for (guint32 vector = 4; vector <= DSF_FIQ_VECTOR; vector += 4)
        dsf_vector_here(program, vector);
    dsf_branch(program, ALWAYS, DATA + records * RECORD);

    fuzz_play("fuzz.dsf", dsf_file(program, NULL), FRAMES);
    return 0;
}
