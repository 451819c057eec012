#include "emu/machine.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void machine_init(Machine *machine, const MachineOps *ops, void *state, size_t state_size,
                  uint32_t rate)
{
    machine->ops = ops;
    machine->state = state;
    machine->state_size = state_size;
    machine->rate = rate;
}

void machine_warn(Machine *machine, const char *format, ...)
{
    if (machine->warning_count == MACHINE_MAX_WARNINGS)
        return;

    char *slot = machine->warnings[machine->warning_count];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(slot, MACHINE_MESSAGE_SIZE, format, arguments);
    va_end(arguments);

    for (unsigned i = 0; i < machine->warning_count; i++)
        if (strcmp(machine->warnings[i], slot) == 0)
            return;
    machine->warning_count++;
}

void machine_fail(Machine *machine, const char *format, ...)
{
    if (machine_failed(machine))
        return;

    va_list arguments;
    va_start(arguments, format);
    vsnprintf(machine->failure, sizeof machine->failure, format, arguments);
    va_end(arguments);
}

void machine_restored(Machine *machine)
{
    machine->failure[0] = '\0';
    if (machine->ops->restored)
        machine->ops->restored(machine);
}

void machine_destroy(Machine *machine)
{
    if (machine && machine->ops->release)
        machine->ops->release(machine);
    free(machine);
}
