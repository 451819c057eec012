/* Whether memory stays flat over hours of `endless`, and the music still sounds and moves. */
#include "tools/benchmark/benchmark.h"

#include <gst/audio/audio.h>
#include <math.h>
#include <stdio.h>
#include <unistd.h>

/* By then the snapshots have reached their full number. */
enum { SETTLED_SECONDS = 600, HEARD_SECONDS = 60, WINDOW_FRAMES = 4096 };

typedef struct {
    Result *result;
    double seconds;

    /* Of the left channel's steps from one sample to the next, which grow with pitch and loudness
     * alike: their power in the present window, and in the least and the greatest so far. */
    double last, power, least, greatest;
    guint frames;
} Vigil;

static double resident_megabytes(void)
{
    g_autofree char *pages = NULL;
    const char *second =
        g_file_get_contents("/proc/self/statm", &pages, NULL, NULL) ? strchr(pages, ' ') : NULL;
    return second ? g_ascii_strtod(second, NULL) * (double)sysconf(_SC_PAGESIZE) / (1 << 20) : 0;
}

static void hear(Vigil *vigil, GstBuffer *buffer)
{
    GstMapInfo map;
    if (!gst_buffer_map(buffer, &map, GST_MAP_READ))
        return;
    const gint16 *samples = (const gint16 *)map.data;
    for (gsize i = 0; i < map.size / sizeof *samples; i += 2) {
        vigil->power += (samples[i] - vigil->last) * (samples[i] - vigil->last) / WINDOW_FRAMES;
        vigil->last = samples[i];
        if (++vigil->frames % WINDOW_FRAMES == 0) {
            vigil->least = MIN(vigil->least, vigil->power);
            vigil->greatest = MAX(vigil->greatest, vigil->power);
            vigil->power = 0;
        }
    }
    gst_buffer_unmap(buffer, &map);
}

static GstPadProbeReturn watch(GstPad *pad, GstPadProbeInfo *info, gpointer user)
{
    Vigil *vigil = user;
    Result *result = vigil->result;
    GstBuffer *buffer = GST_PAD_PROBE_INFO_BUFFER(info);
    double now = (double)GST_BUFFER_PTS(buffer) / GST_SECOND;
    if (now >= SETTLED_SECONDS && result->early_megabytes == 0)
        result->early_megabytes = resident_megabytes();
    if (now >= vigil->seconds - HEARD_SECONDS)
        hear(vigil, buffer);
    if (now < vigil->seconds)
        return GST_PAD_PROBE_OK;

    result->least_step = sqrt(vigil->least);
    result->greatest_step = sqrt(vigil->greatest);
    result->late_megabytes = resident_megabytes();
    pipeline_enough(pad);
    return GST_PAD_PROBE_REMOVE;
}

static gboolean endure(const char *hours, const char *path, Result *result)
{
    Vigil vigil = {
        .result = result, .seconds = 3600 * g_ascii_strtod(hours, NULL), .least = INFINITY};
    GstElement *pipeline =
        pipeline_new(path, "psfdec endless=true ! audio/x-raw,format=" GST_AUDIO_NE(S16));
    if (!pipeline)
        return FALSE;
    pipeline_watch_audio(pipeline, watch, &vigil);
    gboolean played = pipeline_play(pipeline, result);
    gst_element_set_state(pipeline, GST_STATE_NULL);
    return played;
}

gboolean report_endurance(char **paths, const char *hours)
{
    printf("| %-36s | After ten minutes | At the end | Peak memory | Steps in the last minute |\n"
           "|---|--:|--:|--:|--:|\n",
           "File");
    gboolean all = TRUE;
    for (Result result; *paths; paths++) {
        g_autofree char *name = g_path_get_basename(*paths);
        if (measure(endure, hours, *paths, &result))
            printf("| %-36s | %14.1f MB | %7.1f MB | %8.0f MB | %15.0f to %5.0f |\n", name,
                   result.early_megabytes, result.late_megabytes, result.peak_megabytes,
                   result.least_step, result.greatest_step);
        else
            all = report_failure(*paths, &result);
    }
    return all;
}
