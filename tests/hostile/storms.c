#include "tests/hostile/hostile.h"

void storms_write(const char *folder)
{
    storms_write_c64(folder);
    storms_write_n64(folder);
    storms_write_nes(folder);
    storms_write_ps1(folder);
    storms_write_ps2(folder);
    storms_write_sega(folder);
}
