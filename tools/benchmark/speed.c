/* Speed, seek time and peak memory, beside other players. */
#include "tools/benchmark/benchmark.h"

#include <stdio.h>
#include <unistd.h>

#define SECONDS 300

enum { SEEKS = 20, RUNS = 3 };

typedef struct {
    const char *name;
    const char *element; /* NULL for the sidplayfp program */
} Player;

static const Player players[] = {
    {"psfdec", "psfdec track=1 all-tracks=false endless=false fade=0 length=" G_STRINGIFY(SECONDS)},
    {"gmedec", "typefind ! gmedec"},
    {"siddec", "typefind ! siddec ! audio/x-raw,rate=48000"},
    {"sidplayfp", NULL},
};

/* Counts the audio, and stops a player that would go on for ever. */
static GstPadProbeReturn count_audio(GstPad *pad, GstPadProbeInfo *info, gpointer user)
{
    Result *result = user;
    if (result->audio_seconds >= SECONDS)
        return GST_PAD_PROBE_REMOVE;
    GstBuffer *buffer = GST_PAD_PROBE_INFO_BUFFER(info);
    result->audio_seconds = (double)GST_BUFFER_PTS(buffer) / GST_SECOND;
    if (result->audio_seconds >= SECONDS)
        pipeline_enough(pad);
    return GST_PAD_PROBE_OK;
}

/* In CPU time; 0 if the player cannot seek. */
static double worst_seek(GstElement *pipeline, double seconds)
{
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    double worst = 0;
    gst_element_set_state(pipeline, GST_STATE_PAUSED);
    for (int i = 0; i < SEEKS; i++) {
        double start = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
        gint64 target = (gint64)(g_rand_double(random) * seconds * GST_SECOND);
        if (!gst_element_seek_simple(pipeline, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, target) ||
            gst_element_get_state(pipeline, NULL, NULL, 30 * GST_SECOND) !=
                GST_STATE_CHANGE_SUCCESS)
            return 0;
        worst = MAX(worst, seconds_on(CLOCK_PROCESS_CPUTIME_ID) - start);
    }
    return worst;
}

static gboolean run_pipeline(const char *element, const char *path, Result *result)
{
    GstElement *pipeline = pipeline_new(path, element);
    if (!pipeline)
        return FALSE;
    pipeline_watch_audio(pipeline, count_audio, result);

    double start = seconds_on(CLOCK_PROCESS_CPUTIME_ID);
    if (!pipeline_play(pipeline, result))
        return FALSE;
    result->cpu_seconds = seconds_on(CLOCK_PROCESS_CPUTIME_ID) - start;
    double played = result->audio_seconds;
    result->worst_seek = worst_seek(pipeline, played);
    gst_element_set_state(pipeline, GST_STATE_NULL);
    result->audio_seconds = played;
    return played >= 1;
}

static gboolean run_sidplayfp(G_GNUC_UNUSED const char *how, const char *path, Result *result)
{
    /* It writes a file, and a minute of its time tells as much as five. */
    result->audio_seconds = 60;
    g_autofree char *absolute = g_canonicalize_filename(path, NULL);
    execlp("sidplayfp", "sidplayfp", "-q", "-o1", "-os", "-t60", "-f48000", "--residfp", "-rr",
           "-w-", absolute, NULL);
    return FALSE;
}

static gboolean report(const Player *player, const char *path, Result *result)
{
    Result best = {0};
    for (int run = 0; run < RUNS; run++) {
        if (!measure(player->element ? run_pipeline : run_sidplayfp, player->element, path, result))
            return FALSE;
        if (!player->element)
            result->cpu_seconds = result->process_seconds;
        if (!run || result->cpu_seconds < best.cpu_seconds)
            best = *result;
    }

    g_autofree char *name = g_path_get_basename(path);
    g_autofree char *seek = best.worst_seek > 0
                                ? g_strdup_printf("%.1f ms (1/%.0f)", 1000 * best.worst_seek,
                                                  best.cpu_seconds / best.worst_seek)
                                : g_strdup("-");
    printf("| %-36s | %-9s | %15.0f | %-17s | %8.0f MB |\n", name, player->name,
           best.audio_seconds / best.cpu_seconds, seek, best.peak_megabytes);
    return TRUE;
}

gboolean report_speed(char **paths)
{
    printf("| %-36s | Player    | Times real time | Slowest seek      | Peak memory |\n", "File");
    puts("|---|---|--:|---|--:|");
    gboolean all = TRUE;
    for (Result result; *paths; paths++) {
        if (!report(&players[0], *paths, &result)) {
            all = report_failure(*paths, &result);
            continue;
        }
        for (gsize peer = 1; peer < G_N_ELEMENTS(players); peer++)
            report(&players[peer], *paths, &result);
    }
    return all;
}
