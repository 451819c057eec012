/* The Saturn's sound board: its bus, its interrupts, and the skipping of polling loops. */
#include "emu/sega/saturn.h"
#include "emu/sound/yamaha/scsp-registers.h"
#include "tests/emu/sega/run.h"
#include "tests/emu/sega/saturn-program.h"

enum { RESULT = 0x800, AUTOVECTORS = 24 };
#define INTERRUPT_REGISTER(name) (SCSP_INTERRUPTS + 2 * (name))

static Run run(const SsfProgram *program, gsize frames, bool skips_polling)
{
    return run_file(ssf_file(program, NULL), frames, skips_polling);
}

static guint word_at(const Run *result, guint32 address)
{
    return load_be16(result->board->chip->ram.bytes + address);
}

static void test_bus(void)
{
    g_autofree SsfProgram *program = ssf_program_new();
    SSF_EMIT(program, 0x4BF9, 0x0010, 0x0000,        /* lea $100000,a5 */
             0x2B7C, 0x1234, 0x5678, 2 * SLOT_LSA,   /* move.l #$12345678,LSA(a5) */
             0x1B7C, 0x00AB, 2 * SLOT_LSA + 1,       /* move.b #$AB,LSA+1(a5) */
             0x1B7C, 0x00CD, 2 * SLOT_LEA,           /* move.b #$CD,LEA(a5) */
             0x21ED, 2 * SLOT_LSA, RESULT,           /* move.l LSA(a5),RESULT */
             0x11ED, SCSP_MIDI_IN, RESULT + 5,       /* move.b MIDI(a5),RESULT+5 */
             0x33FC, 0xFFFF, 0x0008, RESULT + 6,     /* a write just past RAM... */
             0x31F9, 0x0008, RESULT + 6, RESULT + 8, /* ...and a read */
             0x60FE);
    g_auto(Run) result = run(program, 10, true);
    g_assert_cmphex(word_at(&result, RESULT), ==, 0x12AB);
    g_assert_cmphex(word_at(&result, RESULT + 2), ==, 0xCD78);
    g_assert_cmphex(word_at(&result, RESULT + 4), ==, (SCSP_MOEMP | SCSP_MIEMP) >> 8);
    g_assert_cmphex(word_at(&result, RESULT + 6), ==, 0);
    g_assert_cmphex(word_at(&result, RESULT + 8), ==, 0);
}

/* The reload that Sega's drivers use must give 88 samples, not 87. */
static void emit_tick_handler(SsfProgram *program)
{
    ssf_vector_here(program, AUTOVECTORS + 2);
    ssf_poke(program, INTERRUPT_REGISTER(REG_TIMB), 0x01D4);
    ssf_poke(program, INTERRUPT_REGISTER(REG_SCIRE), INTERRUPT_TIMER_A << 1);
    SSF_EMIT(program, 0x5278, RESULT, 0x4E73); /* addq.w #1,RESULT; rte */
}

static void emit_tick_setup(SsfProgram *program)
{
    ssf_poke(program, INTERRUPT_REGISTER(REG_TIMB), 0x01D4);
    ssf_poke(program, INTERRUPT_REGISTER(REG_SCILV1), INTERRUPT_TIMER_A << 1);
    ssf_poke(program, INTERRUPT_REGISTER(REG_SCIEB), INTERRUPT_TIMER_A << 1);
    SSF_EMIT(program, 0x46FC, 0x2100); /* move #$2100,sr */
}

static void test_tempo(void)
{
    g_autofree SsfProgram *program = ssf_program_new();
    emit_tick_setup(program);
    SSF_EMIT(program, 0x60FE);
    emit_tick_handler(program);
    g_auto(Run) result = run(program, 350 * YAMAHA_BLOCK, true);
    g_assert_cmpuint(word_at(&result, RESULT), ==, 350 * YAMAHA_BLOCK / 88);
}

typedef struct {
    const char *name;
    bool skippable;
    guint16 body[12];
} Loop;

