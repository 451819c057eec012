/* The child process, and its pipeline. */
#include "tools/benchmark/benchmark.h"

#include <fcntl.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

double seconds_on(clockid_t clock)
{
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec / 1e9;
}

gboolean measure(Measurement *child, const char *how, const char *path, Result *result)
{
    *result = (Result){0};
    Result *shared =
        mmap(NULL, sizeof *shared, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    if (shared == MAP_FAILED)
        return FALSE;
    fflush(stdout);
    pid_t process = fork();
    if (process == 0) {
        int nowhere = open("/dev/null", O_RDWR);
        for (int fd = STDIN_FILENO; fd <= STDERR_FILENO; fd++)
            dup2(nowhere, fd);
        _exit(!child(how, path, shared));
    }

    int status = 0;
    struct rusage usage = {0};
    gboolean ended = process > 0 && wait4(process, &status, 0, &usage) > 0;
    *result = *shared;
    munmap(shared, sizeof *shared);
    result->process_seconds = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
                              (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
    result->peak_megabytes = (double)usage.ru_maxrss / 1024;
    return ended && status == 0;
}

GstElement *pipeline_new(const char *path, const char *decoder)
{
    gst_init(NULL, NULL);
    g_autofree char *description =
        g_strdup_printf("filesrc name=source ! %s ! fakesink name=sink", decoder);
    GstElement *pipeline =
        gst_parse_launch_full(description, NULL, GST_PARSE_FLAG_FATAL_ERRORS, NULL);
    if (pipeline)
        gst_child_proxy_set(GST_CHILD_PROXY(pipeline), "source::location", path, NULL);
    return pipeline;
}

void pipeline_watch_audio(GstElement *pipeline, GstPadProbeCallback watcher, gpointer user)
{
    g_autoptr(GstElement) sink = gst_bin_get_by_name(GST_BIN(pipeline), "sink");
    g_autoptr(GstPad) pad = gst_element_get_static_pad(sink, "sink");
    gst_pad_add_probe(pad, GST_PAD_PROBE_TYPE_BUFFER, watcher, user, NULL);
}

gboolean pipeline_play(GstElement *pipeline, Result *result)
{
    gst_element_set_state(pipeline, GST_STATE_PLAYING);
    g_autoptr(GstMessage) message =
        gst_bus_timed_pop_filtered(GST_ELEMENT_BUS(pipeline), GST_CLOCK_TIME_NONE,
                                   GST_MESSAGE_EOS | GST_MESSAGE_ERROR | GST_MESSAGE_APPLICATION);
    if (GST_MESSAGE_TYPE(message) != GST_MESSAGE_ERROR)
        return TRUE;
    g_autoptr(GError) error = NULL;
    gst_message_parse_error(message, &error, NULL);
    g_strlcpy(result->error, error->message, sizeof result->error);
    return FALSE;
}

void pipeline_enough(GstPad *pad)
{
    gst_element_post_message(GST_PAD_PARENT(pad),
                             gst_message_new_application(NULL, gst_structure_new_empty("enough")));
}
