/* The ARM7's whole instruction set, straight from the opcode, with its modes and exceptions. */
#include "emu/cpu/arm7/core.h"

enum { VECTOR_UNDEFINED = 0x04, VECTOR_SWI = 0x08, VECTOR_FIQ = 0x1C };
enum { BANK_USER, BANK_FIQ, BANK_IRQ, BANK_SUPERVISOR, BANK_ABORT, BANK_UNDEFINED };
enum {
    FIRST_FIQ_REGISTER = 8,
    CONTROL_BITS = ARM7_MODE_MASK | ARM7_FIQ_DISABLE | ARM7_IRQ_DISABLE
};
#define FLAG_BITS 0xF0000000u

static unsigned bank_of(uint32_t psr)
{
    /* Bit 4 is clear only in the 26-bit modes, which use the same banks. */
    switch ((psr & ARM7_MODE_MASK) | ARM7_MODE_USER) {
    case ARM7_MODE_FIQ: return BANK_FIQ;
    case ARM7_MODE_IRQ: return BANK_IRQ;
    case ARM7_MODE_SUPERVISOR: return BANK_SUPERVISOR;
    case ARM7_MODE_ABORT: return BANK_ABORT;
    case ARM7_MODE_UNDEFINED: return BANK_UNDEFINED;
    default: return BANK_USER;
    }
}

static void switch_bank(Arm7Registers *reg, unsigned from, unsigned to)
{
    if (from == to)
        return;
    memcpy(reg->sp_lr[from], &reg->r[ARM7_SP], sizeof reg->sp_lr[0]);
    memcpy(&reg->r[ARM7_SP], reg->sp_lr[to], sizeof reg->sp_lr[0]);
    if (from != BANK_FIQ && to != BANK_FIQ)
        return;
    for (unsigned i = 0; i < COUNT_OF(reg->other_high); i++) {
        uint32_t value = reg->r[FIRST_FIQ_REGISTER + i];
        reg->r[FIRST_FIQ_REGISTER + i] = reg->other_high[i];
        reg->other_high[i] = value;
    }
}

uint32_t arm7_cpsr(const Arm7 *cpu)
{
    const Arm7Registers *reg = &cpu->reg;
    return (uint32_t)(reg->n << 3 | reg->z << 2 | reg->c << 1 | reg->v) << 28 | reg->control;
}

void arm7_set_cpsr(Arm7 *cpu, uint32_t cpsr)
{
    Arm7Registers *reg = &cpu->reg;
    switch_bank(reg, bank_of(reg->control), bank_of(cpsr));
    reg->control = cpsr & CONTROL_BITS;
    reg->n = cpsr >> 31 & 1;
    reg->z = cpsr >> 30 & 1;
    reg->c = cpsr >> 29 & 1;
    reg->v = cpsr >> 28 & 1;
}

/* User mode has no SPSR, and sees the CPSR in its place. */
static uint32_t saved_psr(const Arm7 *cpu)
{
    unsigned bank = bank_of(cpu->reg.control);
    return bank == BANK_USER ? arm7_cpsr(cpu) : cpu->reg.spsr[bank];
}

static void take_exception(Arm7 *cpu, uint32_t vector, uint32_t control, uint32_t link)
{
    uint32_t cpsr = arm7_cpsr(cpu);
    arm7_set_cpsr(cpu, (cpsr & ~ARM7_MODE_MASK) | control | ARM7_IRQ_DISABLE);
    cpu->reg.spsr[bank_of(control)] = cpsr;
    cpu->reg.r[ARM7_LR] = link;
    cpu->reg.pc = vector;
}

void arm7_check_fiq(Arm7 *cpu)
{
    if (cpu->fiq && !(cpu->reg.control & ARM7_FIQ_DISABLE))
        take_exception(cpu, VECTOR_FIQ, ARM7_MODE_FIQ | ARM7_FIQ_DISABLE, cpu->reg.pc + WORD);
}

static void set_register(Arm7Registers *reg, unsigned number, uint32_t value)
{
    if (number == ARM7_PC)
        reg->pc = value & ~3u;
    else
        reg->r[number] = value;
}

