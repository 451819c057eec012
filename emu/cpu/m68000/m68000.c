/* The 68000's instruction loop, its decoder and its exception processing. */
#include "emu/cpu/m68000/core.h"

enum {
    SR_C = 1 << 0,
    SR_V = 1 << 1,
    SR_Z = 1 << 2,
    SR_N = 1 << 3,
    SR_X = 1 << 4,
    SR_MASK_SHIFT = 8,
    SR_SUPERVISOR = 1 << 13,
    SR_TRACE = 1 << 15,
};
enum { NMI_LEVEL = 7, LONGEST_INSTRUCTION = 10 };

uint16_t m68000_sr(const M68000 *cpu)
{
    const M68000Registers *reg = &cpu->reg;
    return reg->c * SR_C | reg->v * SR_V | reg->z * SR_Z | reg->n * SR_N | reg->x * SR_X |
           reg->interrupt_mask << SR_MASK_SHIFT | reg->supervisor * SR_SUPERVISOR |
           reg->trace * SR_TRACE;
}

void m68000_set_sr(M68000 *cpu, uint16_t sr)
{
    M68000Registers *reg = &cpu->reg;
    if (reg->supervisor != !!(sr & SR_SUPERVISOR)) {
        uint32_t sp = reg->r[M68000_SP];
        reg->r[M68000_SP] = reg->other_sp;
        reg->other_sp = sp;
    }
    reg->c = sr & SR_C;
    reg->v = sr & SR_V;
    reg->z = sr & SR_Z;
    reg->n = sr & SR_N;
    reg->x = sr & SR_X;
    reg->interrupt_mask = sr >> SR_MASK_SHIFT & 7;
    reg->supervisor = sr & SR_SUPERVISOR;
    reg->trace = sr & SR_TRACE;
    cpu->burst_until = 0;
}

void m68000_set_interrupt(M68000 *cpu, unsigned level)
{
    if (level == cpu->interrupt_level)
        return;
    cpu->nmi_edge = level == NMI_LEVEL;
    cpu->interrupt_level = level;
    cpu->burst_until = 0;
}

/* Returns the status register as it was. */
static uint16_t enter_supervisor_state(M68000 *cpu)
{
    uint16_t sr = m68000_sr(cpu);
    m68000_set_sr(cpu, (sr | SR_SUPERVISOR) & ~SR_TRACE);
    cpu->stopped = false;
    return sr;
}

static void push_frame(M68000 *cpu, uint32_t pc)
{
    uint16_t sr = enter_supervisor_state(cpu);
    push(cpu, LONG, pc);
    push(cpu, WORD, sr);
}

static void jump_to_vector(M68000 *cpu, unsigned vector)
{
    cpu->reg.pc = m68000_read(cpu, vector * LONG, LONG);
    if (cpu->reg.pc & 1)
        m68000_address_error(cpu, cpu->reg.pc, ACCESS_PROGRAM, vector * LONG);
    idle(cpu, 10);
}

void m68000_trap(M68000 *cpu, unsigned vector)
{
    push_frame(cpu, cpu->reg.pc);
    jump_to_vector(cpu, vector);
}

void m68000_refuse(M68000 *cpu, unsigned vector)
{
    cpu->trace_due = false;
    cpu->reg.pc -= WORD;
    m68000_trap(cpu, vector);
}

_Noreturn void m68000_address_error(M68000 *cpu, uint32_t address, Access access, uint32_t pc)
{
    enum { STATUS_SUPERVISOR = 1 << 2, STATUS_BITS = 0x1F };
    unsigned status =
        (cpu->opcode & ~STATUS_BITS) | access | cpu->reg.supervisor * STATUS_SUPERVISOR;
    uint16_t sr = enter_supervisor_state(cpu);
    const uint32_t frame[] = {pc, pc >> 16, sr, cpu->opcode, address, address >> 16, status};
    cpu->trace_due = false;
    cpu->quick_step = 0;
    cpu->halted = cpu->reg.r[M68000_SP] & 1;
    if (!cpu->halted) {
        for (unsigned i = 0; i < COUNT_OF(frame); i++)
            bus_write(cpu, cpu->reg.r[M68000_SP] -= WORD, WORD, frame[i]);
        cpu->reg.pc = bus_read(cpu, VECTOR_ADDRESS_ERROR * LONG, WORD) << 16;
        cpu->reg.pc |= bus_read(cpu, VECTOR_ADDRESS_ERROR * LONG + WORD, WORD);
        cpu->halted = cpu->reg.pc & 1;
        idle(cpu, 18);
    }
    longjmp(*cpu->abort, 1);
}

