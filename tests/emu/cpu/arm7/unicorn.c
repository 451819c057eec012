/* Compares the ARM7 with libunicorn on random instructions: arm7-unicorn [COUNT]
 *
 * Unicorn's cores are later ARMs, so the forms on which they differ by design (or which the manual
 * forbids) are not drawn: unaligned words, stores of the PC, the PC as a shifted register, a base
 * that is written back and also transferred, and traps. test.c covers those. */
#include "emu/cpu/arm7/core.h"

#include <glib.h>
#include <unicorn/unicorn.h>

enum { RAM_SIZE = 1 << 16, CODE = 0x100, DATA = 0x8000, LOWEST_DATA = 0x1000 };

static const uint32_t modes[] = {ARM7_MODE_FIQ,   ARM7_MODE_IRQ,       ARM7_MODE_SUPERVISOR,
                                 ARM7_MODE_ABORT, ARM7_MODE_UNDEFINED, ARM7_MODE_USER};

typedef struct {
    GRand *rand;
    uc_engine *uc;
    Arm7 cpu;
    uint8_t ours[RAM_SIZE + WORD], theirs[RAM_SIZE];
    Arm7Decoded decoded;
} Bench;

static uint32_t random_value(GRand *rand)
{
    static const uint32_t edges[] = {0, 1, 31, 32, 33, 255, 256, 0x7FFFFFFF, 0x80000000, ~0u};
    return g_rand_int(rand) % 3 ? g_rand_int(rand) : edges[g_rand_int(rand) % COUNT_OF(edges)];
}

static uint32_t random_psr(GRand *rand, unsigned mode_count)
{
    return (g_rand_int(rand) & 0xF00000C0) | modes[g_rand_int(rand) % mode_count];
}

static int unicorn_register(unsigned number)
{
    return number == ARM7_SP   ? UC_ARM_REG_SP
           : number == ARM7_LR ? UC_ARM_REG_LR
                               : UC_ARM_REG_R0 + (int)number;
}

static uint32_t their_register(Bench *bench, int id)
{
    uint32_t value;
    uc_reg_read(bench->uc, id, &value);
    return value;
}

static void set_both(Bench *bench, unsigned number, uint32_t value)
{
    bench->cpu.reg.r[number] = value;
    uc_reg_write(bench->uc, unicorn_register(number), &value);
}

static void set_both_cpsr(Bench *bench, uint32_t cpsr)
{
    arm7_set_cpsr(&bench->cpu, cpsr);
    uc_reg_write(bench->uc, UC_ARM_REG_CPSR, &cpsr);
}

static bool prepare_transfer(Bench *bench, uint32_t opcode)
{
    unsigned rd = field(opcode, FIELD_RD), rn = field(opcode, FIELD_RN);
    unsigned rm = field(opcode, FIELD_RM);
    if (rd == ARM7_PC || rn == ARM7_PC || rd == rn)
        return false;
    uint32_t offset = opcode & 0xFFF;
    if (opcode & OP_REGISTER_OFFSET) {
        if (rm == ARM7_PC || rm == rn)
            return false;
        /* A MOV on a copy of the CPU gives the offset, so that the base can cancel it. */
        Arm7 copy = bench->cpu;
        arm7_execute(&copy, MOV << FIELD_ALU | (opcode & 0xFFF));
        offset = copy.reg.r[0];
    }
    uint32_t address = DATA + (g_rand_int(bench->rand) & (opcode & OP_BYTE ? 0xFF : 0xFC));
    if (opcode & OP_PRE_INDEX)
        address -= opcode & OP_UP ? offset : -offset;
    set_both(bench, rn, address);
    return true;
}

/* Points the registers somewhere safe. False if the two are not expected to agree. */
static bool prepare(Bench *bench, uint32_t opcode)
{
    unsigned rd = field(opcode, FIELD_RD), rn = field(opcode, FIELD_RN);
    unsigned rm = field(opcode, FIELD_RM), rs = field(opcode, FIELD_RS);
    bool any_pc = rd == ARM7_PC || rn == ARM7_PC || rm == ARM7_PC || rs == ARM7_PC;
    bool privileged = (bench->cpu.reg.control & ARM7_MODE_MASK) != ARM7_MODE_USER;
    Alu operation = (Alu)field(opcode, FIELD_ALU);

    switch (arm7_classify(opcode)) {
    case CLASS_DATA:
        if ((is_test(operation) && rd) || ((operation == MOV || operation == MVN) && rn))
            return false;
        if (!(opcode & OP_IMMEDIATE) && opcode & OP_SHIFT_BY_REGISTER)
            return !any_pc;
        return rd != ARM7_PC;
    case CLASS_MULTIPLY: return !any_pc && rn != rm && (opcode & OP_ACCUMULATE || !rd);
    case CLASS_SWAP:
        if (any_pc || rs || rn == rm || rn == rd)
            return false;
        set_both(bench, rn, DATA + (g_rand_int(bench->rand) & (opcode & OP_BYTE ? 0xFF : 0xFC)));
        return true;
    case CLASS_STATUS:
        if (opcode & (OP_IMMEDIATE | OP_SPSR))
            return false;
        if (!(opcode & OP_TO_STATUS))
            return rd != ARM7_PC && (opcode & 0xF0FFF) == 0xF0000;
        if (rm == ARM7_PC || (opcode & 0x6FFF0) != 0xF000 || !rn)
            return false;
        set_both(bench, rm, random_psr(bench->rand, COUNT_OF(modes)));
        return true;
    case CLASS_TRANSFER: return prepare_transfer(bench, opcode);
    case CLASS_BLOCK:
        if (rn == ARM7_PC || opcode >> ARM7_PC & 1 || !(opcode & 0xFFFF) ||
            (opcode & OP_WRITE_BACK && opcode >> rn & 1) ||
            (opcode & OP_USER_BANK && (opcode & OP_WRITE_BACK || !privileged)))
            return false;
        set_both(bench, rn, DATA + (g_rand_int(bench->rand) & 0xFC));
        return true;
    case CLASS_BRANCH: return branch_offset(opcode) < RAM_SIZE / 2;
    default: return false;
    }
}

