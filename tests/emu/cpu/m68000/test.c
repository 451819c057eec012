/* The 68000: what takes more than one instruction, which the public vectors do not cover, and a
 * small program for each group of instructions. */
#include "emu/bits.h"
#include "emu/cpu/m68000/m68000.h"

#include <glib.h>

enum { RAM_SIZE = 0x10000, STACK = 0x800, START = 0x1000, HANDLERS = 0x4000, DATA = 0x2000 };
enum { NOP = 0x4E71, STOP = 0x4E72, RTE = 0x4E73, MOVE_TO_SR = 0x46FC, SR_CCR = 0x1F };

typedef struct {
    M68000 cpu;
    M68000Decoded decoded;
    uint8_t ram[RAM_SIZE];
} Bench;

/* Each vector leads to a STOP of its own. */
static uint32_t handler_of(unsigned vector)
{
    return HANDLERS + 4 * vector;
}

static Bench *bench_new(const uint16_t *code, size_t count)
{
    Bench *bench = g_new0(Bench, 1);
    store_be32(bench->ram, STACK);
    store_be32(bench->ram + 4, START);
    for (unsigned vector = 2; vector < 48; vector++) {
        store_be32(bench->ram + 4 * vector, handler_of(vector));
        store_be32(bench->ram + handler_of(vector), STOP << 16 | 0x2700);
    }
    for (size_t i = 0; i < count; i++)
        store_be16(bench->ram + START + 2 * i, code[i]);
    m68000_init(&bench->cpu, &(RamBus){.ram = bench->ram, .ram_size = RAM_SIZE}, &bench->decoded);
    return bench;
}
#define BENCH(...) bench_new((uint16_t[]){__VA_ARGS__}, G_N_ELEMENTS(((uint16_t[]){__VA_ARGS__})))

static void step(Bench *bench, unsigned count)
{
    while (count--)
        m68000_run(&bench->cpu, bench->cpu.cycles + 1);
}

/* Runs on, and asserts which exception is taken and where its frame returns to. */
static void assert_exception(Bench *bench, unsigned vector, uint32_t pc)
{
    m68000_run(&bench->cpu, bench->cpu.cycles + 1000);
    g_assert_cmphex(bench->cpu.reg.pc, ==, handler_of(vector) + 4);
    g_assert_cmphex(load_be32(bench->ram + STACK - 4), ==, pc);
}

static void test_instructions(void)
{
    static const struct {
        uint16_t code[2];
        uint32_t d0, d1, result;
        unsigned ccr, cycles;
    } cases[] = {
        {{0xD001}, 0x1234567F, 1, 0x12345680, 0x0A, 4},       /* add.b d1,d0 */
        {{0x9081}, 0, 1, 0xFFFFFFFF, 0x19, 8},                /* sub.l d1,d0 */
        {{0xC101}, 0x58, 0x47, 0x05, 0x11, 6},                /* abcd d1,d0 */
        {{0x8101}, 0x20, 0x01, 0x19, 0x00, 6},                /* sbcd d1,d0 */
        {{0xC1C1}, 0xFFFE, 3, 0xFFFFFFFA, 0x08, 42},          /* muls d1,d0 */
        {{0x80C1}, 0x10000, 1, 0x10000, 0x0A, 10},            /* divu d1,d0, overflowing */
        {{0x81C1}, (uint32_t)-7, 2, 0xFFFFFFFD, 0x08, 154},   /* divs d1,d0 */
        {{0x81C1}, 0x80000000, 0xFFFF, 0x80000000, 0x0A, 18}, /* divs d1,d0, overflowing */
        {{0xE360}, 0x4001, 2, 0x0004, 0x13, 10},              /* asl.w d1,d0 */
        {{0xE2B0}, 1, 2, 0x80000000, 0x08, 12},               /* roxr.l d1,d0 */
        {{0x03C0}, 0, 49, 0x00020000, 0x04, 8},               /* bset d1,d0 */
        {{0x303B, 0x10FC}, 0, 2, 0x303B, 0x00, 14},           /* move.w -4(pc,d1.w),d0 */
        {{0x51C8, 0x0010}, 0x10000, 0, 0x1FFFF, 0x00, 14},    /* dbf d0, running out */
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree Bench *bench = bench_new(cases[i].code, 2);
        bench->cpu.reg.r[0] = cases[i].d0;
        bench->cpu.reg.r[1] = cases[i].d1;
        step(bench, 1);
        g_assert_cmphex(bench->cpu.reg.r[0], ==, cases[i].result);
        g_assert_cmphex(m68000_sr(&bench->cpu) & SR_CCR, ==, cases[i].ccr);
        g_assert_cmpint(bench->cpu.cycles, ==, cases[i].cycles);
    }
}

