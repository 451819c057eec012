/* How long a hostile file can hold up a flush or a stop, and how soon one is refused. These are
 * times on the wall, as an application feels them. */
#include "tools/benchmark/benchmark.h"

#include <stdio.h>
#include <sys/resource.h>
#include <unistd.h>

#define MEMORY_CAP ((rlim_t)256 << 20)
#define FAR_AHEAD (3600 * GST_SECOND)

enum { ROUNDS = 8, LONGEST_WAIT_MILLISECONDS = 120, LAST_WAIT_MILLISECONDS = 1500 };

static double time_seek(GstElement *pipeline)
{
    g_autoptr(GstElement) decoder = gst_bin_get_by_name(GST_BIN(pipeline), "decoder");
    double start = seconds_on(CLOCK_MONOTONIC);
    gst_element_seek_simple(decoder, GST_FORMAT_TIME, GST_SEEK_FLAG_FLUSH, FAR_AHEAD);
    return seconds_on(CLOCK_MONOTONIC) - start;
}

static double time_stop(GstElement *pipeline)
{
    double start = seconds_on(CLOCK_MONOTONIC);
    gst_element_set_state(pipeline, GST_STATE_NULL);
    return seconds_on(CLOCK_MONOTONIC) - start;
}

/* The last round runs on for a while, so that memory has time to grow. */
static gboolean interrupt(G_GNUC_UNUSED const char *how, const char *path, Result *result)
{
    GstElement *pipeline = pipeline_new(path, "psfdec name=decoder endless=true");
    g_autoptr(GRand) random = g_rand_new_with_seed(1);
    for (int round = 1; pipeline && round <= ROUNDS; round++) {
        gst_element_set_state(pipeline, GST_STATE_PLAYING);
        g_usleep(g_rand_int_range(random, 0, LONGEST_WAIT_MILLISECONDS * 1000));
        double seek = time_seek(pipeline);
        g_usleep(round < ROUNDS ? g_rand_int_range(random, 0, LONGEST_WAIT_MILLISECONDS * 1000)
                                : LAST_WAIT_MILLISECONDS * 1000);
        double stop = time_stop(pipeline);
        result->worst_seek = MAX(result->worst_seek, seek);
        result->worst_stop = MAX(result->worst_stop, stop);
    }
    return pipeline != NULL;
}

gboolean report_stalls(char **paths)
{
    printf("| %-20s | Slowest flush | Slowest stop | Peak memory |\n|---|--:|--:|--:|\n", "File");
    gboolean all = TRUE;
    for (Result result; *paths; paths++) {
        g_autofree char *name = g_path_get_basename(*paths);
        if (measure(interrupt, NULL, *paths, &result))
            printf("| %-20s | %10.0f ms | %9.0f ms | %8.0f MB |\n", name, 1000 * result.worst_seek,
                   1000 * result.worst_stop, result.peak_megabytes);
        else
            all = report_failure(*paths, &result);
    }
    return all;
}

static gpointer flood(gpointer descriptor)
{
    static const char song[1 << 16] = "PSF\x01";
    while (write(GPOINTER_TO_INT(descriptor), song, sizeof song) > 0)
        continue;
    return NULL;
}

/* Returns a path that reads from it. */
static char *open_endless_pipe(void)
{
    int ends[2];
    if (pipe(ends) != 0)
        return NULL;
    g_thread_unref(g_thread_new("flood", flood, GINT_TO_POINTER(ends[1])));
    return g_strdup_printf("/dev/fd/%d", ends[0]);
}

/* A NULL `path` stands for an endless pipe. */
static gboolean be_refused(G_GNUC_UNUSED const char *how, const char *path, Result *result)
{
    if (setrlimit(RLIMIT_DATA, &(struct rlimit){MEMORY_CAP, MEMORY_CAP}) != 0)
        return FALSE;
    g_autofree char *location = path ? g_strdup(path) : open_endless_pipe();
    GstElement *pipeline = pipeline_new(location, "psfdec length=0 fade=0");
    double start = seconds_on(CLOCK_MONOTONIC);
    gboolean refused = pipeline && !pipeline_play(pipeline, result);
    result->worst_stop = seconds_on(CLOCK_MONOTONIC) - start;
    return refused;
}

static gboolean report_refusal(const char *path)
{
    Result result;
    g_autofree char *name = g_path_get_basename(path ? path : "An endless pipe");
    if (!measure(be_refused, NULL, path, &result))
        return report_failure(name, &result);
    printf("| %-20s | %10.0f ms | %8.0f MB | %s |\n", name, 1000 * result.worst_stop,
           result.peak_megabytes, result.error);
    return TRUE;
}

gboolean report_refusals(char **paths)
{
    printf("| %-20s | Refused after | Peak memory | Error |\n|---|--:|--:|---|\n", "File");
    gboolean all = report_refusal(NULL);
    for (; *paths; paths++)
        all &= report_refusal(*paths);
    return all;
}