enum { COUNTER = RESULT + 2, OTHER = RESULT + 4, CODE = 0x2000 };
static const Loop loops[] = {
    {"empty", true, {0x4E71}},
    {"counter", true, {0x5478, COUNTER}},
    {"falling-byte-counter", true, {0x5338, COUNTER}},
    {"calls", true, {0x6104, 0x6102, 0x6002, 0x4E75}},
    /* addq.b #3,COUNTER; bcc.s over; not.w OTHER */
    {"counter-with-carry", true, {0x5638, COUNTER, 0x6404, 0x4678, OTHER}},
    /* addq.w #1,COUNTER; cmpi.w #999,COUNTER; bne.s over; not.w OTHER */
    {"counter-that-is-read", false, {0x5278, COUNTER, 0x0C78, 999, COUNTER, 0x6604, 0x4678, OTHER}},
    /* addq.w #1 to the immediate of cmpi.w #0,d7; bpl.s over; not.w OTHER */
    {"counter-in-code", false, {0x5278, CODE + 6, 0x0C47, 0x0000, 0x6A04, 0x4678, OTHER}},
    {"long-counter", false, {0x52B8, COUNTER}},
    /* move.w monitor,OTHER */
    {"monitor", false, {0x31F9, 0x0010, SCSP_MONITOR, OTHER}},
};

/* A driver in Sega's style: it polls timer A in a loop, and takes interrupts from timer B. */
static void test_polling(gconstpointer data)
{
    enum { FRAMES = 30000 };
    const Loop *loop = data;
    g_autofree SsfProgram *program = ssf_program_new();
    ssf_start_tone(program);
    emit_tick_setup(program);
    ssf_branch(program, BRA, CODE);
    emit_tick_handler(program);

    gsize length = G_N_ELEMENTS(loop->body);
    while (!loop->body[length - 1])
        length--;
    program->at = CODE;
    ssf_words(program, loop->body, length);
    SSF_EMIT(program, 0x0839, 6, 0x0010, INTERRUPT_REGISTER(REG_SCIPD) + 1); /* btst #6,SCIPD */
    ssf_branch(program, BEQ, CODE);
    ssf_poke(program, INTERRUPT_REGISTER(REG_TIMA), 0x4E);
    ssf_poke(program, INTERRUPT_REGISTER(REG_SCIRE), INTERRUPT_TIMER_A);
    SSF_EMIT(program, 0x3038, COUNTER, 0xD078, OTHER, /* d0 = COUNTER + OTHER */
             0x0240, 0x03FF, 0x33C0, 0x0010, 2 * SLOT_PITCH);
    ssf_branch(program, BRA, CODE);

    g_auto(Run) plain = run(program, FRAMES, false);
    g_auto(Run) fast = run(program, FRAMES, true);
    g_assert_cmpmem(fast.samples, 4 * FRAMES, plain.samples, 4 * FRAMES);
    g_assert_cmpmem(fast.board->chip->ram.bytes, SSF_IMAGE_SIZE, plain.board->chip->ram.bytes,
                    SSF_IMAGE_SIZE);
    g_assert_cmpint(*fast.board->cycles, ==, *plain.board->cycles);
    if (loop->skippable)
        g_assert_cmpint(fast.board->skipped, >, *fast.board->cycles / 3);
    else
        g_assert_cmpint(fast.board->skipped, ==, 0);
}

static void test_halt(void)
{
    g_autofree SsfProgram *program = ssf_program_new();
    SSF_EMIT(program, 0x4FF8, 0x0101, 0x4E75); /* lea $101,sp; rts */
    g_autoptr(Song) song = test_load("test.ssf", ssf_file(program, NULL));
    Machine *machine = test_boot(song, 0);
    machine->ops->skip(machine, 1);
    g_assert_nonnull(strstr(machine->failure, "halting"));
    machine_destroy(machine);
}

/* The CPU waits for DMA, so that starting transfers in a loop is no more work than other loops. */
static void test_dma_takes_time(void)
{
    g_autofree SsfProgram *program = ssf_program_new();
    ssf_poke(program, SCSP_DMA_MEMORY, 0x4000);
    guint32 again = program->at;
    ssf_poke(program, SCSP_DMA_CONTROL, SCSP_DEXE | SCSP_DDIR | 0x400);
    SSF_EMIT(program, 0x5278, RESULT);
    ssf_branch(program, BRA, again);
    g_auto(Run) result = run(program, YAMAHA_BLOCK, true);
    g_assert_cmpuint(word_at(&result, RESULT), ==, YAMAHA_BLOCK * 256 / (0x200 * 4 + 46));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/saturn/bus", test_bus);
    g_test_add_func("/saturn/tempo", test_tempo);
    g_test_add_func("/saturn/halt", test_halt);
    g_test_add_func("/saturn/dma-takes-time", test_dma_takes_time);
    for (gsize i = 0; i < G_N_ELEMENTS(loops); i++) {
        g_autofree char *path = g_strconcat("/saturn/polling/", loops[i].name, NULL);
        g_test_add_data_func(path, &loops[i], test_polling);
    }
    return g_test_run();
}
