#include "tests/emu/c64/tunes.h"
#include "tests/hostile/hostile.h"

enum { SIDS = 3, SID_SPACING = 0x100 };

#define APPEND(code, ...)                                                                          \
    g_byte_array_append(code, (const guint8[]){__VA_ARGS__}, sizeof((const guint8[]){__VA_ARGS__}))

/* Nine filtered voices whose waveform must be stepped cycle by cycle, with the fastest envelopes.
 */
static GByteArray *load_sids(void)
{
    GByteArray *code = g_byte_array_new();
    for (guint sid = C64_SID; sid < C64_SID + SIDS * SID_SPACING; sid += SID_SPACING) {
        APPEND(code, POKE(sid + SID_RESONANCE_ROUTING, 0xF7), POKE(sid + SID_MODE_VOLUME, 0x7F));
        for (guint voice = sid; voice < sid + SID_CUTOFF_LOW; voice += SID_VOICE_REGISTERS)
            APPEND(code, POKE(voice + SID_SUSTAIN_RELEASE, 0xF0),
                   POKE(voice + SID_CONTROL, SID_NOISE | SID_PULSE | SID_TEST | SID_GATE),
                   POKE(voice + SID_CONTROL, SID_NOISE | SID_PULSE | SID_SYNC | SID_GATE));
    }
    return code;
}

static GBytes *finish(GByteArray *owned)
{
    g_autoptr(GByteArray) code = owned;
    const TestTune tune = {.rsid = TRUE, .version = 4, .extra_sids = {0x50, 0x60}};
    return test_tune(tune, code->data, code->len);
}

/* Counts through the volume and mode of all three. */
static GBytes *writes(void)
{
    GByteArray *code = load_sids();
    guint loop = TUNE_LOAD + code->len;
    APPEND(code, DEX, TXA);
    for (guint sid = C64_SID; sid < C64_SID + SIDS * SID_SPACING; sid += SID_SPACING)
        APPEND(code, STA(sid + SID_MODE_VOLUME), STA(sid + SID_RESONANCE_ROUTING));
    APPEND(code, JMP(loop));
    return finish(code);
}

/* All four timers run out every other cycle. */
static GBytes *interrupts(void)
{
    enum { TIMER_A = 4, TIMER_B = 6, MASK = 13, CONTROL_A, CONTROL_B, LOAD_AND_START = 0x11 };
    GByteArray *code = load_sids();
    APPEND(code, SEI);
    for (guint cia = C64_CIA_1; cia <= C64_CIA_2; cia += C64_CIA_2 - C64_CIA_1)
        APPEND(code, POKE(cia + TIMER_A, 1), STA(cia + TIMER_B), POKE(cia + TIMER_A + 1, 0),
               STA(cia + TIMER_B + 1), POKE(cia + CONTROL_A, LOAD_AND_START), STA(cia + CONTROL_B),
               POKE(cia + MASK, 0xFF));
    APPEND(code, CLI, RTS);
    return finish(code);
}

void storms_write_c64(const char *folder)
{
    test_write_file(folder, "writes.sid", writes());
    test_write_file(folder, "interrupts.sid", interrupts());
}
