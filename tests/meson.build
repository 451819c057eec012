# Each folder adds to these. A unit test is a GLib test program: name -> sources. A harness runs
# public test suites that the user supplies, so it is built and not run. A fuzzer: name -> sources.
# `sample_sources` are the builders that samples/ borrows.
unit_tests = {}
harnesses = {}
fuzzers = {}
sample_sources = []

subdir('support')

subdir('emu/cpu/arm7')
subdir('emu/cpu/m6502')
subdir('emu/cpu/m68000')
subdir('emu/cpu/r3000')
subdir('emu/cpu/rsp')
subdir('emu/cpu/vr4300')
subdir('emu/sound/nes')
subdir('emu/sound/resampler')
subdir('emu/sound/sid')
subdir('emu/sound/spu')
subdir('emu/sound/spu2')
subdir('emu/sound/yamaha')
subdir('emu/c64')
subdir('emu/n64')
subdir('emu/nes')
subdir('emu/ps1')
subdir('emu/ps2')
subdir('emu/sega')
subdir('formats')
subdir('formats/psf')
subdir('formats/psf1')
subdir('formats/psf2')
subdir('formats/sega')
subdir('formats/usf')
subdir('formats/nsf')
subdir('formats/sid')
subdir('samples')
subdir('hostile')
subdir('gst')
subdir('tools')
subdir('fuzz')

foreach name, sources : unit_tests
  test(name, executable('test-' + name, sources, dependencies: support), protocol: 'tap', suite: 'unit', timeout: 300)
endforeach

foreach name, sources : harnesses
  executable(name, sources, dependencies: support)
endforeach