/* A register read in an instruction's second cycle, when the PC has moved on again. */
static uint32_t late_register(const Arm7Registers *reg, unsigned number)
{
    return reg->r[number] + (number == ARM7_PC ? WORD : 0);
}

static ALWAYS_INLINE uint32_t load(Arm7 *cpu, uint32_t address, unsigned size)
{
    if (LIKELY(address < cpu->direct_size))
        return ram_load(cpu->bus.ram, address, size);
    uint32_t value = cpu->bus.read(cpu->bus.context, address & -size, size);
    return size == BYTE ? value : rotate_right(value, 8 * address);
}

static ALWAYS_INLINE void store(Arm7 *cpu, uint32_t address, unsigned size, uint32_t value)
{
    if (LIKELY(address < cpu->direct_size))
        ram_store(cpu->bus.ram, address, size, value);
    else
        cpu->bus.write(cpu->bus.context, address & -size, size,
                       size == BYTE ? value & 0xFF : value);
}

static uint32_t shift(Shift kind, uint32_t value, unsigned amount, bool *carry)
{
    if (amount == 0)
        return value;
    if (kind == ROR) {
        value = rotate_right(value, amount);
        *carry = value >> 31;
        return value;
    }
    amount = amount > 33 ? 33 : amount;
    if (kind == LSL) {
        *carry = (uint64_t)value << amount >> 32 & 1;
        return (uint32_t)((uint64_t)value << amount);
    }
    int64_t wide = kind == ASR ? (int64_t)(int32_t)value : value;
    *carry = wide >> (amount - 1) & 1;
    return (uint32_t)(wide >> amount);
}

/* An amount of 0 stands for 32 in LSR and ASR, and for a rotation through the carry in ROR. */
static uint32_t shift_by_constant(const Arm7Registers *reg, uint32_t opcode, bool *carry)
{
    uint32_t value = reg->r[field(opcode, FIELD_RM)];
    unsigned amount = shift_amount(opcode);
    if (amount || shift_kind(opcode) == LSL)
        return shift(shift_kind(opcode), value, amount, carry);
    if (shift_kind(opcode) != ROR)
        return shift(shift_kind(opcode), value, 32, carry);
    *carry = value & 1;
    return (uint32_t)reg->c << 31 | value >> 1;
}

static void data_processing(Arm7 *cpu, uint32_t opcode)
{
    Arm7Registers *reg = &cpu->reg;
    Alu operation = (Alu)field(opcode, FIELD_ALU);
    unsigned rd = field(opcode, FIELD_RD);
    uint32_t a = reg->r[field(opcode, FIELD_RN)], b;
    bool carry = reg->c;

    if (opcode & OP_IMMEDIATE) {
        b = immediate_operand(opcode);
        carry = field(opcode, FIELD_RS) ? b >> 31 : carry;
    } else if (opcode & OP_SHIFT_BY_REGISTER) {
        a = late_register(reg, field(opcode, FIELD_RN));
        b = shift(shift_kind(opcode), late_register(reg, field(opcode, FIELD_RM)),
                  reg->r[field(opcode, FIELD_RS)] & 0xFF, &carry);
    } else {
        b = shift_by_constant(reg, opcode, &carry);
    }

    uint32_t result = alu(reg, operation, opcode & OP_SET_FLAGS, a, b);
    if (opcode & OP_SET_FLAGS && is_logical(operation))
        reg->c = carry;
    if (!is_test(operation))
        set_register(reg, rd, result);
    if (opcode & OP_SET_FLAGS && rd == ARM7_PC)
        arm7_set_cpsr(cpu, saved_psr(cpu));
}

/* The manual calls the carry meaningless afterwards; here it is left alone. */
static void multiply(Arm7Registers *reg, uint32_t opcode)
{
    uint32_t result = reg->r[field(opcode, FIELD_RM)] * reg->r[field(opcode, FIELD_RS)];
    if (opcode & OP_ACCUMULATE)
        result += reg->r[field(opcode, FIELD_RD)];
    if (field(opcode, FIELD_RN) != ARM7_PC)
        reg->r[field(opcode, FIELD_RN)] = alu(reg, MOV, opcode & OP_SET_FLAGS, 0, result);
}

