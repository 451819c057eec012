/* Notices a guest that keeps the host busy and yields next to no audio.
 *
 * Work, in about the time of one instruction, runs up a debt. Audio pays it off, at several times
 * the rate at which a real console could work. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { WATCHDOG_MAX_DEBT = 200 << 20, WATCHDOG_WORK_PER_SECOND = 400 << 20 };

/* `rate` is 0 until there is audio. Returns whether the guest has overdrawn. */
static inline bool watchdog_barks(uint64_t *debt, uint64_t work, size_t frames, uint32_t rate)
{
    uint64_t paid = rate ? frames * (WATCHDOG_WORK_PER_SECOND / rate) : 0;
    *debt += work;
    *debt -= paid < *debt ? paid : *debt;
    return *debt > WATCHDOG_MAX_DEBT;
}
