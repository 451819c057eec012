hostile = declare_dependency(
  link_with: static_library(
    'hostile',
    'c64.c',
    'excesses.c',
    'n64.c',
    'nes.c',
    'ps1.c',
    'ps2.c',
    'sega.c',
    dependencies: samples,
  ),
  dependencies: samples,
)
executable('write-hostile', 'write-hostile.c', dependencies: hostile)
