/* Playback over a machine that counts frames, so that every sample says where it came from. */
#include "gst/playback/player.h"

#include <string.h>

#include "gst/playback/gain.h"
#include "gst/playback/snapshots.h"

enum { RATE = 1000 };

typedef struct {
    guint64 sound_from, sound_until; /* outside these it rests at an offset */
    guint64 fail_at;
    gsize churn;     /* bytes of state that change all the time */
    guint64 *worked; /* frames rendered or skipped by all machines */
} Image;

typedef struct {
    Machine machine;
    const Image *image;
    guint track;
    struct {
        guint64 frame;
        guint8 memory[1 << 20];
    } state;
} Counter;

static size_t counter_render(Machine *machine, int16_t *out, size_t frames)
{
    Counter *self = (Counter *)machine;
    const Image *image = self->image;
    if (!machine->rate) {
        machine->rate = RATE;
        return 0;
    }
    frames = MIN(frames, 777);
    for (size_t i = 0; out && i < frames; i++) {
        guint64 frame = self->state.frame + i;
        out[2 * i] = frame >= image->sound_from && frame < image->sound_until ? frame % 30000 : 500;
        out[2 * i + 1] = self->track;
    }
    self->state.frame += frames;
    *image->worked += frames;
    memset(self->state.memory, self->state.frame / RATE % 251 + 1, image->churn);
    machine_warn(machine, "a %s", "flaw");
    if (image->fail_at && self->state.frame >= image->fail_at)
        machine_fail(machine, "it broke\x1B");
    return frames;
}

static size_t counter_skip(Machine *machine, size_t frames)
{
    return counter_render(machine, NULL, frames);
}

static Machine *counter_boot(gconstpointer image, const Track *track)
{
    static const MachineOps ops = {.render = counter_render, .skip = counter_skip};
    Counter *self = g_new0(Counter, 1);
    machine_init(&self->machine, &ops, &self->state, sizeof self->state, 0);
    self->image = image;
    self->track = track->index;
    return &self->machine;
}

/* Three tracks: 20 s with a 2 s fade, 10 s with none, and untimed. */
static Song *counter_song(const Image *image)
{
    Song *song = song_new("counter");
    song->image = (gpointer)image;
    song->boot = counter_boot;
    for (guint i = 0; i < 3; i++)
        song_add_track(song, i);
    song_track(song, 0)->length = 20 * SONG_SECOND;
    song_track(song, 0)->fade = 2 * SONG_SECOND;
    song_track(song, 1)->length = 10 * SONG_SECOND;
    song->start_track = 1;
    return song;
}

static const Programme defaults = {.length = -1,
                                   .fade = -1,
                                   .default_length = 180 * SONG_SECOND,
                                   .default_fade = 10 * SONG_SECOND};

static PlayerStatus reach(Player *player, const Chapter *chapter, guint64 offset,
                          PlayerBlock *block, GError **error)
{
    PlayerStatus status;
    do
        status = player_step(player, chapter, offset, G_MAXUINT64, block, error);
    while (status == PLAYER_WORKING);
    return status;
}

static void assert_lengths(const Song *song, Programme programme, const char *wanted)
{
    Timeline *timeline = timeline_new(song, RATE, &programme);
    g_autoptr(GString) text = g_string_new(NULL);
    for (guint i = 0; i < timeline->chapters->len; i++) {
        const Chapter *chapter = &g_array_index(timeline->chapters, Chapter, i);
        g_string_append_printf(text, "%s%u:%d+%d%s", i ? " " : "", chapter->track,
                               (int)chapter->fade_start, (int)chapter->fade_frames,
                               chapter->ends_on_silence ? "s" : "");
    }
    g_assert_cmpstr(text->str, ==, wanted);
    timeline_free(timeline);
}

static void lays_out_programmes(void)
{
    g_autoptr(Song) song = counter_song(NULL);
    Programme programme = defaults;
    assert_lengths(song, programme, "1:10000+0");
    song->album = TRUE;
    assert_lengths(song, programme, "0:20000+2000 1:10000+0 2:180000+10000s");
    programme.track = 3;
    assert_lengths(song, programme, "2:180000+10000s");
    programme.all_tracks = TRUE;
    programme.length = SONG_SECOND / 2;
    song_track(song, 1)->default_fade = TRUE;
    assert_lengths(song, programme, "0:500+2000 1:500+10000 2:500+10000");
    programme.length = -1;
    programme.fade = 0;
    assert_lengths(song, programme, "0:20000+0 1:10000+0 2:180000+0s");
    programme.endless = TRUE;
    assert_lengths(song, programme, "2:-1+0");

    g_autoptr(GError) error = NULL;
    programme.track = 4;
    g_assert_false(programme_check(&programme, song, &error));
    g_assert_cmpstr(error->message, ==, "\"counter\" has 3 tracks, so track 4 is out of range.");
}