static void test_traps(void)
{
    static const struct {
        uint16_t code[3];
        unsigned vector, offset;
    } cases[] = {
        {{0x4AFC}, 4, 0},                  /* illegal */
        {{0x1008}, 4, 0},                  /* move.b a0,d0 does not exist */
        {{0x4E7A}, 4, 0},                  /* nor does the 68010's movec */
        {{0x80FC, 0}, 5, 4},               /* divu #0,d0 */
        {{0x41BC, 0xFFFF}, 6, 4},          /* chk #-1,d0 */
        {{0x44FC, 2, 0x4E76}, 7, 6},       /* trapv */
        {{MOVE_TO_SR, 0, RTE}, 8, 4},      /* in user state */
        {{MOVE_TO_SR, 0xA700, NOP}, 9, 6}, /* traced */
        {{0xA000}, 10, 0},
        {{0xF000}, 11, 0},
        {{0x4E45}, 37, 2},          /* trap #5 */
        {{0x3038, DATA + 1}, 3, 4}, /* a word at an odd address */
    };
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree Bench *bench = bench_new(cases[i].code, 3);
        assert_exception(bench, cases[i].vector, START + cases[i].offset);
    }
}

static void test_interrupts(void)
{
    g_autofree Bench *bench = BENCH(MOVE_TO_SR, 0x2300, NOP, MOVE_TO_SR, 0x0200, NOP);
    bench->cpu.reg.other_sp = DATA;
    m68000_set_interrupt(&bench->cpu, 3);
    step(bench, 3);
    int64_t before = bench->cpu.cycles;
    step(bench, 1);
    g_assert_cmpint(bench->cpu.cycles - before, ==, 44);
    g_assert_cmphex(m68000_sr(&bench->cpu), ==, 0x2300);
    g_assert_cmphex(load_be16(bench->ram + STACK - 6), ==, 0x0200);
    g_assert_cmphex(bench->cpu.reg.other_sp, ==, DATA);
    assert_exception(bench, 24 + 3, START + 10);
}

static void test_level_7_wakes_once(void)
{
    g_autofree Bench *bench = BENCH(STOP, 0x2700);
    m68000_set_interrupt(&bench->cpu, 6);
    m68000_run(&bench->cpu, 5000);
    g_assert_true(bench->cpu.stopped);
    g_assert_cmpint(bench->cpu.cycles, ==, 5000);
    m68000_set_interrupt(&bench->cpu, 7);
    assert_exception(bench, 24 + 7, START + 4);
    g_assert_cmphex(bench->cpu.reg.r[M68000_SP], ==, STACK - 6);
}

static void test_double_fault(void)
{
    g_autofree Bench *bench = BENCH(0x3038, DATA + 1);
    store_be32(bench->ram + 4 * 3, 1);
    m68000_run(&bench->cpu, 1000);
    g_assert_true(bench->cpu.halted);
    g_assert_cmpint(bench->cpu.cycles, ==, 1000);
}

static uint32_t read_nothing(void *context, uint32_t address, unsigned size)
{
    (void)context, (void)address, (void)size;
    return 0;
}

static void write_nothing(void *context, uint32_t address, unsigned size, uint32_t value)
{
    (void)context, (void)address, (void)size, (void)value;
}

/* The manual's addressing categories allow 45,815 opcodes, leaving out ILLEGAL itself. */
static void test_opcode_count(void)
{
    g_autofree Bench *bench = BENCH(NOP);
    RamBus bus = {bench->ram, RAM_SIZE, NULL, read_nothing, write_nothing};
    uint8_t vectors[4 * 48];
    memcpy(vectors, bench->ram, sizeof vectors);
    unsigned legal = 0;
    for (unsigned opcode = 0; opcode <= UINT16_MAX; opcode++) {
        memcpy(bench->ram, vectors, sizeof vectors);
        store_be64(bench->ram + START, (uint64_t)opcode << 48);
        m68000_init(&bench->cpu, &bus, &bench->decoded);
        step(bench, 1);
        uint32_t pc = bench->cpu.reg.pc;
        legal += pc != handler_of(4) && pc != handler_of(10) && pc != handler_of(11);
    }
    g_assert_cmpuint(legal, ==, 45815);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/m68000/instructions", test_instructions);
    g_test_add_func("/m68000/traps", test_traps);
    g_test_add_func("/m68000/interrupts", test_interrupts);
    g_test_add_func("/m68000/level-7-wakes-once", test_level_7_wakes_once);
    g_test_add_func("/m68000/double-fault", test_double_fault);
    g_test_add_func("/m68000/opcode-count", test_opcode_count);
    return g_test_run();
}
