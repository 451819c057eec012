emu_sources = files('machine.c')

subdir('cpu/arm7')
subdir('cpu/m6502')
subdir('cpu/m68000')
subdir('cpu/r3000')
subdir('cpu/rsp')
subdir('cpu/vr4300')
subdir('sound/nes')
subdir('sound/resampler')
subdir('sound/sid')
subdir('sound/spu')
subdir('sound/spu2')
subdir('sound/yamaha')
subdir('c64')
subdir('n64')
subdir('nes')
subdir('ps1')
subdir('ps2')
subdir('sega')

# Tracing comparisons finds a loader's magic numbers, and only slows an interpreter down.
emu_arguments = get_option('fuzz') ? ['-fno-sanitize-coverage=trace-cmp'] : []

emu = declare_dependency(
  link_with: static_library(
    'emu',
    emu_sources,
    c_args: emu_arguments,
    include_directories: root_include,
    dependencies: libm,
  ),
  include_directories: root_include,
  dependencies: libm,
)