static void swap(Arm7 *cpu, uint32_t opcode)
{
    unsigned size = opcode & OP_BYTE ? BYTE : WORD;
    uint32_t address = cpu->reg.r[field(opcode, FIELD_RN)];
    uint32_t value = load(cpu, address, size);
    store(cpu, address, size, cpu->reg.r[field(opcode, FIELD_RM)]);
    set_register(&cpu->reg, field(opcode, FIELD_RD), value);
}

static void status_transfer(Arm7 *cpu, uint32_t opcode)
{
    enum { WRITES_CONTROL = 1 << 16, WRITES_FLAGS = 1 << 19 };
    Arm7Registers *reg = &cpu->reg;
    uint32_t psr = opcode & OP_SPSR ? saved_psr(cpu) : arm7_cpsr(cpu);
    if (!(opcode & OP_TO_STATUS)) {
        set_register(reg, field(opcode, FIELD_RD), psr);
        return;
    }

    uint32_t value =
        opcode & OP_IMMEDIATE ? immediate_operand(opcode) : reg->r[field(opcode, FIELD_RM)];
    uint32_t mask = opcode & WRITES_FLAGS ? FLAG_BITS : 0;
    if (opcode & WRITES_CONTROL && (reg->control & ARM7_MODE_MASK) != ARM7_MODE_USER)
        mask |= CONTROL_BITS;
    psr = (psr & ~mask) | (value & mask);
    if (opcode & OP_SPSR)
        reg->spsr[bank_of(reg->control)] = psr;
    else
        arm7_set_cpsr(cpu, psr);
}

static void single_transfer(Arm7 *cpu, uint32_t opcode)
{
    Arm7Registers *reg = &cpu->reg;
    unsigned rd = field(opcode, FIELD_RD), rn = field(opcode, FIELD_RN);
    unsigned size = opcode & OP_BYTE ? BYTE : WORD;
    bool carry;
    uint32_t offset =
        opcode & OP_REGISTER_OFFSET ? shift_by_constant(reg, opcode, &carry) : opcode & 0xFFF;
    uint32_t moved = opcode & OP_UP ? reg->r[rn] + offset : reg->r[rn] - offset;
    uint32_t address = opcode & OP_PRE_INDEX ? moved : reg->r[rn];

    if (!(opcode & OP_LOAD))
        store(cpu, address, size, late_register(reg, rd));
    if (opcode & OP_WRITE_BACK || !(opcode & OP_PRE_INDEX))
        set_register(reg, rn, moved);
    if (opcode & OP_LOAD)
        set_register(reg, rd, load(cpu, address, size));
}

void arm7_block_transfer(Arm7 *cpu, uint32_t opcode)
{
    Arm7Registers *reg = &cpu->reg;
    unsigned rn = field(opcode, FIELD_RN), list = opcode & 0xFFFF;
    uint32_t span = 0;
    for (unsigned rest = list; rest; rest &= rest - 1)
        span += WORD;
    /* An empty list transfers the PC, and moves the base as a full one would. */
    if (!list) {
        list = 1 << ARM7_PC;
        span = 16 * WORD;
    }

    uint32_t moved = opcode & OP_UP ? reg->r[rn] + span : reg->r[rn] - span;
    uint32_t address = (opcode & OP_UP ? reg->r[rn] : moved) & ~3u;
    if (!(opcode & OP_UP) == !(opcode & OP_PRE_INDEX))
        address += WORD;

    bool returns = opcode & OP_USER_BANK && opcode & OP_LOAD && list >> ARM7_PC;
    bool user_bank = opcode & OP_USER_BANK && !returns;
    if (user_bank)
        switch_bank(reg, bank_of(reg->control), BANK_USER);

    /* The base is written back after the first store, and before the first load arrives. */
    for (bool write_back = opcode & OP_WRITE_BACK; list; list &= list - 1, address += WORD) {
        unsigned number = __builtin_ctz(list);
        if (!(opcode & OP_LOAD))
            store(cpu, address, WORD, late_register(reg, number));
        if (write_back)
            set_register(reg, rn, moved);
        write_back = false;
        if (opcode & OP_LOAD)
            set_register(reg, number, load(cpu, address, WORD));
    }

    if (user_bank)
        switch_bank(reg, BANK_USER, bank_of(reg->control));
    if (returns)
        arm7_set_cpsr(cpu, saved_psr(cpu));
}

