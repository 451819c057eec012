executable(
  'psfdec-bench',
  'endurance.c',
  'hostile.c',
  'main.c',
  'measure.c',
  'speed.c',
  include_directories: root_include,
  dependencies: [gst_audio, libm],
)
