emu_sources += files('board.c', 'dreamcast.c', 'poll.c', 'saturn.c')
