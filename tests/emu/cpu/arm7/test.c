/* The ARM7: what sets it apart from later ARMs, its exceptions, and its two interpreters. */
#include "emu/cpu/arm7/core.h"

#include <glib.h>

enum { RAM_SIZE = 0x10000, START = 0x100, DATA = 0x8000 };
enum { SUPERVISOR = ARM7_MODE_SUPERVISOR | ARM7_IRQ_DISABLE | ARM7_FIQ_DISABLE };

typedef struct {
    Arm7 cpu;
    Arm7Decoded decoded;
    uint8_t ram[RAM_SIZE + WORD];
} Bench;

/* RAM repeats throughout the address space. */
static uint32_t read_mirror(void *context, uint32_t address, unsigned size)
{
    return ram_load(((Bench *)context)->ram, address % RAM_SIZE, size);
}

static void write_mirror(void *context, uint32_t address, unsigned size, uint32_t value)
{
    ram_store(((Bench *)context)->ram, address % RAM_SIZE, size, value);
}

/* R1 points at DATA. */
static Bench *bench_new(const uint32_t *code, size_t count)
{
    Bench *bench = g_new0(Bench, 1);
    RamBus bus = {bench->ram, RAM_SIZE, bench, read_mirror, write_mirror};
    arm7_init(&bench->cpu, &bus, &bench->decoded);
    for (size_t i = 0; i < count; i++)
        store_le32(bench->ram + START + WORD * i, code[i]);
    bench->cpu.reg.pc = START;
    bench->cpu.reg.r[1] = DATA;
    return bench;
}
#define BENCH(...) bench_new((uint32_t[]){__VA_ARGS__}, G_N_ELEMENTS(((uint32_t[]){__VA_ARGS__})))

static const uint32_t *step(Bench *bench, unsigned count)
{
    arm7_run(&bench->cpu, bench->cpu.cycles + count);
    return bench->cpu.reg.r;
}

static void test_unaligned_words(void)
{
    /* ldr r0, [r1, #1]; ldr r2, [r1, #3]; str r0, [r1, #6] */
    g_autofree Bench *bench = BENCH(0xE5910001, 0xE5912003, 0xE5810006);
    store_le32(bench->ram + DATA, 0x44332211);
    const uint32_t *r = step(bench, 3);
    g_assert_cmphex(r[0], ==, 0x11443322);
    g_assert_cmphex(r[2], ==, 0x33221144);
    g_assert_cmphex(load_le32(bench->ram + DATA + 4), ==, 0x11443322);
}

static void test_reading_the_pc(void)
{
    /* mov r0, pc; mov r2, pc, lsl r3; str pc, [r1]; stmib r1, {pc} */
    g_autofree Bench *bench = BENCH(0xE1A0000F, 0xE1A0231F, 0xE581F000, 0xE9818000);
    const uint32_t *r = step(bench, 4);
    g_assert_cmphex(r[0], ==, START + 8);
    g_assert_cmphex(r[2], ==, START + 4 + 12);
    g_assert_cmphex(load_le32(bench->ram + DATA), ==, START + 8 + 12);
    g_assert_cmphex(load_le32(bench->ram + DATA + 4), ==, START + 12 + 12);
}

static void test_base_in_list(void)
{
    /* stmia r1!, {r1, r2}; stmia r1!, {r0, r1}; ldmdb r1!, {r0, r1} */
    g_autofree Bench *bench = BENCH(0xE8A10006, 0xE8A10003, 0xE9310003);
    g_assert_cmphex(step(bench, 3)[1], ==, DATA + 16);
    g_assert_cmphex(load_le32(bench->ram + DATA), ==, DATA);
    g_assert_cmphex(load_le32(bench->ram + DATA + 12), ==, DATA + 16);
}

static void test_traps(void)
{
    /* swi; ldrh; umull; bx; mrc; the undefined instruction */
    static const uint32_t opcodes[] = {0xEF000000, 0xE1D100B0, 0xE0810392,
                                       0xE12FFF10, 0xEE100F10, 0xE6000010};
    for (size_t i = 0; i < G_N_ELEMENTS(opcodes); i++) {
        g_autofree Bench *bench = bench_new(&opcodes[i], 1);
        uint32_t vector = i == 0 ? 0x08 : 0x04, cpsr = 0xA0000000 | ARM7_MODE_USER;
        store_le32(bench->ram + vector, 0xE1B0F00E); /* movs pc, lr */
        arm7_set_cpsr(&bench->cpu, cpsr);
        step(bench, 1);
        g_assert_cmphex(bench->cpu.reg.pc, ==, vector);
        g_assert_cmphex(bench->cpu.reg.control, ==,
                        ARM7_IRQ_DISABLE | (i == 0 ? ARM7_MODE_SUPERVISOR : ARM7_MODE_UNDEFINED));
        g_assert_cmphex(step(bench, 1)[ARM7_LR], ==, 0);
        g_assert_cmphex(bench->cpu.reg.pc, ==, START + 4);
        g_assert_cmphex(arm7_cpsr(&bench->cpu), ==, cpsr);
    }
}