static void seeks_exactly_and_cheaply(void)
{
    guint64 worked = 0;
    const Image image = {.sound_until = G_MAXUINT64, .churn = 4096, .worked = &worked};
    g_autoptr(Song) song = counter_song(&image);
    g_autoptr(Player) player = player_new(song);
    g_autoptr(GRand) random = g_rand_new_with_seed(2);
    PlayerBlock block;
    Chapter chapter = {.frames = TIMELINE_ENDLESS};
    for (chapter.track = 0; chapter.track < 2; chapter.track++)
        g_assert_cmpint(reach(player, &chapter, 300 * RATE, &block, NULL), ==, PLAYER_READY);

    for (int i = 0; i < 200; i++) {
        guint64 target = g_rand_int_range(random, 0, 300 * RATE);
        chapter.track = g_rand_boolean(random);
        worked = 0;
        g_assert_cmpint(reach(player, &chapter, target, &block, NULL), ==, PLAYER_READY);
        g_assert_cmpint(block.samples[0], ==, target % 30000);
        g_assert_cmpint(block.samples[1], ==, chapter.track);
        g_assert_cmpuint(worked, <, 300 * RATE / 40);
    }

    g_autofree char *warning = player_next_warning(player);
    g_assert_cmpstr(warning, ==, "\"counter\": a flaw.");
    g_assert_null(player_next_warning(player));
}

static void bounds_snapshots(void)
{
    guint64 worked = 0;
    const Image image = {.churn = 1 << 20, .worked = &worked};
    Machine *machine = counter_boot(&image, &(Track){0});
    counter_skip(machine, 1);
    Snapshots *snapshots = snapshots_new(machine);
    Progress progress = {0};
    while (progress.frame < 1500 * RATE) {
        progress.frame += counter_skip(machine, MACHINE_MAX_FRAMES);
        snapshots_offer(snapshots, machine, &progress);
        g_assert_cmpuint(snapshots_size(snapshots), <=, 25 << 20);
    }
    snapshots_approach(snapshots, 1000 * RATE, machine, &progress);
    g_assert_cmpuint(progress.frame, >, 800 * RATE);
    g_assert_cmpuint(progress.frame, <=, 1000 * RATE);
    g_assert_cmpuint(((Counter *)machine)->state.memory[999999], ==,
                     progress.frame / RATE % 251 + 1);
    snapshots_free(snapshots);
    machine_destroy(machine);
}

static void ends_on_silence_once_sounded(void)
{
    guint64 worked = 0;
    const Image image = {.sound_from = 8000, .sound_until = 10000, .worked = &worked};
    g_autoptr(Song) song = counter_song(&image);
    const guint64 end = 10240 + 5 * RATE; /* from the end of the last window with sound */
    const Chapter chapter = {.track = 2, .frames = 190 * RATE, .ends_on_silence = TRUE};
    PlayerBlock block;

    g_autoptr(Player) straight = player_new(song);
    guint64 offset = 0;
    while (reach(straight, &chapter, offset, &block, NULL) == PLAYER_READY)
        offset += block.frames;
    g_assert_cmpuint(offset, ==, end);
    g_assert_cmpuint(block.silent_from, ==, end);

    g_autoptr(Player) seeking = player_new(song);
    g_assert_cmpint(
        reach(seeking, &(Chapter){.track = 2, .frames = 190 * RATE}, 100 * RATE, &block, NULL), ==,
        PLAYER_READY);
    g_assert_cmpint(reach(seeking, &chapter, 100 * RATE, &block, NULL), ==, PLAYER_SILENT);
    g_assert_cmpuint(block.silent_from, ==, end);
}

static void plays_again_before_a_failure(void)
{
    guint64 worked = 0;
    const Image image = {.sound_until = G_MAXUINT64, .fail_at = 9000, .worked = &worked};
    g_autoptr(Song) song = counter_song(&image);
    g_autoptr(Player) player = player_new(song);
    g_autoptr(GError) error = NULL;
    const Chapter chapter = {.frames = TIMELINE_ENDLESS};
    PlayerBlock block;
    g_assert_cmpint(reach(player, &chapter, 20000, &block, &error), ==, PLAYER_FAILED);
    g_assert_cmpstr(error->message, ==, "\"counter\": it broke.");
    g_assert_cmpint(reach(player, &chapter, 7000, &block, NULL), ==, PLAYER_READY);
    g_assert_cmpint(block.samples[0], ==, 7000);
}

static void scales_saturates_and_fades(void)
{
    const gint16 in[] = {1000, -1001, 20000, -20000, 1000, -32768, 1000, 3};
    const Chapter chapter = {.frames = 14, .fade_start = 12, .fade_frames = 2};
    gint16 out[8];
    float real[8];
    gain_apply(in, out, SAMPLE_S16, 4, -2, &chapter, 10);
    const gint16 wanted[] = {-2000, 2002, -32768, 32767, -2000, 32767, -1000, -3};
    g_assert_cmpmem(out, sizeof out, wanted, sizeof wanted);
    gain_apply(in, real, SAMPLE_F32, 4, -2, &chapter, 10);
    for (gsize i = 0; i < 8; i++)
        g_assert_cmpfloat(real[i] * 32768, ==, wanted[i]);

    gain_apply(in, out, SAMPLE_S16, 4, 1, &chapter, 0);
    g_assert_cmpmem(out, sizeof out, in, sizeof in);
    gain_apply(in, out, SAMPLE_S16, 4, 1e300, &chapter, 0);
    g_assert_cmpint(out[7], ==, 32767);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/playback/lays-out-programmes", lays_out_programmes);
    g_test_add_func("/playback/seeks-exactly-and-cheaply", seeks_exactly_and_cheaply);
    g_test_add_func("/playback/bounds-snapshots", bounds_snapshots);
    g_test_add_func("/playback/ends-on-silence-once-sounded", ends_on_silence_once_sounded);
    g_test_add_func("/playback/plays-again-before-a-failure", plays_again_before_a_failure);
    g_test_add_func("/playback/scales-saturates-and-fades", scales_saturates_and_fades);
    return g_test_run();
}
