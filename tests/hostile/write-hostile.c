/* write-hostile STORMS EXCESSES: fills two folders, for tools/bench. */
#include "tests/hostile/hostile.h"

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    for (gsize i = 0; i < G_N_ELEMENTS(storm_writers); i++)
        storm_writers[i](argv[1]);
    excesses_write(argv[2]);
    return 0;
}
