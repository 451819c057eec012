#include "tests/fuzz/fuzz.h"

#include <stdlib.h>
#include <string.h>

/* Bounds the time spent on a guest that yields no frames. */
enum { MAX_EMPTY_CALLS = 8, PAGE_BYTES = 4096 };

/* Most of a state is RAM that nothing has touched, and touching it would take most of the time. */
static void copy_changes(guint8 *to, const guint8 *from, gsize size)
{
    for (gsize at = 0; at < size; at += PAGE_BYTES)
        if (memcmp(to + at, from + at, MIN(PAGE_BYTES, size - at)) != 0)
            memcpy(to + at, from + at, MIN(PAGE_BYTES, size - at));
}

static gsize render(Machine *machine, gint16 *out, gsize frames, gsize block)
{
    gsize done = 0;
    for (guint empty = 0; done < frames && empty < MAX_EMPTY_CALLS && !machine_failed(machine);) {
        gsize asked = MIN(frames - done, block);
        gsize made = machine->ops->render(machine, out + 2 * done, asked);
        g_assert_cmpuint(made, <=, asked);
        empty += made == 0;
        done += made;
    }
    return done;
}

static void replay(Machine *machine, gsize frames)
{
    gsize third = frames / 3 + 2;
    g_autofree gint16 *first = g_new(gint16, 2 * third);
    g_autofree gint16 *second = g_new(gint16, 2 * third);
    if (render(machine, first, third, MACHINE_MAX_FRAMES) < third || machine_failed(machine))
        return;

    static guint8 snapshot[16 << 20];
    g_assert_cmpuint(machine->state_size, <=, sizeof snapshot);
    copy_changes(snapshot, machine->state, machine->state_size);
    gsize straight = render(machine, first, third, MACHINE_MAX_FRAMES);
    copy_changes(machine->state, snapshot, machine->state_size);
    machine_restored(machine);
    gsize skipped =
        machine->ops->skip ? machine->ops->skip(machine, MIN(third / 2, MACHINE_MAX_FRAMES)) : 0;
    gsize again = render(machine, second, third - skipped, 509);
    if (straight > skipped &&
        memcmp(first + 2 * skipped, second, 4 * MIN(straight - skipped, again)) != 0)
        g_error("a snapshot replays to other samples");
}

void fuzz_play_song(const Song *song, gsize frames)
{
    g_assert_cmpuint(song->start_track, <, song->tracks->len);
    Machine *machine = test_boot(song, song->start_track);
    replay(machine, frames);
    machine_destroy(machine);
}

void fuzz_play(const char *name, GBytes *bytes, gsize frames)
{
    g_autoptr(TestFolder) folder = test_folder_new();
    test_folder_add(folder, name, bytes);
    g_autoptr(Song) song = test_folder_load(folder, name, NULL);
    if (song)
        fuzz_play_song(song, frames);
}
