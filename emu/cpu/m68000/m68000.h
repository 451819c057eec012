/* The Motorola 68000: every instruction and addressing mode with its cycle count, the exceptions
 * (address error, trace, privilege, traps) and autovectored interrupts. The prefetch queue and
 * bus errors are not emulated. */
#pragma once

#include "emu/cpu/ram-bus.h"

#include <setjmp.h>
#include <stdbool.h>
#include <stdint.h>

typedef struct M68000 M68000;
typedef void (*M68000Handler)(M68000 *cpu, unsigned opcode);

/* Opcodes met so far. It starts as zeros, never goes stale, and is no part of the CPU's state. */
typedef struct {
    M68000Handler handlers[1 << 16];
} M68000Decoded;

enum { M68000_A0 = 8, M68000_SP = 15 };

/* Has no padding, so that two can be compared as bytes. */
typedef struct {
    uint32_t r[16];    /* D0-D7, A0-A7 */
    uint32_t other_sp; /* whichever of USP and SSP is not in A7 */
    uint32_t pc;
    bool x, n, z, v, c;
    bool supervisor, trace;
    uint8_t interrupt_mask;
} M68000Registers;

struct M68000 {
    M68000Registers reg;
    int64_t cycles;
    uint8_t interrupt_level;
    bool nmi_edge; /* level 7 is taken once each time that it appears */
    bool stopped;  /* by STOP, until an interrupt */
    bool halted;   /* by an address error while taking one, for good */

    RamBus bus;
    M68000Decoded *decoded;

    /* The rest has meaning only during a run. */
    int64_t until;
    int64_t burst_until;  /* when next to look for interrupts */
    uint32_t direct_size; /* addresses below this bypass the callbacks */
    uint16_t opcode;
    bool trace_due;
    int8_t quick_step; /* while ADDQ or SUBQ changes memory, what it adds; else 0 */
    jmp_buf *abort;
};

/* Resets the CPU, which reads its stack pointer and PC from the start of RAM. */
void m68000_init(M68000 *cpu, const RamBus *bus, M68000Decoded *decoded);

/* Runs whole instructions until `cycles` reaches `until`. */
void m68000_run(M68000 *cpu, int64_t until);

/* As m68000_run, but RAM data goes through the callbacks too, and the run ends with true as soon
 * as every register is back at its first value. code[0] up to code[1] then spans what ran. */
bool m68000_run_lap(M68000 *cpu, int64_t until, uint32_t code[2]);

/* For callbacks: ends the run after the current instruction. */
static inline void m68000_yield(M68000 *cpu)
{
    cpu->until = cpu->burst_until = 0;
}

void m68000_set_interrupt(M68000 *cpu, unsigned level);

uint16_t m68000_sr(const M68000 *cpu);
void m68000_set_sr(M68000 *cpu, uint16_t sr);
