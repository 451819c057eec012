/* The bus of a CPU that runs from one RAM, as the 68000 and the ARM7 do here. */
#pragma once

#include <stdint.h>

/* RAM lies at address 0, in the CPU's byte order, and is a power of two in size. Instructions
 * always come from it. Other accesses go to the callbacks, with their size in bytes. */
typedef struct {
    uint8_t *ram;
    uint32_t ram_size;
    void *context;
    uint32_t (*read)(void *context, uint32_t address, unsigned size);
    void (*write)(void *context, uint32_t address, unsigned size, uint32_t value);
} RamBus;
