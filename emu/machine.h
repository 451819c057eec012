/* The one interface between playback and an emulated console.
 *
 * A console embeds a Machine as the first member of its own struct, which is one allocation, and
 * offers a function that creates it from a boot image. The image is immutable and outlives the
 * machine. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    MACHINE_MAX_FRAMES = 4096, /* the most that one render or skip call is asked for */
    MACHINE_MAX_WARNINGS = 16,
    MACHINE_MESSAGE_SIZE = 200,
};

typedef struct Machine Machine;

typedef struct {
    /* Writes up to `frames` interleaved stereo frames and returns how many. The samples do not
     * depend on how the calls divide the stream.
     *
     * A call does bounded work (some tens of milliseconds at worst) whatever the guest does, so it
     * may return fewer frames, or none. A guest that never yields a frame must end in
     * machine_fail(). */
    size_t (*render)(Machine *machine, int16_t *out, size_t frames);

    /* Optional. As render, but nobody hears these frames, so work that cannot affect later
     * samples may be left out. */
    size_t (*skip)(Machine *machine, size_t frames);

    /* Optional. The state block was overwritten with a snapshot: drop what was derived from it. */
    void (*restored)(Machine *machine);

    /* Optional. Frees what the console owns beside its own struct. */
    void (*release)(Machine *machine);
} MachineOps;

struct Machine {
    const MachineOps *ops;

    /* Everything that changes as the machine runs, in one block: a snapshot is a copy of it. A
     * snapshot only returns to the instance that it came from, so the block may point into that
     * instance or its boot image. It owns no allocation. Caches live outside it. */
    void *state;
    size_t state_size;

    /* Frames a second. Where the guest chooses it, it is 0 until then, and render returns no
     * frames up to and including the call that sets it. It never changes afterwards. */
    uint32_t rate;

    /* Sentences for the listener, which playback puts after the file's name and a colon. */
    char failure[MACHINE_MESSAGE_SIZE];
    char warnings[MACHINE_MAX_WARNINGS][MACHINE_MESSAGE_SIZE];
    unsigned warning_count;
};

/* `machine` is all zero. */
void machine_init(Machine *machine, const MachineOps *ops, void *state, size_t state_size,
                  uint32_t rate);

/* Reports something that the music survives. Repeats, and all past the limit, are dropped. */
void machine_warn(Machine *machine, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Reports that the music cannot go on. The first failure stands. */
void machine_fail(Machine *machine, const char *format, ...) __attribute__((format(printf, 2, 3)));

static inline bool machine_failed(const Machine *machine)
{
    return machine->failure[0] != '\0';
}

/* Call after overwriting the state block with a snapshot. */
void machine_restored(Machine *machine);

/* Accepts NULL. */
void machine_destroy(Machine *machine);
