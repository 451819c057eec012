/* write-hostile STORMS EXCESSES: fills two folders, for tools/bench. */
#include "tests/hostile/hostile.h"

int main(int argc, char **argv)
{
    if (argc != 3)
        return 2;
    storms_write(argv[1]);
    excesses_write(argv[2]);
    return 0;
}
