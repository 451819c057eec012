dsf_program = files('dreamcast-program.c')
ssf_program = files('saturn-program.c')
sample_sources += [dsf_program, ssf_program]
unit_tests += {'dreamcast': files('dreamcast.c') + dsf_program, 'saturn': files('saturn.c') + ssf_program}
fuzzers += {
  'dreamcast-machine': files('dreamcast-fuzz.c') + dsf_program,
  'saturn-machine': files('saturn-fuzz.c') + ssf_program,
}