static void test_fiq(void)
{
    /* mov r8, #5; msr cpsr_c, #0x13 */
    g_autofree Bench *bench = BENCH(0xE3A08005, 0xE321F013);
    /* mov r8, #9; mrs r0, spsr; sub lr, lr, #4; str lr, [r1]; ldmia r1, {pc}^ */
    static const uint32_t handler[] = {0xE3A08009, 0xE14F0000, 0xE24EE004, 0xE581E000, 0xE8D18000};
    for (size_t i = 0; i < G_N_ELEMENTS(handler); i++)
        store_le32(bench->ram + 0x1C + WORD * i, handler[i]);

    bench->cpu.fiq = true;
    const uint32_t *r = step(bench, 4);
    g_assert_cmphex(bench->cpu.reg.control, ==, (SUPERVISOR & ~ARM7_MODE_MASK) | ARM7_MODE_FIQ);
    g_assert_cmphex(r[0], ==, ARM7_MODE_SUPERVISOR);
    g_assert_cmpuint(r[8], ==, 9);
    bench->cpu.fiq = false;
    step(bench, 3);
    g_assert_cmphex(bench->cpu.reg.pc, ==, START + 8);
    g_assert_cmphex(bench->cpu.reg.control, ==, ARM7_MODE_SUPERVISOR);
    g_assert_cmpuint(r[8], ==, 5);
}

static void test_changed_code(void)
{
    /* add r0, r0, #1; str r2, [pc, #-12]; b START */
    g_autofree Bench *bench = BENCH(0xE2800001, 0xE50F200C, 0xEAFFFFFC);
    bench->cpu.reg.r[2] = 0xE2800010;
    g_assert_cmpuint(step(bench, 9)[0], ==, 1 + 16 + 16);
}

static void test_running_off_the_end(void)
{
    g_autofree Bench *bench = BENCH(0);
    store_le32(bench->ram, 0xE1A0000F); /* mov r0, pc */
    bench->cpu.reg.pc = RAM_SIZE - 8;
    g_assert_cmphex(step(bench, 3)[0], ==, RAM_SIZE + 8);
}

/* arm7_run_lap() takes none of the predecoded paths. */
static void test_interpreters_agree(void)
{
    g_autoptr(GRand) rand = g_rand_new_with_seed(4);
    g_autofree Bench *fast = BENCH(0), *plain = BENCH(0);
    for (int round = 0; round < 200000; round++) {
        uint32_t opcode = g_rand_int(rand), cpsr = g_rand_int(rand);
        for (unsigned i = 0; i < ARM7_PC; i++)
            fast->cpu.reg.r[i] = plain->cpu.reg.r[i] = g_rand_int(rand) >> g_rand_int(rand) % 32;
        opcode &= round % 4 ? UINT32_MAX : ~0xF80u;
        for (int side = 0; side < 2; side++) {
            Bench *bench = side ? plain : fast;
            store_le32(bench->ram + START, opcode);
            arm7_set_cpsr(&bench->cpu, cpsr);
            bench->cpu.reg.pc = START;
        }
        step(fast, 1);
        arm7_run_lap(&plain->cpu, plain->cpu.cycles + 1);
        fast->cpu.reg.r[ARM7_PC] = fast->cpu.reg.r[ARM7_ROTATED] = 0;
        if (memcmp(&fast->cpu.reg, &plain->cpu.reg, sizeof(Arm7Registers)) != 0)
            g_error("The interpreters differ on %08x.", opcode);
    }
    g_assert_cmpmem(fast->ram, RAM_SIZE, plain->ram, RAM_SIZE);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/arm7/unaligned-words", test_unaligned_words);
    g_test_add_func("/arm7/reading-the-pc", test_reading_the_pc);
    g_test_add_func("/arm7/base-in-list", test_base_in_list);
    g_test_add_func("/arm7/traps", test_traps);
    g_test_add_func("/arm7/fiq", test_fiq);
    g_test_add_func("/arm7/changed-code", test_changed_code);
    g_test_add_func("/arm7/running-off-the-end", test_running_off_the_end);
    g_test_add_func("/arm7/interpreters-agree", test_interpreters_agree);
    return g_test_run();
}
