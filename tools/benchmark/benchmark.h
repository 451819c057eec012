/* The measurements behind tools/bench. Each runs in a process of its own, whose CPU time and peak
 * memory the kernel reports. */
#pragma once

#include <gst/gst.h>

/* What a child finds, in shared memory. */
typedef struct {
    double audio_seconds, cpu_seconds;
    double worst_seek, worst_stop; /* seconds */
    double early_megabytes, late_megabytes, least_step, greatest_step;
    char error[256];

    /* Filled in when the child has ended. */
    double process_seconds, peak_megabytes;
} Result;

/* Returns whether the child succeeded. */
typedef gboolean Measurement(const char *how, const char *path, Result *result);
gboolean measure(Measurement *child, const char *how, const char *path, Result *result);

/* Makes "filesrc ! `decoder` ! fakesink"; or NULL. */
GstElement *pipeline_new(const char *path, const char *decoder);
void pipeline_watch_audio(GstElement *pipeline, GstPadProbeCallback watcher, gpointer user);

/* Plays to the end or to pipeline_enough(). FALSE, with the result's error set, on an error. */
gboolean pipeline_play(GstElement *pipeline, Result *result);

/* For a watcher: ends pipeline_play(). */
void pipeline_enough(GstPad *pad);

double seconds_on(clockid_t clock);

/* Each prints a table of files, and returns whether all could be measured. */
gboolean report_speed(char **paths);
gboolean report_stalls(char **paths);
gboolean report_refusals(char **paths);
gboolean report_endurance(char **paths, const char *hours);

/* Says on the standard error why a file could not be measured. Returns FALSE. */
gboolean report_failure(const char *path, const Result *result);
