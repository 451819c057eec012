/* The ARM7DI (architecture 3, 32-bit modes, little-endian): all of its instructions and banked
 * registers, FIQ, SWI and the undefined-instruction trap, which the halfword, long-multiply and
 * coprocessor instructions of later chips take. Nothing is wired to IRQ or ABORT.
 *
 * Time is counted in instructions. */
#pragma once

#include "emu/cpu/ram-bus.h"

#include <stdbool.h>
#include <stdint.h>

enum { ARM7_SP = 13, ARM7_LR = 14, ARM7_PC = 15, ARM7_ONES, ARM7_ROTATED, ARM7_REGISTERS };

enum {
    ARM7_MODE_USER = 0x10,
    ARM7_MODE_FIQ = 0x11,
    ARM7_MODE_IRQ = 0x12,
    ARM7_MODE_SUPERVISOR = 0x13,
    ARM7_MODE_ABORT = 0x17,
    ARM7_MODE_UNDEFINED = 0x1B,
    ARM7_MODE_MASK = 0x1F,
    ARM7_FIQ_DISABLE = 1 << 6,
    ARM7_IRQ_DISABLE = 1 << 7,
};

enum { ARM7_BANKS = 6, ARM7_DECODED_SIZE = 1 << 14 };

/* An instruction taken apart. Its second operand is r[rm] & mask, which covers plain registers,
 * immediates (through ARM7_ONES), and LSL, LSR and ROR (through ARM7_ROTATED). */
typedef struct {
    uint32_t opcode;
    uint32_t mask;
    /* Paths through run.c: the first to take, the one after the condition, and the last. */
    uint8_t entry, unconditional, action;
    uint8_t rd, rn, rm, rotation;
    uint8_t rotated; /* the register that is rotated */
} Arm7Instruction;

/* Instructions by the low bits of their address. Each is checked against memory as it runs, so
 * this never goes stale. It starts as zeros and is no part of the CPU's state. */
typedef struct {
    Arm7Instruction instructions[ARM7_DECODED_SIZE + 1]; /* the last stays zero */
} Arm7Decoded;

/* Has no padding, so that two can be compared as bytes. */
typedef struct {
    uint32_t r[ARM7_REGISTERS]; /* R15 is as an instruction reads it; two more serve run.c */
    uint32_t pc;                /* of the next instruction */
    bool n, z, c, v;
    uint32_t control;       /* the low byte of the CPSR */
    uint32_t other_high[5]; /* whichever R8-R12 are not in use: FIQ's or the rest's */
    uint32_t sp_lr[ARM7_BANKS][2];
    uint32_t spsr[ARM7_BANKS];
} Arm7Registers;

typedef struct {
    Arm7Registers reg;
    int64_t cycles;
    bool fiq; /* the level of the pin; call arm7_yield() after raising it in a callback */

    RamBus bus;
    Arm7Decoded *decoded;

    /* The rest has meaning only during a run. */
    int64_t until;
    uint32_t direct_size; /* addresses below this bypass the callbacks */
} Arm7;

/* Resets the CPU, which starts at address 0. The RAM has at least 64 KB, and a readable word after
 * it. Accesses are 1 or 4 aligned bytes. */
void arm7_init(Arm7 *cpu, const RamBus *bus, Arm7Decoded *decoded);

/* Runs until `cycles` reaches `until`. */
void arm7_run(Arm7 *cpu, int64_t until);

/* As arm7_run, but RAM data goes through the callbacks too, and the run ends with true as soon as
 * every register is back at its first value. */
bool arm7_run_lap(Arm7 *cpu, int64_t until);

/* For callbacks: ends the run after the current instruction. */
static inline void arm7_yield(Arm7 *cpu)
{
    cpu->until = 0;
}

uint32_t arm7_cpsr(const Arm7 *cpu);
void arm7_set_cpsr(Arm7 *cpu, uint32_t cpsr);
