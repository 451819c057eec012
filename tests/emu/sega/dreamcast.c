/* The Dreamcast's sound board: its bus, the FIQ, and the skipping of polling loops. */
#include "emu/sega/dreamcast.h"
#include "emu/sound/yamaha/aica-registers.h"
#include "tests/emu/sega/dreamcast-program.h"
#include "tests/emu/sega/run.h"

enum { RESULT = 0x800 };
#define INTERRUPT_REGISTER(name) (AICA_INTERRUPTS + 4 * (name))
#define WAIT_FOREVER_OPCODE 0xEAFFFFFE

static Run run(const DsfProgram *program, gsize frames, bool skips_polling)
{
    return run_file(dsf_file(program, NULL), frames, skips_polling);
}

static guint32 word_at(const Run *result, guint32 address)
{
    return load_le32(result->board->chip->ram.bytes + address);
}

/* R0 stays zero in these programs. */
static void test_bus(void)
{
    g_autofree DsfProgram *program = dsf_program_new();
    dsf_poke(program, 4 * CHANNEL_LSA, 0x1234);
    DSF_EMIT(program, 0xE3E01054,    /* mvn r1, #0x54 */
             0xE5C81001, 0xE5C81002, /* strb r1, [r8, #1]; strb r1, [r8, #2] */
             0xE5982000, 0xE5802800, /* ldr r2, [r8]; str r2, RESULT */
             0xE5D82001, 0xE5802804, /* ldrb r2, [r8, #1]; str r2, RESULT + 4 */
             0xE3A03502, 0xE5031004, /* mov r3, #0x800000; str r1, [r3, #-4] */
             0xE3A03401, 0xE5831808, /* mov r3, #0x1000000; str r1, [r3, #RESULT + 8] */
             WAIT_FOREVER_OPCODE);
    g_auto(Run) result = run(program, 10, true);
    g_assert_cmphex(word_at(&result, RESULT), ==, 0xAB34);
    g_assert_cmphex(word_at(&result, RESULT + 4), ==, 0xAB);
    g_assert_cmphex(word_at(&result, RESULT + 8), ==, 0);
    g_assert_cmphex(word_at(&result, DREAMCAST_RAM_SIZE - 4), ==, 0xFFFFFFAB);
    g_assert_cmphex(word_at(&result, (2 << 20) - 4), ==, 0);
}

/* Timer A as Sega's Manatee driver has it: level 2, and a reload that must give 44 samples. */
static void emit_tick_setup(DsfProgram *program)
{
    dsf_poke(program, INTERRUPT_REGISTER(REG_TIMA), 0xD4);
    dsf_poke(program, INTERRUPT_REGISTER(REG_SCILV1), INTERRUPT_TIMER_A);
    dsf_poke(program, INTERRUPT_REGISTER(REG_SCIEB), INTERRUPT_TIMER_A);
    DSF_EMIT(program, 0xE321F013); /* msr cpsr_c, #0x13 */
}

static void emit_tick_handler(DsfProgram *program, bool ends_interrupt)
{
    dsf_vector_here(program, DSF_FIQ_VECTOR);
    dsf_poke(program, INTERRUPT_REGISTER(REG_TIMA), 0xD4);
    dsf_poke(program, INTERRUPT_REGISTER(REG_SCIRE), INTERRUPT_TIMER_A);
    dsf_point(program, AICA_FIQ_LEVEL);
    DSF_EMIT(program, 0xE5989000, 0xE5809804, /* ldr r9, [r8]; str r9, RESULT + 4 */
             0xE28AA001, 0xE580A800);         /* add r10, r10, #1; str r10, RESULT */
    if (ends_interrupt)
        dsf_poke(program, AICA_FIQ_END, AICA_M0);
    DSF_EMIT(program, 0xE25EF004); /* subs pc, lr, #4 */
}

static void test_fiq(void)
{
    enum { FRAMES = 100 * YAMAHA_BLOCK };
    for (int ends_interrupt = 0; ends_interrupt <= 1; ends_interrupt++) {
        g_autofree DsfProgram *program = dsf_program_new();
        emit_tick_setup(program);
        DSF_EMIT(program, WAIT_FOREVER_OPCODE);
        emit_tick_handler(program, ends_interrupt);
        g_auto(Run) result = run(program, FRAMES, true);
        g_assert_cmpuint(word_at(&result, RESULT + 4), ==, 2);
        if (ends_interrupt)
            g_assert_cmpuint(word_at(&result, RESULT), ==, FRAMES / 44);
        else
            g_assert_cmpuint(word_at(&result, RESULT), >, FRAMES);
    }
}

/* The loop waits for the tick count to change, and then makes it the pitch. */
static void test_polling(gconstpointer reads_monitor)
{
    enum { FRAMES = 20000 };
    g_autofree DsfProgram *program = dsf_program_new();
    dsf_start_tone(program);
    emit_tick_setup(program);
    guint32 again = program->at;
    dsf_point(program, reads_monitor ? AICA_MONITOR_ADDRESS : INTERRUPT_REGISTER(REG_SCIPD));
    DSF_EMIT(program, 0xE5983000,     /* ldr r3, [r8] */
             0xE5901800, 0xE1510002); /* ldr r1, RESULT; cmp r1, r2 */
    dsf_branch(program, IF_EQUAL, again);
    dsf_point(program, 4 * CHANNEL_PITCH);
    DSF_EMIT(program, 0xE1A02001, 0xE5882000); /* mov r2, r1; str r2, [r8] */
    dsf_branch(program, ALWAYS, again);
    emit_tick_handler(program, true);

    g_auto(Run) plain = run(program, FRAMES, false);
    g_auto(Run) fast = run(program, FRAMES, true);
    g_assert_cmpmem(fast.samples, 4 * FRAMES, plain.samples, 4 * FRAMES);
    g_assert_cmpint(*fast.board->cycles, ==, *plain.board->cycles);
    if (reads_monitor)
        g_assert_cmpint(fast.board->skipped, ==, 0);
    else
        g_assert_cmpint(fast.board->skipped, >, *fast.board->cycles / 2);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/dreamcast/bus", test_bus);
    g_test_add_func("/dreamcast/fiq", test_fiq);
    g_test_add_data_func("/dreamcast/polling/flag", GINT_TO_POINTER(FALSE), test_polling);
    g_test_add_data_func("/dreamcast/polling/monitor", GINT_TO_POINTER(TRUE), test_polling);
    return g_test_run();
}
