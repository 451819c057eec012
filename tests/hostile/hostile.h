/* Files made to cost the host as much as they can.
 *
 * A storm is a valid song whose program does the dearest thing that its console allows, for ever.
 * An excess is a file past one of the limits, reached by the slowest way. */
#pragma once

#include "tests/support/support.h"

/* Each writes files into a folder. */
void storms_write_c64(const char *folder);
void storms_write_n64(const char *folder);
void storms_write_nes(const char *folder);
void storms_write_ps1(const char *folder);
void storms_write_ps2(const char *folder);
void storms_write_sega(const char *folder);
void excesses_write(const char *folder);

static void (*const storm_writers[])(const char *folder) = {
    storms_write_c64, storms_write_n64, storms_write_nes,
    storms_write_ps1, storms_write_ps2, storms_write_sega,
};