/* Rare classes are drawn by fixing the bits that make them. */
static uint32_t random_opcode(GRand *rand)
{
    static const uint32_t shapes[][2] = {
        {0x03FFFFFF, 0x00000000}, {0x03FFFFFF, 0x00000000}, {0x03F0FFFF, 0x00000000},
        {0x03FF0FFF, 0x00000000}, {0x03FFFFFF, 0x04000000}, {0x01FF7FFF, 0x08000000},
        {0x003FFF0F, 0x00000090}, {0x004FF00F, 0x01000090}, {0x0000F000, 0x010F0000},
        {0x0009000F, 0x0120F000}, {0x01000FFF, 0x0A000000}, {0x001F0F0F, 0x00000090},
    };
    const uint32_t *shape = shapes[g_rand_int(rand) % COUNT_OF(shapes)];
    uint32_t condition = g_rand_boolean(rand) ? AL : g_rand_int(rand) % NV;
    return condition << FIELD_COND | (g_rand_int(rand) & shape[0]) | shape[1];
}

static bool agree(Bench *bench)
{
    bool same = bench->cpu.reg.pc == their_register(bench, UC_ARM_REG_PC) &&
                arm7_cpsr(&bench->cpu) == (their_register(bench, UC_ARM_REG_CPSR) & 0xF00000FF) &&
                memcmp(bench->ours + DATA - 256, bench->theirs + DATA - 256, 1024) == 0;
    for (unsigned mode = 0; mode < COUNT_OF(modes); mode++) {
        set_both_cpsr(bench, modes[mode]);
        for (unsigned i = 0; i < ARM7_PC; i++)
            same &= bench->cpu.reg.r[i] == their_register(bench, unicorn_register(i));
    }
    return same;
}

int main(int argc, char **argv)
{
    guint64 count = argc > 1 ? g_ascii_strtoull(argv[1], NULL, 10) : 100000, failed = 0;
    g_autofree Bench *bench = g_new0(Bench, 1);
    g_autoptr(GRand) rand = bench->rand = g_rand_new_with_seed(7);
    if (uc_open(UC_ARCH_ARM, UC_MODE_ARM, &bench->uc) ||
        uc_ctl_set_cpu_model(bench->uc, UC_CPU_ARM_926) ||
        uc_mem_map_ptr(bench->uc, 0, RAM_SIZE, UC_PROT_ALL, bench->theirs))
        g_error("Unicorn did not start.");
    arm7_init(&bench->cpu, &(RamBus){.ram = bench->ours, .ram_size = RAM_SIZE}, &bench->decoded);
    for (unsigned i = LOWEST_DATA; i < RAM_SIZE; i++)
        bench->ours[i] = bench->theirs[i] = g_rand_int(rand);

    for (guint64 done = 0; done < count;) {
        uint32_t opcode = random_opcode(rand);
        set_both_cpsr(bench, random_psr(rand, COUNT_OF(modes)));
        for (unsigned i = 0; i < ARM7_PC; i++)
            set_both(bench, i, random_value(rand));
        if (!prepare(bench, opcode))
            continue;

        store_le32(bench->ours + CODE, opcode);
        store_le32(bench->theirs + CODE, opcode);
        uc_ctl_remove_cache(bench->uc, (uint64_t)CODE, (uint64_t)CODE + WORD);
        bench->cpu.reg.pc = CODE;
        arm7_run(&bench->cpu, bench->cpu.cycles + 1);
        uc_err error = uc_emu_start(bench->uc, CODE, bench->cpu.reg.pc, 0, 1);
        if (error || !agree(bench)) {
            g_print("%08x differs (%s)\n", opcode, uc_strerror(error));
            memcpy(bench->theirs, bench->ours, RAM_SIZE);
            failed++;
        }
        done++;
    }
    uc_close(bench->uc);
    g_print("%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " agree\n", count - failed, count);
    return failed > 0;
}