Class arm7_classify(uint32_t opcode)
{
    switch (opcode >> 25 & 7) {
    case 0:
        if ((opcode & 0x0FC000F0) == 0x00000090)
            return CLASS_MULTIPLY;
        if ((opcode & 0x0FB000F0) == 0x01000090)
            return CLASS_SWAP;
        if ((opcode & 0x90) == 0x90)
            return CLASS_UNDEFINED;
        FALLTHROUGH;
    case 1:
        /* A test that sets no flags would do nothing: its opcodes are MRS and MSR. */
        if (!is_test((Alu)field(opcode, FIELD_ALU)) || opcode & OP_SET_FLAGS)
            return CLASS_DATA;
        return (opcode & OP_IMMEDIATE ? opcode & OP_TO_STATUS : !(opcode & 0xF0)) ? CLASS_STATUS
                                                                                  : CLASS_UNDEFINED;
    case 2: return CLASS_TRANSFER;
    case 3: return opcode & OP_SHIFT_BY_REGISTER ? CLASS_UNDEFINED : CLASS_TRANSFER;
    case 4: return CLASS_BLOCK;
    case 5: return CLASS_BRANCH;
    default: return (opcode >> 24 & 15) == 15 ? CLASS_SWI : CLASS_UNDEFINED;
    }
}

void arm7_execute(Arm7 *cpu, uint32_t opcode)
{
    Arm7Registers *reg = &cpu->reg;
    switch (arm7_classify(opcode)) {
    case CLASS_DATA: data_processing(cpu, opcode); break;
    case CLASS_MULTIPLY: multiply(reg, opcode); break;
    case CLASS_SWAP: swap(cpu, opcode); break;
    case CLASS_STATUS: status_transfer(cpu, opcode); break;
    case CLASS_TRANSFER: single_transfer(cpu, opcode); break;
    case CLASS_BLOCK: arm7_block_transfer(cpu, opcode); break;
    case CLASS_BRANCH:
        if (opcode & OP_LINK)
            reg->r[ARM7_LR] = reg->pc;
        reg->pc = reg->r[ARM7_PC] + branch_offset(opcode);
        break;
    case CLASS_SWI: take_exception(cpu, VECTOR_SWI, ARM7_MODE_SUPERVISOR, reg->pc); break;
    case CLASS_UNDEFINED:
        take_exception(cpu, VECTOR_UNDEFINED, ARM7_MODE_UNDEFINED, reg->pc);
        break;
    }
}

bool arm7_run_lap(Arm7 *cpu, int64_t until)
{
    Arm7Registers *reg = &cpu->reg;
    cpu->until = until;
    cpu->direct_size = 0;
    reg->r[ARM7_PC] = reg->r[ARM7_ROTATED] = 0;
    const Arm7Registers first = *reg;
    while (cpu->cycles < cpu->until) {
        arm7_check_fiq(cpu);
        uint32_t opcode = load_le32(cpu->bus.ram + (reg->pc & (cpu->bus.ram_size - WORD)));
        cpu->cycles++;
        reg->pc += WORD;
        reg->r[ARM7_PC] = reg->pc + WORD;
        if (holds(reg, (Condition)field(opcode, FIELD_COND)))
            arm7_execute(cpu, opcode);
        reg->r[ARM7_PC] = 0;
        if (reg->pc == first.pc && memcmp(reg, &first, sizeof first) == 0)
            return true;
    }
    return false;
}

void arm7_init(Arm7 *cpu, const RamBus *bus, Arm7Decoded *decoded)
{
    memset(cpu, 0, sizeof *cpu);
    cpu->bus = *bus;
    cpu->decoded = decoded;
    cpu->reg.r[ARM7_ONES] = UINT32_MAX;
    cpu->reg.control = ARM7_MODE_SUPERVISOR | ARM7_FIQ_DISABLE | ARM7_IRQ_DISABLE;
}
