#include "tools/benchmark/benchmark.h"

#include <stdio.h>

gboolean report_failure(const char *path, const Result *result)
{
    fprintf(stderr, "bench: %s: %s\n", path, result->error[0] ? result->error : "it failed.");
    return FALSE;
}

int main(int argc, char **argv)
{
    if (argc < 3)
        return 2;
    if (g_str_equal(argv[1], "speed"))
        return !report_speed(argv + 2);
    if (g_str_equal(argv[1], "stalls"))
        return !report_stalls(argv + 2);
    if (g_str_equal(argv[1], "refusals"))
        return !report_refusals(argv + 2);
    if (g_str_equal(argv[1], "hours"))
        return !report_endurance(argv + 3, argv[2]);
    return 2;
}