static void illegal(M68000 *cpu, unsigned opcode)
{
    unsigned line = opcode >> 12;
    m68000_refuse(cpu, line == 0xA ? VECTOR_LINE_A : line == 0xF ? VECTOR_LINE_F : VECTOR_ILLEGAL);
}

static bool matches(const Pattern *pattern, unsigned opcode)
{
    for (unsigned i = 0; i < 16; i++)
        if (pattern->bits[i] == (opcode >> (15 - i) & 1 ? '0' : '1'))
            return false;
    return pattern->modes >> mode_of(opcode) & 1;
}

static NOINLINE M68000Handler decode(unsigned opcode)
{
    static const Pattern *const groups[] = {m68000_move_patterns, m68000_arithmetic_patterns,
                                            m68000_bit_patterns, m68000_control_patterns};
    for (unsigned group = 0; group < COUNT_OF(groups); group++)
        for (const Pattern *pattern = groups[group]; pattern->bits; pattern++)
            if (matches(pattern, opcode))
                return pattern->handler;
    return illegal;
}

static ALWAYS_INLINE void step(M68000 *cpu)
{
    unsigned opcode = cpu->opcode = fetch(cpu, WORD);
    M68000Handler *handler = &cpu->decoded->handlers[opcode];
    if (UNLIKELY(!*handler))
        *handler = decode(opcode);
    (*handler)(cpu, opcode);
}

static void take_interrupt(M68000 *cpu)
{
    unsigned level = cpu->interrupt_level;
    cpu->nmi_edge = false;
    push_frame(cpu, cpu->reg.pc);
    cpu->reg.interrupt_mask = level;
    idle(cpu, 14);
    jump_to_vector(cpu, VECTOR_AUTO + level);
}

/* Does one thing that comes before ordinary execution, or else opens a burst and returns true. */
static bool begin_burst(M68000 *cpu)
{
    if (cpu->halted) {
        cpu->cycles = cpu->until;
    } else if (cpu->trace_due) {
        cpu->trace_due = false;
        idle(cpu, 4);
        m68000_trap(cpu, VECTOR_TRACE);
    } else if (cpu->nmi_edge || cpu->interrupt_level > cpu->reg.interrupt_mask) {
        take_interrupt(cpu);
    } else if (cpu->stopped) {
        cpu->cycles = cpu->until;
    } else {
        cpu->trace_due = cpu->reg.trace;
        cpu->burst_until = cpu->trace_due ? cpu->cycles + 1 : cpu->until;
        return true;
    }
    return false;
}

static NOINLINE void run_bursts(M68000 *cpu)
{
    while (cpu->cycles < cpu->until)
        if (begin_burst(cpu))
            while (cpu->cycles < cpu->burst_until)
                step(cpu);
}

void m68000_run(M68000 *cpu, int64_t until)
{
    jmp_buf abort;
    cpu->abort = &abort;
    cpu->until = until;
    cpu->direct_size = cpu->bus.ram_size;
    (void)setjmp(abort);
    run_bursts(cpu);
    cpu->abort = NULL;
}

/* Gives up at anything but ordinary execution. */
static NOINLINE bool run_lap(M68000 *cpu, uint32_t code[2])
{
    const M68000Registers first = cpu->reg;
    uint32_t low = first.pc, high = first.pc;
    while (cpu->cycles < cpu->until && begin_burst(cpu)) {
        while (cpu->cycles < cpu->burst_until) {
            step(cpu);
            uint32_t pc = cpu->reg.pc;
            if (pc == first.pc && memcmp(&cpu->reg, &first, sizeof first) == 0) {
                code[0] = low;
                code[1] = high + LONGEST_INSTRUCTION;
                return !cpu->stopped && !cpu->trace_due &&
                       high < cpu->bus.ram_size - LONGEST_INSTRUCTION;
            }
            low = pc < low ? pc : low;
            high = pc > high ? pc : high;
        }
    }
    return false;
}

bool m68000_run_lap(M68000 *cpu, int64_t until, uint32_t code[2])
{
    jmp_buf abort;
    cpu->abort = &abort;
    cpu->until = until;
    cpu->direct_size = 0;
    if (setjmp(abort)) {
        cpu->abort = NULL;
        return false;
    }
    bool closed = run_lap(cpu, code);
    cpu->abort = NULL;
    return closed;
}

void m68000_init(M68000 *cpu, const RamBus *bus, M68000Decoded *decoded)
{
    memset(cpu, 0, sizeof *cpu);
    cpu->bus = *bus;
    cpu->decoded = decoded;
    cpu->reg.supervisor = true;
    cpu->reg.interrupt_mask = NMI_LEVEL;
    cpu->reg.r[M68000_SP] = load_be32(bus->ram);
    cpu->reg.pc = load_be32(bus->ram + LONG);
    cpu->halted = cpu->reg.pc & 1;
}
