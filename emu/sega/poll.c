#include "emu/sega/poll.h"

enum { MAX_COUNTERS = 8 };

static bool covers(const PollAccess *access, uint32_t address)
{
    return address - access->address < access->size;
}

static bool is_counter(const Poll *poll, const PollAccess *write)
{
    if (!write->step ||
        (write->address + write->size > poll->code[0] && write->address < poll->code[1]))
        return false;
    for (const PollAccess *other = poll->accesses; other < poll->accesses + poll->count; other++)
        if (other != write && (covers(other, write->address) || covers(write, other->address)))
            return false;
    return true;
}

/* Whether each byte that this write was the first to touch is back as it was. */
static bool is_undone(const Poll *poll, const SoundRam *ram, const PollAccess *write)
{
    for (unsigned i = 0; i < write->size; i++) {
        uint32_t address = write->address + i;
        if (ram->bytes[address] == (uint8_t)(write->before >> 8 * i))
            continue;
        const PollAccess *first = poll->accesses;
        while (!first->is_write || !covers(first, address))
            first++;
        if (first == write)
            return false;
    }
    return true;
}

/* Counters are the 68000's: bytes, or big-endian words. */
static int32_t counter_value(const SoundRam *ram, const PollAccess *counter)
{
    const uint8_t *at = ram->bytes + counter->address;
    return counter->size == 1 ? *at : load_be16(at);
}

/* How many more steps give the flags that the last one gave: those that, like it, start and end
 * inside one half of the counter's range and not on its lowest value. */
static int64_t steady_steps(const SoundRam *ram, const PollAccess *counter)
{
    int32_t half = 1 << (8 * counter->size - 1), now = counter_value(ram, counter) % half;
    int32_t before = now - counter->step;
    if (now == 0 || before < 0 || before >= half)
        return 0;
    return counter->step > 0 ? (half - 1 - now) / counter->step : (now - 1) / -counter->step;
}

int64_t poll_repeat(const Poll *poll, const SoundRam *ram, int64_t laps)
{
    const PollAccess *counters[MAX_COUNTERS];
    size_t counter_count = 0;
    if (poll->spoiled)
        return 0;

    for (const PollAccess *access = poll->accesses; access < poll->accesses + poll->count;
         access++) {
        if (!access->is_write)
            continue;
        if (counter_count < MAX_COUNTERS && is_counter(poll, access)) {
            int64_t steps = steady_steps(ram, access);
            laps = steps < laps ? steps : laps;
            counters[counter_count++] = access;
        } else if (!is_undone(poll, ram, access)) {
            return 0;
        }
    }

    for (size_t i = 0; i < counter_count; i++) {
        uint8_t *at = ram->bytes + counters[i]->address;
        int64_t value = counter_value(ram, counters[i]) + laps * counters[i]->step;
        if (counters[i]->size == 1)
            *at = (uint8_t)value;
        else
            store_be16(at, (uint16_t)value);
    }
    return laps;
}
